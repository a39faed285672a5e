"""docs/sealed.md on a hub and three hosts in network namespaces, where the hosts cannot reach each other."""
import manual
from deployments import ENVIRONMENT, read_until
from harness import main, read_json, run, schedule
from namespaces import connect, inside
from sealed import SealedCase, dealt_out, hosts_text, places_in

PAGE = "docs/sealed.md"
HOSTS = {"hub": "192.0.2.1", "university": "192.0.2.2", "clinic": "192.0.2.3", "firm": "192.0.2.4"}
PARTNERS = list(HOSTS)[1:]


class SealedNetwork(SealedCase):
    @classmethod
    def setUpClass(cls):
        connect(cls, HOSTS, apart=PARTNERS)

    def boot(self, name, *flags):
        return self.start(*inside(name, self.bundles / name / "run", *flags), env=ENVIRONMENT)

    def test_only_the_hub_can_be_reached(self):
        def answer_of(name):
            probe = f"import socket; socket.create_connection(('{HOSTS[name]}', 9), 1)"
            return run(*inside("clinic", "/usr/bin/python3", "-c", probe), status=1).stderr
        self.assertIn("refused", answer_of("hub"))
        self.assertNotIn("refused", answer_of("firm"))

    def test_as_documented(self):
        manual.follow(PAGE, self.dir)
        self.bundles = self.dir / "project"
        self.finish(*(self.start(*inside(name, "bash", "-c", "exec " + manual.commands(PAGE, "on-" + name)), cwd=self.dir, env=ENVIRONMENT) for name in HOSTS))
        self.assertEqual([len(self.agenda(person)) for person in ("Ana", "Chloe", "Eva")], [3, 3, 4])
        for meeting in self.agenda("Chloe"):
            day, slot = divmod(meeting["start"], 48)
            self.assertTrue(1 <= day <= 3 and 16 <= slot <= 28 - meeting["length"], meeting)
        hub, firm = manual.shell(manual.commands(PAGE, "afterwards"), self.dir).stdout.split("What host firm")
        self.assertIn("Nothing beyond the final schedule", hub)
        self.assertIn("Ana is free", firm)

    def test_killing_each_host(self):
        self.instance = self.office(12, 20)
        flags = ("--sealed", "--strategy", "market", "--effort", 30)
        groups = dict(zip(PARTNERS, dealt_out([person["id"] for person in read_json(self.instance)["people"]], 3).values()))
        (self.dir / "hosts.yaml").write_text(hosts_text({"address": HOSTS["hub"]}, groups))
        self.deploy(*flags, hosts=self.dir / "hosts.yaml")
        expected = places_in(schedule(self.instance, "--in-process", *flags))
        for victim in (None, *HOSTS):
            with self.subTest(victim):
                hosts = {name: self.boot(name, "--log-level", "debug") for name in HOSTS}
                read_until(hosts["hub"], "round ")
                if victim:
                    self.assertIsNone(hosts[victim].poll())
                    hosts[victim].kill()
                    hosts[victim].wait()
                    hosts[victim] = self.boot(victim)
                logs = self.finish(*hosts.values())
                self.assertEqual("has restarted" in logs[0], victim in PARTNERS)
                self.assertEqual(places_in(self.result()), expected)
                (self.bundles / "hub/out/schedule.json").unlink()


if __name__ == "__main__":
    main()
