"""launcher deploy --sealed, its bundles on loopback, and people's own YAML files."""
import json
import re
import shutil

from harness import ROOT, launcher, main, read_json, run, schedule, write_json
from deployments import ENVIRONMENT
from plans import WEEK, row
from sealed import SealedCase, calendar_text, dealt_out, places_in

TEAM = {"vienna": ["Ana", "Jonas"], "bengaluru": ["Raj", "Meera"], "newyork": ["Dana"]}
PEOPLE = [f"p{number}" for number in range(9)]


class Sealed(SealedCase):
    def assert_as_in_process(self, *flags):
        local = schedule(self.instance, "--in-process", "--sealed", *flags)
        self.assertEqual(places_in(self.result()), places_in(local))
        self.assertAlmostEqual(self.result()["welfare"], local["welfare"])
        return local

    def listing(self, name, status=0):
        return run(self.bundles / name / "run", "--list", env=ENVIRONMENT, status=status)

    def test_a_plan_with_everything_and_its_replanning(self):
        plan = {**WEEK, "to": "2027-02-19", "max_per_day": "3h", "buffer": "30m",
                "people": ["Ana", "Raj", "Mei", "Tom", {"name": "Eva", "zone": "Europe/London"}],
                "rooms": [{"name": "Attic", "capacity": 3}, {"name": "Hall", "capacity": 9}], "meetings": [
                    row("Weekly", "Ana", "Raj", "Mei", repeat="weekly", rooms="any"), row("Draft", "Tom", "Eva", optional=["Ana"]),
                    row("Review", "Ana", "Mei", "Eva", after="Draft", rooms="any"), row("Interview", "Tom", choose="1 of Ana, Raj, Mei")]}
        self.instance = write_json(self.dir / "plan.yaml", plan)
        hosts = self.hosts_for({"north": ["Ana", "Tom"], "east": ["Raj"], "south": ["Mei"], "west": ["Eva"]})
        for strategy in ("alma", "market"):
            self.deploy("--sealed", "--force", "--strategy", strategy, hosts=hosts)
            self.negotiate()
            self.assertNotIn(None, [meeting["start"] for meeting in self.assert_as_in_process("--strategy", strategy)["meetings"]])
        before = shutil.copy(self.bundles / "hub/out/schedule.json", self.dir / "before.json")
        plan["meetings"].append(row("Urgent", "Ana", "Raj", "Eva"))
        write_json(self.instance, plan)
        self.deploy("--sealed", "--force", "--previous", before, hosts=hosts)
        self.negotiate()
        self.assertEqual([(change["id"], change["change"]) for change in self.result()["changes"]], [("Urgent", "added")])
        self.assert_as_in_process("--previous", before)

    def test_the_hub_gets_no_agent_and_no_calendar(self):
        self.instance = ROOT / "docs/examples/team/plan.yaml"
        printed = self.deploy("--sealed", hosts=self.hosts_for(TEAM))
        self.assertRegex(printed.stderr, "hosts.yaml:\\d+: you will know the secret key of vienna, bengaluru and newyork")
        hub = read_json(self.bundles / "hub/agents.json")
        self.assertFalse({"events", "owners", "orders"} & hub.keys())
        self.assertEqual({key for meeting in hub["sealing"]["meetings"] for host in meeting["hosts"] for key in host},
                         {"node", "has_required", "are_all_dispensable"})
        fingerprint = re.search(r"fingerprint ([-0-9a-f]+)", printed.stdout)[1]
        for name, log in self.negotiate().items():
            self.assertIn(fingerprint, log)
            self.assertIn(fingerprint, self.listing(name).stdout)
        listed = self.listing("newyork").stdout
        self.assertRegex(listed, r"Customer call +an hour +\d+ +\w+ +Ana \(vienna\); Dana \(newyork\)")
        self.assertNotIn("Budget", listed)
        self.assert_as_in_process()

    def test_a_swapped_key_shows(self):
        self.deploy("--sealed", hosts=self.hosts_for(dealt_out(PEOPLE, 3)))
        before = self.listing("host0").stdout.splitlines()[-1]
        path = self.bundles / "host0/agents.json"
        honest = read_json(path)["sealing"]["hosts"][2]["public_key"]
        false = launcher("keygen", "--output", self.dir / "false.key").stdout.strip()
        path.write_text(path.read_text().replace(honest, false, 1))
        self.assertIn("would not keep a sealed run's promise", self.listing("host0", status=2).stderr)
        path.write_text(path.read_text().replace(honest, false))
        self.assertNotEqual(self.listing("host0").stdout.splitlines()[-1], before)

    def test_refusals_give_the_reason(self):
        groups = dealt_out(PEOPLE, 3)
        meeting = next(meeting for meeting in read_json(self.instance)["meetings"] if len(meeting["attendees"]) <= 2)
        stranger = next(name for name, people in groups.items() if not {attendee["person"] for attendee in meeting["attendees"]} & set(people))
        for hosts, more, flags, reason in [
                (dealt_out(PEOPLE[1:], 3), {"hub": {"people": ["p0"]}}, [], r"hosts.yaml:\d+: the first host is the hub"),
                (dealt_out(PEOPLE[1:], 3), {}, [], r'hosts.yaml:\d+: .* no host lists "p0"'),
                ({}, {}, [], "hosts besides the hub"),
                (groups, {stranger: {"meetings": [meeting["id"]]}}, [], f'{stranger} has none of the required attendees of "{meeting["id"]}"'),
                (groups, {}, ["--no-encryption"], "--sealed needs encryption"),
                (groups, {}, ["--strategy", "msrac"], "msrac cannot be sealed: its synchronizer must hear"),
                (groups, {}, ["--strategy", "distributed-greedy"], "cannot be sealed")]:
            with self.subTest(reason):
                self.assertRegex(self.deploy("--sealed", *flags, hosts=self.hosts_for(hosts, **more), status=2).stderr, reason)
                self.assertFalse(self.bundles.exists())

    def test_only_the_meetings_host_hears_that_there_was_no_common_start(self):
        self.instance = write_json(self.dir / "plan.yaml",
                                   {**WEEK, "people": [{"name": "Ana", "hours": "Mon 09:00-12:00"}, {"name": "Raj", "hours": "Tue 09:00-12:00"}],
                                    "meetings": [row("Never", "Ana", "Raj")]})
        self.deploy("--sealed", hosts=self.hosts_for({"east": ["Ana"], "west": ["Raj"]}, west={"meetings": ["Never"]}))
        self.assertIn('"Never" has no place: there is no start at which all', self.negotiate()["west"])
        self.assertIn("its own host's log says which", self.result()["meetings"][0]["reason"])

    def test_the_relay_serves_a_plain_run(self):
        hosts = self.hosts_for(dealt_out(PEOPLE, 3), host0={"meetings": ["m0", "m1", "m2"]}, host1={"meetings": ["m3", "m4"]})
        self.deploy("--strategy", "market", hosts=hosts)
        self.assertIn(True, [peer.get("relayed") for peer in read_json(self.bundles / "host0/agents.json")["network"]["peers"]])
        self.negotiate()
        self.assert_same_schedule(self.result(), schedule(self.instance, "--in-process", "--strategy", "market"))
        self.assertIn("not sealed", self.listing("host0").stdout)


class AtHome(SealedCase):
    OWN = {"zone": "Europe/London", "hours": "Mon-Thu 06:00-13:00", "prefers": ["Tue 06:00-09:00"], "avoids": "Mon", "away": ["2027-02-03"],
           "max_per_day": "2h", "buffer": "30m", "lunch": "off", "calendar": "ana.ics"}

    def setUp(self):
        super().setUp()
        (self.dir / "ana.ics").write_text(calendar_text([("20270202T060000Z", "20270202T070000Z")]))
        self.plan = {**WEEK, "hours": "Mon-Fri 07:00-18:00", "away": ["2027-02-04"],
                     "people": [{"name": "Ana", "hours": "Mon-Fri 12:00-17:00", "focus": "1h"}, "Raj", "Mei"],
                     "meetings": [row("Weekly", "Ana", "Mei", repeat="weekly"), row("Plans", "Ana", "Raj", "Mei", priority="high"), row("Chat", "Ana", "Raj"),
                                  row("Early", "Ana", "Raj", latest="2027-02-01"), row("Other", "Raj", "Mei", optional=["Ana"])]}
        self.instance = write_json(self.dir / "plan.yaml", self.plan)
        self.hosts = self.hosts_for({"laptop": ["Ana"], "office": ["Raj", "Mei"]})

    def refusal(self, host, text, *flags):
        (self.dir / "own.yaml").write_text(text)
        return self.finish(self.boot(host, "--calendar", self.dir / "own.yaml", *flags), status=2)[0]

    def test_her_own_file_gives_what_the_plan_would(self):
        def negotiated_with(*flags):
            """Her days and her offers, as her host records them."""
            self.deploy("--sealed", "--force", hosts=self.hosts)
            self.negotiate(laptop=flags)
            known = read_json(self.bundles / "laptop/out/host-instance.json")
            return known["people"], [meeting["attendees"] for meeting in known["meetings"]]
        without = negotiated_with()
        at_home = negotiated_with("--calendar", write_json(self.dir / "ana.yaml", self.OWN))
        self.assertIn("Europe/London", (self.bundles / "laptop/out/agendas/Ana.txt").read_text())
        self.plan["people"][0].update(self.OWN)
        write_json(self.instance, self.plan)
        (self.bundles / "laptop/out/own-files.txt").unlink()
        self.assertEqual(at_home, negotiated_with())
        self.assertNotEqual(at_home, without)

    def test_wider_hours_do_not_reopen_the_past(self):
        self.deploy("--sealed", "--now", "2027-02-02 10:00", hosts=self.hosts)
        self.negotiate(laptop=["--calendar", write_json(self.dir / "ana.yaml", {"hours": "Mon-Fri 07:00-11:00"})])
        begins = {meeting["id"]: meeting.get("begins") for meeting in self.result()["meetings"]}
        self.assertIsNone(begins.pop("Early"))
        self.assertGreaterEqual(min(begins.values()), "2027-02-02T09:00:00Z")

    def test_a_calendar_for_someone_whom_the_plan_gives_none(self):
        self.deploy("--sealed", hosts=self.hosts)
        (self.dir / "raj.ics").write_text(calendar_text([("20270201T000000Z", "20270205T000000Z")]))
        self.negotiate(office=["--calendar", f"Raj={self.dir / 'raj.ics'}"])
        self.assertEqual({meeting["start"] // 48 for meeting in self.agenda("Raj")}, {4})

    def test_a_forgotten_file_is_noticed(self):
        self.deploy("--sealed", hosts=self.hosts)
        self.negotiate(laptop=["--calendar", write_json(self.dir / "ana.yaml", self.OWN)], office=["--calendar", f"Raj={self.dir / 'ana.ics'}"])
        for host, message in [("laptop", "own-files.txt:1: Ana gave a YAML file last time"), ("office", "own-files.txt:1: Raj gave a calendar last time")]:
            self.assertIn(message, self.finish(self.boot(host), status=2)[0])
            (self.bundles / host / "out/own-files.txt").write_text("")
        self.negotiate()
        self.assertIn("moved", [change["change"] for change in self.result()["changes"]])
        self.assertNotIn("it is new", str(self.result()["changes"]))

    def test_her_host_says_why_a_meeting_moved(self):
        self.plan.update(to="2027-02-19", meetings=[row("Weekly", "Ana", "Mei", repeat="weekly"), row("Chat", "Ana", "Raj", length="45m"),
                                                    row("Dawn", "Ana", "Raj", hours="Mon 07:00-09:00")])
        write_json(self.instance, self.plan)
        self.deploy("--sealed", hosts=self.hosts)
        self.assertIn('"Dawn" has no place: Ana offers no start', self.negotiate()["laptop"])
        self.assertRegex((self.bundles / "laptop/out/agendas/Ana.txt").read_text(), r"(:00-\d\d:45|:30-\d\d:15) +Chat")
        before = shutil.copy(self.bundles / "hub/out/schedule.json", self.dir / "before.json")
        placed = {meeting["id"]: meeting for meeting in self.result()["meetings"]}
        clashes = [[re.sub("[-:]", "", placed[name][key]) for key in ("begins", "ends")] for name in ("Chat", "Weekly, week of 2027-02-08")]
        (self.dir / "ana.ics").write_text(calendar_text(clashes))
        self.deploy("--sealed", "--force", "--previous", before, hosts=self.hosts)
        self.negotiate(laptop=["--calendar", self.dir / "ana.ics"])
        for host, meeting, words in [("laptop", "Chat", "Re-planning moved it from .*: Ana is busy at its old time"),
                                     ("office", "Chat", "nobody on this host is in the way of its old time"),
                                     ("laptop", "Weekly, week of 2027-02-08", "exception in its series: Ana is busy at its standing time"),
                                     ("laptop", "Weekly, week of 2027-02-15", "That is the standing time")]:
            self.assertRegex(launcher("explain", self.bundles / host / "out", meeting).stdout, words)

    def test_mistakes_in_flags(self):
        self.deploy("--sealed", hosts=self.hosts_for({"laptop": ["ANA"], "office": ["raj", "Mei"]}))
        self.assertRegex(self.finish(self.boot("office", "--calendar", "Raaj=raj.ics"), status=2)[0], '"Raaj" is not on this host.* Did you mean "Raj"')
        (self.dir / "other.public").write_text(launcher("keygen", "--output", self.dir / "other.key").stdout)
        for key, message in [("other.key", "by another key"), ("other.public", "this is the public half")]:
            self.assertIn(message, run("agent_host", "--config", self.bundles / "office/agents.json", "--list", "--key", self.dir / key, env=ENVIRONMENT,
                                       status=2).stderr)

    def test_a_room_with_a_calendar_needs_a_host(self):
        write_json(self.instance, {**self.plan, "rooms": [{"name": "Attic", "capacity": 3, "calendar": "ana.ics"}]})
        self.assertIn('no host lists "Attic", which has a calendar', self.deploy("--sealed", hosts=self.hosts, status=2).stderr)

    def test_mistakes_name_the_file_the_line_and_the_cure(self):
        self.deploy("--sealed", hosts=self.hosts)
        for host, text, message in [
                ("laptop", "name: Ana\nhours: Mon-Fri 9-\n", r"own.yaml:2: "), ("laptop", "prefer: Mon\n", r'own.yaml:1: .*Did you mean "prefers"'),
                ("laptop", "name: Raj\n", r'own.yaml:1: "Raj" is not on this host. Set `name` to "Ana"'),
                ("office", "hours: Mon 09:00-10:00\n", r'own.yaml:1: whose file is this\? Set `name` to one of "\w+" and "\w+"'),
                ("laptop", "version: 2\n", "Upgrade almanac"), ("laptop", "calendar: gone.ics\n", "gone.ics"), ("laptop", "- Ana\n", "own.yaml:1: ")]:
            with self.subTest(text):
                self.assertRegex(self.refusal(host, text), message)
        self.assertIn("has another such file", self.refusal("laptop", json.dumps({"buffer": "1h"}), "--calendar", self.dir / "own.yaml"))


if __name__ == "__main__":
    main()
