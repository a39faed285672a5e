"""docs/deployment.md on three hosts in network namespaces of this test's own, with faults."""
import shutil
import time
from pathlib import Path

import manual
from deployments import ENVIRONMENT, DeploymentCase, read_until
from harness import launcher, main, read_json, run, schedule
from namespaces import connect, inside, namespace

PAGE = "docs/deployment.md"
HOSTS = {"hub": "192.0.2.1", "east": "192.0.2.2", "west": "192.0.2.3", "laptop": "192.0.2.9"}


class Network(DeploymentCase):
    @classmethod
    def setUpClass(cls):
        connect(cls, HOSTS)

    def setUp(self):
        super().setUp()
        manual.follow(PAGE, self.dir)
        self.instance = self.dir / "office.json"

    def boot(self, name, *flags):
        return self.start(*inside(name, self.bundles / name / "run", *flags), env=ENVIRONMENT)

    def boot_as_documented(self, name, tag):
        return self.start(*inside(name, "bash", "-c", "exec " + manual.commands(PAGE, tag)), cwd=self.dir, env=ENVIRONMENT)

    def redeploy(self, *flags):
        self.deploy("--force", *flags, hosts=self.dir / "hosts.yaml")
        return schedule(self.instance, "--in-process", *flags)

    def drop(self, name, condition):
        """Drops such packets on their way into that host, until the returned function is called."""
        rules = f"table inet faults {{ chain in {{ type filter hook input priority 0; {condition} counter drop; }}; }}"
        run(*inside(name, "nft", "-f", "-"), input=rules)
        self.addCleanup(run, *inside(name, "nft", "flush", "ruleset"))

        def heal():
            self.assertNotIn("packets 0 ", run(*inside(name, "nft", "list", "ruleset")).stdout)
            run(*inside(name, "nft", "flush", "ruleset"))
        return heal

    def test_as_documented(self):
        self.finish(*(self.boot_as_documented(name, "on-" + name) for name in ("west", "hub", "east")))
        self.assert_same_schedule(self.result(), schedule(self.instance, "--in-process", "--strategy", "market"))

    def test_from_a_laptop_that_takes_no_connections(self):
        run(*inside("laptop", "nft", "-f", "-"), input="table inet nat { chain in { type filter hook input priority 0; tcp flags == syn drop; }; }")
        self.bundles = self.dir / "team"
        self.finish(self.boot_as_documented("laptop", "on-laptop"), self.boot("hub"))
        self.assertEqual(read_json(self.bundles / "laptop/out/agendas/ana.json")["meetings"], [{"id": "budget", "start": 34, "length": 1}])

    def test_five_percent_loss(self):
        expected = self.redeploy("--strategy", "alma", "--back-off", "linear")
        cures = [self.drop(name, "numgen random mod 100 < 5") for name in ("hub", "east", "west")]
        self.finish(*map(self.boot, ("hub", "east", "west")))
        for heal in cures:
            heal()
        self.assert_same_schedule(self.result(), expected)

    def with_names(self, lines, *flags):
        """Deploys to hosts that are known by name. `ip netns exec` shows each its own /etc/hosts."""
        for name in ("hub", "east", "west"):
            folder = Path("/etc/netns") / namespace(name)
            folder.mkdir(parents=True)
            self.addCleanup(shutil.rmtree, folder)
            (folder / "hosts").write_text(lines(name))
        (self.dir / "hosts.yaml").write_text("hosts: [{name: hub, address: hub}, {name: east, address: east}, {name: west, address: west}]")
        return self.redeploy("--strategy", "market", *flags)

    def test_names_that_have_only_ipv6_addresses(self):
        addresses = {name: f"fd00::{number}" for number, name in enumerate(("hub", "east", "west"), 1)}
        for name, address in addresses.items():
            run(*inside(name, "ip", "address", "add", address + "/64", "dev", "eth0", "nodad"))
        expected = self.with_names(lambda _: "".join(f"{address} {name}\n" for name, address in addresses.items()))
        self.assertIn("listening on tcp://[fd00::1]", self.finish(*map(self.boot, addresses))[0])
        self.assert_same_schedule(self.result(), expected)

    def test_an_own_name_that_means_loopback(self):
        run(*inside("hub", "ip", "link", "set", "lo", "up"))
        self.with_names(lambda own: "".join(f"{'127.0.1.1' if name == own else address} {name}\n" for name, address in HOSTS.items()))
        self.assertRegex(self.finish(self.boot("hub", "--timeout", 1), status=1)[0], "means tcp://127.0.1.1.*bind: 0.0.0.0")
        hosts = self.dir / "hosts.yaml"
        hosts.write_text(hosts.read_text().replace("}", ", bind: 0.0.0.0}"))
        self.redeploy("--strategy", "market")
        self.finish(*map(self.boot, ("hub", "east", "west")))

    def under_way(self):
        expected = self.redeploy("--strategy", "market", "--effort", 10)
        hosts = {name: self.boot(name, "--log-level", "debug") for name in ("hub", "east", "west")}
        read_until(hosts["hub"], "round ")
        return expected, hosts

    def test_a_partition_of_five_seconds(self):
        expected, hosts = self.under_way()
        cures = [self.drop("east", ""), self.drop("hub", f"ip saddr {HOSTS['east']}")]
        time.sleep(5)
        self.assertIsNone(hosts["hub"].poll())
        for heal in cures:
            heal()
        self.finish(*hosts.values())
        self.assert_same_schedule(self.result(), expected)

    def test_killing_each_kind_of_agent(self):
        expected, hosts = self.under_way()
        for name, kind in (("east", "owners"), ("west", "events"), ("hub", "synchronizer")):
            self.assertIn(kind, read_json(self.bundles / name / "agents.json"))
            self.assertIsNone(hosts[name].poll())
            hosts[name].kill()
            hosts[name].wait()
            hosts[name] = self.boot(name, "--log-level", "debug")
            read_until(hosts["hub"], "round " if name == "hub" else "has restarted")
        self.finish(*hosts.values())
        self.assert_same_schedule(self.result(), expected)

    def captured(self, *flags):
        """A run in which the hub tells east that it waits for a meeting's host, which is the one time that an id travels."""
        hosts = self.dir / "hosts.yaml"
        launcher("deploy", "--instance", self.instance, "--hosts", hosts, "--out", self.bundles, "--force", *flags)
        capture = self.start(*inside("switch", "tcpdump", "--immediate-mode", "-U", "-Z", "root", "-i", "bridge0", "-w", self.dir / "capture", "tcp port 7400"))
        read_until(capture, "listening")
        hub, east = self.boot("hub"), self.boot("east")
        read_until(east, "waiting for host west")
        self.finish(self.boot("west"), hub, east)
        capture.terminate()
        capture.wait()
        return (self.dir / "capture").read_bytes()

    def test_a_capture_holds_no_meeting_id(self):
        self.instance.write_text(self.instance.read_text().replace('"id": "m', '"id": "merger-talks-'))
        (self.dir / "hosts.yaml").write_text(
            f"hosts:\n- {{name: hub, address: {HOSTS['hub']}}}\n- {{name: east, address: {HOSTS['east']}, people: [{', '.join(f'p{i}' for i in range(12))}]}}\n"
            f"- {{name: west, address: {HOSTS['west']}, meetings: [merger-talks-0]}}\n")
        self.assertIn(b"merger-talks-", self.captured("--no-encryption"))
        encrypted = self.captured()
        self.assertIn(b"CURVE", encrypted)
        self.assertNotIn(b"merger-talks-", encrypted)


if __name__ == "__main__":
    main()
