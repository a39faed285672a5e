"""A placement that cannot fit is refused at once, with the limit and the flag to use."""
import os
import shutil

from harness import BIN, LAUNCHER, Case, main, run


class Limits(Case):
    def refused(self, limit, *flags, launcher=LAUNCHER, **options):
        command = ("prlimit", limit, launcher, "--instance", self.office(60, 60))
        errors = run(*command, *flags, status=1, **options).stderr
        self.assertIn("--in-process", errors)
        run(*command, "--in-process", **options)
        return errors

    def test_descriptors(self):
        self.assertIn("ulimit -n", self.refused("--nofile=100"))

    def test_a_soft_limit_is_raised(self):
        self.assertIn("Placed", run("prlimit", "--nofile=20:1000", LAUNCHER, "--instance", self.office()).stdout)

    def test_memory(self):
        self.assertIn("ulimit -v", self.refused(f"--as={95 << 20}"))

    def test_processes(self):
        options = {}
        if os.geteuid() == 0:  # The limit does not bind root.
            self.dir.chmod(0o755)
            options = {"user": 65534, "launcher": shutil.copytree(BIN, self.dir / "bin") / "launcher"}
        self.assertIn("ulimit -u", self.refused("--nproc=200", **options))


if __name__ == "__main__":
    main()
