"""A run is killed, or its disk fails, at each step of writing its results."""
import itertools
import os
import shutil

from deployments import ENVIRONMENT
from harness import BUILD, launcher, main, read_json
from plans import PlanCase, row, visible_files

# A sanitized program insists on being the first to intercept calls, unless it is told otherwise.
PRELOAD = {"LD_PRELOAD": str(BUILD / "tests/libfailing_disk.so"), "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"}


class FailingDisk(PlanCase):
    def faults(self, folder, restored, kinds):
        """Yields the environment for each fault in turn, with `restored` as it was at first."""
        saved, mark = shutil.copytree(restored, self.dir / "saved"), self.dir / "struck"
        for kind in kinds:
            for step in itertools.count(1):
                shutil.rmtree(restored)
                shutil.copytree(saved, restored)
                self.fault = f"{kind} at step {step}"
                yield {**ENVIRONMENT, **PRELOAD, "FAULT_FOLDER": str(folder), "FAULT_STEP": str(step), "FAULT_KIND": kind, "FAULT_MARK": str(mark)}
                if not mark.exists():
                    break
                mark.rmdir()
            self.assertGreater(step, 30)

    def test_a_local_run(self):
        self.write_plan([row("Sync", "Ann")], ["Ann"])
        self.solve()
        (self.out / "notes.txt").write_text("mine")
        old = visible_files(self.out)
        self.write_plan([row("Sync", "Ann", "Bo", earliest="2027-02-02")], ["Ann", "Bo"])
        previous = shutil.copy(self.out / "schedule.json", self.dir)
        command = ["--instance", self.instance, "--in-process", "--previous", previous, "--out"]
        launcher(*command, shutil.copytree(self.out, self.dir / "whole"))
        new = visible_files(self.dir / "whole")
        for environment in self.faults(self.out, self.out, ("kill", "once", "full")):
            status = launcher(*command, self.out, env=environment, status=None).returncode
            found = visible_files(self.out)
            self.assertIn(found, [new] if status == 0 else [old, new] if status < 0 else [old], self.fault)
            launcher(*command, self.out)
            self.assertEqual([invite["sequence"] for invite in read_json(self.out / "schedule.json")["invitations"]], [1], self.fault)
            self.assertEqual(visible_files(self.out).keys(), new.keys(), self.fault)
            self.assertEqual([path for path in self.out.rglob("*") if path.is_symlink()], [], self.fault)

    def results(self):
        return {name: visible_files(self.bundles / name / "out") for name in ("hub", "laptop")}

    def fail_in_a_deployment(self, victim):
        hosts = self.dir / "hosts.yaml"
        hosts.write_text(f"hosts: [{{name: hub, address: 127.0.0.2, port: {self.port}}}, {{name: laptop, people: [Ann]}}]")
        other = "hub" if victim == "laptop" else "laptop"
        self.write_plan([row("Sync", "Ann")], ["Ann"])
        self.deploy(hosts=hosts)
        self.finish(self.boot("hub"), self.boot("laptop"))
        old = self.results()
        self.write_plan([row("Sync", "Ann", earliest="2027-02-02")], ["Ann"])
        self.deploy("--force", "--previous", self.bundles / "hub/out", hosts=hosts)
        whole = shutil.copytree(self.bundles, self.dir / "whole")
        self.finish(*(self.boot(name, bundles=whole) for name in old))
        new = {name: visible_files(whole / name / "out") for name in old}
        for number, environment in enumerate(self.faults(self.bundles / victim / "out", self.bundles, ("kill", "full"))):
            failing, survivor = self.start(self.bundles / victim / "run", env=environment), self.boot(other)
            failing.communicate(timeout=120)
            if failing.returncode != 0:
                survivor.kill()
            survivor.communicate(timeout=120)
            found = self.results()
            self.assertIn(found["hub"], [old["hub"], new["hub"]], self.fault)
            if list(found["laptop"]) != ["UNSETTLED.txt"]:
                self.assertIn(found, [old, new], self.fault)
            if number % 8 == 0:
                self.finish(self.boot("hub"), self.boot("laptop"))
                self.assertEqual(self.results()["laptop"]["agendas/Ann.ics"], new["laptop"]["agendas/Ann.ics"], self.fault)

    def test_the_hub(self):
        self.fail_in_a_deployment("hub")

    def test_another_host(self):
        self.fail_in_a_deployment("laptop")


if __name__ == "__main__":
    main()
