"""The files for Slurm, systemd and Compose. Slurm runs for real, as three nodes on loopback."""
import os
import socket
import unittest

import manual
from deployments import ENVIRONMENT, DeploymentCase, free_port
from harness import ROOT, launcher, main, run, schedule, wait_until

SLURM = """ClusterName=almanac
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort={port}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket={dir}/munge.socket
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
ReturnToService=2
StateSaveLocation={dir}/state
SlurmctldPidFile={dir}/slurmctld.pid
SlurmctldLogFile={dir}/slurmctld.log
SlurmdSpoolDir={dir}/spool-%n
SlurmdPidFile={dir}/slurmd-%n.pid
SlurmdLogFile={dir}/slurmd-%n.log
{nodes}
PartitionName=all Nodes=n[1-3] Default=YES State=UP
"""


class Engines(DeploymentCase):
    def setUp(self):
        super().setUp()
        manual.follow("docs/deployment.md", self.dir)
        self.instance = self.dir / "office.json"

    def test_systemd_accepts_the_units_and_finds_them_hardened(self):
        units = list(self.dir.glob("*/*/almanac-*.service"))
        self.assertEqual(len(units), 5)
        for unit in units:
            self.assertEqual(run("systemd-analyze", "verify", "--recursive-errors=no", unit).stderr, "")
            run("systemd-analyze", "security", "--offline=true", "--threshold=20", unit)

    def test_compose_accepts_its_file(self):
        services = run("/usr/bin/docker-compose", "-f", self.bundles / "compose.yaml", "config", "--services").stdout
        self.assertEqual(services.split(), ["host-hub", "host-east", "host-west"])

    def test_the_dockerfile_copies_what_exists(self):
        copies = [line.split()[1:-1] for line in (ROOT / "deploy/Dockerfile").read_text().splitlines() if line.startswith("COPY") and "--from" not in line]
        self.assertEqual([source for sources in copies for source in sources if not (ROOT / source).exists()], [])
        self.assertEqual(len(copies), 2)

    def start_slurm(self):
        home = self.dir / "slurm"
        (home / "state").mkdir(parents=True)
        nodes = "\n".join(f"NodeName=n{i} NodeHostname=localhost NodeAddr=127.0.0.1 Port={free_port()} CPUs=1" for i in (1, 2, 3))
        (home / "slurm.conf").write_text(SLURM.format(dir=home, port=free_port(), nodes=nodes))
        (home / "cgroup.conf").write_text("CgroupPlugin=cgroup/v1\n")
        (home / "munge.key").write_bytes(os.urandom(128))
        (home / "munge.key").chmod(0o600)
        environment = {**ENVIRONMENT, "SLURM_CONF": str(home / "slurm.conf"), "ALMANAC_PORT": str(self.port)}
        log = self.enterContext(open(home / "daemons.log", "w"))

        def daemon(*command):
            process = self.start(*command, env=environment, stdout=log, stderr=log)
            self.addCleanup(process.wait, 30)
            self.addCleanup(process.terminate)
        daemon("munged", "--foreground", "--force", *(f"--{flag}={home}/munge.{name}" for flag, name in
               (("socket", "socket"), ("key-file", "key"), ("pid-file", "pid"), ("seed-file", "seed"))))
        wait_until((home / "munge.socket").exists, "munged")
        daemon("slurmctld", "-D")
        for i in (1, 2, 3):
            daemon("slurmd", "-D", "-N", f"n{i}")
        wait_until(lambda: run("sinfo", "-h", "-o", "%t %D", env=environment, status=None).stdout.strip() == "idle 3", "three idle nodes")
        return environment

    @unittest.skipUnless(os.geteuid() == 0, "Slurm's daemons need root")
    def test_a_slurm_job_runs_to_a_valid_schedule(self):
        if not socket.gethostbyname(socket.gethostname()).startswith("127."):
            self.skipTest("Slurm binds to the host's name, which is not a loopback address here")
        run("shellcheck", self.bundles / "slurm.sbatch", self.bundles / "hub/run")
        manual.shell(manual.commands("docs/deployment.md", "slurm"), self.dir, env=self.start_slurm())
        launcher("check", "--instance", self.instance, "--schedule", self.bundles / "hub/out/schedule.json")
        self.assert_same_schedule(self.result(), schedule(self.instance, "--in-process", "--strategy", "market"))


if __name__ == "__main__":
    main()
