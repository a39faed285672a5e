"""Deployments on loopback, for tests."""
import contextlib
import os
import socket

from harness import BIN, Case, launcher, read_json

ENVIRONMENT = {**os.environ, "PATH": f"{BIN}:{os.environ['PATH']}"}
ADDRESSES = {"hub": "127.0.0.2", "east": "127.0.0.3", "west": "127.0.0.4"}


def free_port():
    """It is free on both addresses that the tests' servers use."""
    while True:
        with socket.socket() as first, socket.socket() as second, contextlib.suppress(OSError):
            first.bind(("127.0.0.2", 0))
            second.bind(("127.0.0.1", first.getsockname()[1]))
            return first.getsockname()[1]


def is_listening(address, port):
    with socket.socket() as probe:
        return probe.connect_ex((address, port)) == 0


class DeploymentCase(Case):
    def setUp(self):
        super().setUp()
        self.port = free_port()
        self.instance = self.office(9, 14)
        self.bundles = self.dir / "bundles"

    def hosts_file(self, more="", **pins):
        lines = [f"  - {{name: {name}, address: {address}, port: {self.port}, {pins.get(name, '')}}}\n" for name, address in ADDRESSES.items()]
        path = self.dir / "hosts.yaml"
        path.write_text("hosts:\n" + "".join(lines) + more)
        return path

    def deploy(self, *flags, hosts=None, out=None, status=0):
        return launcher("deploy", "--instance", self.instance, "--hosts", hosts or self.hosts_file(), "--out", out or self.bundles, *flags, status=status)

    def boot(self, name, *flags, bundles=None):
        return self.start((bundles or self.bundles) / name / "run", *flags, env=ENVIRONMENT)

    def finish(self, *hosts, status=0):
        """Waits for the hosts, and returns what each logged."""
        logs = [host.communicate(timeout=300)[1] for host in hosts]
        self.assertEqual([host.returncode for host in hosts], [status] * len(hosts), logs)
        return logs

    def result(self):
        return read_json(self.bundles / "hub/out/schedule.json")

    def assert_same_schedule(self, deployed, local):
        def essence(schedule):
            return [meeting["start"] for meeting in schedule["meetings"]], schedule["welfare"], schedule["messages"], schedule["upper_bound"]
        self.assertEqual(essence(deployed), essence(local))


def read_until(host, text):
    """Reads the host's log up to a line that holds the text."""
    log = ""
    for line in host.stderr:
        log += line
        if text in line:
            return log
    raise AssertionError(f"the host ended without saying {text!r}:\n{log}")
