"""The units under a live systemd, in a container that has this machine's /usr and a network of its own."""
import shutil

import manual
from deployments import ADDRESSES, DeploymentCase
from harness import BIN, BUILD, ROOT, main, read_json, run, schedule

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
# The container has no network but loopback, and the name leads there.
PREPARE_A_SERVER = """set -eux
cd /test
mkdir -p /etc/ssl/certs /etc/ssl/private /etc/default /var/log/nginx /var/lib/nginx
cp -r nginx /etc/
groupadd -f nogroup
id www-data || useradd --system www-data
openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=DNS:meet.example.org \\
  -keyout /etc/ssl/private/almanac.key -out /etc/ssl/certs/almanac.pem
"""
USE_THE_SERVICE = """site=https://meet.example.org
web() { curl -sS --resolve meet.example.org:443:127.0.0.1 --cacert /etc/ssl/certs/almanac.pem -b jar -c jar "$@"; }
until link=$(journalctl -u almanac -o cat | grep -o "$site/set-up/.*"); do systemctl is-active almanac; sleep 0.1; done
web -f "$link"
web -f "$link" -H "Origin: $site" -d name=Ana -d email=ana@example.org
web -N $site/api/v1/changes > stream &
until test -s stream; do sleep 0.05; done
web -f "$site/api/v1/meetings?wait=60" -H "Origin: $site" --json '{"title": "Budget", "length": "1h", "attendees": "Ana"}'
until grep 'event: meeting' stream; do sleep 0.05; done
token=$(launcher admin --data /var/lib/almanac token ana@example.org)
launcher admin --data /var/lib/almanac backup backup
launcher admin --data /var/lib/almanac restore backup
systemctl kill --signal=KILL almanac
web -f --retry 30 --retry-delay 1 $site/api/v1/meetings -H "Authorization: Bearer $token" -o meetings.json
web -o /dev/null -w '%{http_code}' $site/metrics > metrics
ps -o uid= -p "$(systemctl show --value --property=MainPID almanac)" > uid
systemctl stop almanac
systemctl show --property=Result,ExecMainStatus almanac > state
launcher admin --data /var/lib/almanac doctor
cp /var/log/nginx/access.log .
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
                   *self.installed, "--bind-ro=/etc/alternatives", "--boot", "--", f"systemd.unit={target}", "systemd.firstboot=off",
                   status=None, input="")

    def setUp(self):
        super().setUp()
        self.installed = [f"--bind-ro={BIN}:/usr/local/bin"]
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

    def test_the_packaged_service_runs_behind_the_documented_proxy(self):
        run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.dir / "package", cwd=self.dir)
        run("dpkg-deb", "--extract", *(self.dir / "package").glob("*.deb"), self.dir / "root")
        self.installed = [f"--overlay-ro=/usr:{self.dir}/root/usr:/usr"]
        shutil.copytree("/etc/nginx", self.dir / "nginx", symlinks=True)
        self.drive(PREPARE_A_SERVER + manual.commands("docs/service.md", "as-root") + USE_THE_SERVICE)
        self.assertEqual([(one["title"], one["state"]) for one in read_json(self.dir / "meetings.json")["items"]], [("Budget", "placed")])
        self.assertEqual([(self.dir / name).read_text().split() for name in ("metrics", "state")], [["404"], ["Result=success", "ExecMainStatus=0"]])
        self.assertNotEqual(int((self.dir / "uid").read_text()), 0)
        self.assertRegex((self.dir / "jar").read_text(), r"#HttpOnly_meet.example.org\tFALSE\t/\tTRUE")
        self.assertNotIn("/set-up/", (self.dir / "access.log").read_text())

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
