"""The units under a live systemd, in a container that has this machine's /usr and a network of its own."""
import shutil

import manual
from deployments import ADDRESSES, DeploymentCase
from harness import BIN, ROOT, main, read_json, run, schedule

# East is killed in mid-negotiation. Only its unit brings it back.
DRIVER = """set -eux
for host in hub east west; do cp -r /test/bundles/$host /var/lib/almanac-$host; done
systemctl start almanac-hub almanac-east almanac-west
until test -n "$(find /var/lib/almanac-east/ -name '*.trace' -size +8)"; do sleep 0.05; done
systemctl kill --signal=KILL almanac-east
while systemctl show --property=ActiveState 'almanac-*' | grep -q =activ; do sleep 0.2; done
for host in hub east west; do
  systemctl show --property=Result,ExecMainStatus almanac-$host > /test/$host.state
  cp -r /var/lib/almanac-$host/out /test/bundles/$host/
done
stat -c %u /var/lib/almanac-hub/out/schedule.json > /test/owner
journalctl --unit='almanac-*' > /test/journal
"""
SYNC_NOW = """systemctl is-active almanac-sync@ours.timer
systemctl start almanac-sync@ours || { journalctl -u almanac-sync@ours; exit 1; }
journalctl --sync
journalctl > /test/journal
"""
DRIVER_UNIT = """[Unit]
SuccessAction=exit-force
FailureAction=exit-force
[Service]
Type=oneshot
TimeoutStartSec=400
ExecStart=/bin/sh -c 'sh /test/driver.sh > /test/driver.log 2>&1'
"""


class Systemd(DeploymentCase):
    def boot_container(self, target):
        return run("systemd-nspawn", "--directory=/", "--volatile=yes", "--private-network", "--register=no", "--keep-unit", "--link-journal=no",
                   "--console=pipe", f"--machine=almanac-{self.port}", f"--bind={self.dir}:/test", f"--bind={self.dir}/units:/etc/systemd/system",
                   f"--bind-ro={BIN}:/usr/local/bin", "--bind-ro=/etc/alternatives", "--boot", "--", f"systemd.unit={target}", "systemd.firstboot=off",
                   status=None, input="")

    def setUp(self):
        super().setUp()
        units = self.dir / "units"
        units.mkdir()
        (units / "systemd-networkd-wait-online.service").symlink_to("/dev/null")  # With only loopback, it would wait two minutes.
        (units / "probe.service").write_text(DRIVER_UNIT.replace("sh /test/driver.sh", "true"))
        if (probe := self.boot_container("probe.service")).returncode != 0:
            self.skipTest(f"a container cannot be booted here: {probe.stderr.strip()}")
        (units / "driver.service").write_text(DRIVER_UNIT)

    def drive(self, script):
        (self.dir / "driver.sh").write_text(script)
        self.assertEqual(self.boot_container("driver.service").returncode, 0, (self.dir / "driver.log").read_text()[-2000:])

    def test_the_manual_sets_up_a_timer_whose_service_syncs(self):
        for unit in (ROOT / "deploy").glob("almanac-sync@.*"):
            shutil.copy(unit, self.dir / "units")
        (self.dir / "team.yaml").write_text(manual.commands("docs/live.md", "team.yaml", "yaml"))
        server = manual.commands("docs/live.md", "live").split("launcher")[0]
        self.drive("set -eux\ncd /test\n" + server + manual.commands("docs/live.md", "as-root") + SYNC_NOW)
        self.assertIn("Delivered 4 changes", (self.dir / "journal").read_text())

    def test_a_killed_host_is_restarted_and_the_run_ends_well(self):
        self.instance = self.office(30, 120)
        flags = ("--strategy", "market")
        self.deploy("--trace", *flags)
        for unit in self.bundles.glob("*/*.service"):
            shutil.copy(unit, self.dir / "units")
        self.drive(DRIVER)
        journal = (self.dir / "journal").read_text()
        self.assertIn("has restarted; negotiating again", journal)
        self.assertNotEqual(int((self.dir / "owner").read_text()), 0)
        for host in ADDRESSES:
            self.assertEqual((self.dir / f"{host}.state").read_text().split(), ["Result=success", "ExecMainStatus=0"], journal)
        self.assert_same_schedule(self.result(), schedule(self.instance, "--in-process", *flags))
        starts = {entry["id"]: entry["start"] for entry in self.result()["meetings"]}
        agendas = [read_json(path) for path in self.bundles.glob("*/out/agendas/*.json")]
        self.assertEqual(len(agendas), 30)
        self.assertEqual([entry for agenda in agendas for entry in agenda["meetings"] if starts[entry["id"]] != entry["start"]], [])


if __name__ == "__main__":
    main()
