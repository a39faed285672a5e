"""launcher deploy, and its bundles on loopback addresses."""
import shutil
import stat

from deployments import ADDRESSES, DeploymentCase, is_listening, read_until
from harness import launcher, main, read_json, schedule, write_json


class Deploy(DeploymentCase):
    def test_hosts_start_in_any_order_and_each_writes_its_own_agendas(self):
        self.deploy("--strategy", "market", "--seed", 5, hosts=self.hosts_file(east="people: [p0], meetings: [m0]"))
        self.bundles = self.bundles.rename(self.dir / "moved $(here)")
        west = self.boot("west")
        read_until(west, "waiting for host hub")
        self.assertFalse(is_listening("127.0.0.1", self.port))
        hub = self.boot("hub")
        read_until(hub, 'waiting for host east (person "p0"')
        self.finish(self.boot("east"), west, hub)
        result = self.result()
        self.assert_same_schedule(result, schedule(self.instance, "--strategy", "market", "--seed", 5, "--in-process"))
        self.assertTrue(result["welfare_as_reported"])
        starts = {meeting["id"]: meeting["start"] for meeting in result["meetings"] if meeting["start"] is not None}
        own = {meeting["id"] for meeting in read_json(self.instance)["meetings"] if meeting["attendees"][0]["person"] == "p0"}
        agenda = read_json(self.bundles / "east/out/agendas/p0.json")["meetings"]
        self.assertEqual({meeting["id"]: meeting["start"] for meeting in agenda}, {name: starts[name] for name in own & starts.keys()})
        self.assertEqual(len(list(self.bundles.glob("*/out/agendas/*.json"))), 9)

    def test_no_bundle_holds_anothers_preferences_or_secrets(self):
        instance = read_json(self.instance)
        for meeting in instance["meetings"]:
            for attendee in meeting["attendees"]:
                attendee["preferences"] = [float(f"0.7654321{attendee['person'][1]}9")] * len(attendee["starts"])
        write_json(self.instance, instance)
        printed = self.deploy()
        texts = {name: "".join(path.read_text() for path in (self.bundles / name).iterdir()) for name in ADDRESSES}
        texts["shared"] = printed.stdout + printed.stderr + "".join(path.read_text() for path in self.bundles.iterdir() if path.is_file())
        for name in ADDRESSES:
            self.assertEqual(stat.S_IMODE((self.bundles / name / "secret.key").stat().st_mode), 0o600)
            key = read_json(self.bundles / name / "secret.key")
            owners = read_json(self.bundles / name / "agents.json").get("owners", [])
            self.assertFalse(any("seed" in owner for owner in owners))
            for secret in [key["secret_key"], str(key["secret_seed"])] + [f"7654321{owner['id'][1]}9" for owner in owners if "invitations" in owner]:
                self.assertEqual([holder for holder, text in texts.items() if secret in text], [name])

    def withhold(self, person):
        instance = read_json(self.instance)
        own = {"version": 1, "person": person, "meetings": []}
        for meeting in instance["meetings"]:
            for attendee in meeting["attendees"]:
                if attendee["person"] == person:
                    own["meetings"].append({"id": meeting["id"], "starts": attendee.pop("starts"), "preferences": attendee.pop("preferences")})
        write_json(self.instance, instance)
        return write_json(self.dir / "own.json", own)

    def test_a_person_takes_part_from_home(self):
        expected = schedule(self.instance, "--in-process", "--strategy", "market")
        calendar, key = self.withhold("p1"), self.dir / "p1.key"
        self.assertIn("launcher deploy", launcher("--instance", self.instance, status=2).stderr)
        self.assertIn('no preferences for "p1"', self.deploy(status=2).stderr)
        public = launcher("keygen", "--output", key).stdout.strip()
        self.assertEqual(launcher("keygen", "--output", key).stdout.strip(), public)
        self.deploy("--strategy", "market", hosts=self.hosts_file(f"  - {{name: laptop, people: [p1], public_key: {public}}}\n"))
        self.assertNotIn("listen", read_json(self.bundles / "laptop/agents.json")["network"])
        self.assertFalse((self.bundles / "laptop/secret.key").exists())
        self.assertIn("--calendar", self.finish(self.boot("laptop", "--key", key), status=2)[0])
        self.assertIn("another key", self.finish(self.boot("laptop", "--key", self.bundles / "hub/secret.key"), status=2)[0])

        def run_all(*flags):
            self.finish(self.boot("laptop", "--key", key, "--calendar", calendar, *flags), *map(self.boot, ADDRESSES))
            return self.result()
        self.assert_same_schedule(run_all(), expected)
        noisy = run_all("--privacy", "noise:0.2")
        self.assertIsNone(noisy["upper_bound"])
        self.assertEqual(run_all("--privacy", "noise:0.2"), noisy)

    def test_a_host_that_stays_away_is_named_on_every_host(self):
        self.deploy("--timeout", 3)
        for log in self.finish(self.boot("hub"), self.boot("east"), status=1):
            self.assertIn("no word from host west", log)

    def test_skip_missing(self):
        self.deploy("--timeout", 3, "--skip-missing", hosts=self.hosts_file("  - {name: away, people: [p1]}\n"))
        self.assertIn('person "p1"', self.finish(*map(self.boot, ADDRESSES))[0])
        for meeting, entry in zip(read_json(self.instance)["meetings"], self.result()["meetings"]):
            self.assertEqual("stayed away" in entry.get("reason", ""), any(attendee["person"] == "p1" for attendee in meeting["attendees"]))

    def test_a_host_of_another_run_is_refused(self):
        for flags in ([], ["--no-encryption"]):
            self.deploy("--force", *flags)
            self.deploy("--force", *flags, out=self.dir / "other")
            hub, stranger = self.boot("hub"), self.boot("east", bundles=self.dir / "other")
            for host in (hub, stranger):
                read_until(host, "another run")
            stranger.kill()
            stranger.wait()
            self.finish(self.boot("east"), self.boot("west"), hub)

    def test_hosts_that_met_yesterdays_hub_reach_todays(self):
        for flags in ([], ["--no-encryption"]):
            self.deploy("--force", *flags)
            shutil.copytree(self.bundles, self.dir / "yesterday", dirs_exist_ok=True)
            self.deploy("--force", *flags)
            if not flags:  # The hub keeps its key, so the handshake gets as far as a refusal.
                old = read_json(self.dir / "yesterday/hub/agents.json")
                old["network"]["public_key"] = read_json(self.bundles / "hub/agents.json")["network"]["public_key"]
                write_json(self.dir / "yesterday/hub/agents.json", old)
                shutil.copy(self.bundles / "hub/secret.key", self.dir / "yesterday/hub")
            stale = self.boot("hub", bundles=self.dir / "yesterday")
            hosts = [self.boot("east"), self.boot("west")]
            for host in hosts:
                read_until(host, "another run")
            stale.kill()
            stale.wait()
            self.finish(self.boot("hub"), *hosts)

    def test_all_mistakes_in_a_hosts_file_come_at_once(self):
        hosts = self.hosts_file("  - {name: east, adress: 127.0.0.5}\n  - {name: 'a;b', address: '*', port: 70000}\n", west="people: [p11]")
        errors = self.deploy(hosts=hosts, status=2).stderr
        for hint in ['hosts.yaml:4: unknown person "p11". Did you mean "p1"', ':5: the name "east" is also given', 'Did you mean "address"',
                     ':6: "a;b" cannot name', '"*" is not an address', "from 1 to 65535"]:
            self.assertIn(hint, errors)
        self.assertFalse(self.bundles.exists())

    def test_an_earlier_deployment_is_not_overwritten(self):
        self.deploy()
        self.assertIn("--force", self.deploy(status=2).stderr)

    def test_aliases_that_explode_are_refused(self):
        path = self.dir / "bomb.yaml"
        for text in ("hosts: &a [*a]", "a0: &a0 [x, x]\n" + "".join(f"a{i + 1}: &a{i + 1} [{f'*a{i}, ' * 9}]\n" for i in range(12))):
            path.write_text(text)
            self.assertIn("past the limit", self.deploy(hosts=path, status=2).stderr)


if __name__ == "__main__":
    main()
