"""The strategies against reference instances and an independent judge, where those are at hand."""
import sys
from statistics import mean

from harness import SHARED, Case, launcher, main, needs_shared, read_json, run, schedule


def offices():
    return [(SHARED / f"instances/{name}.json", figures) for name, figures in read_json(SHARED / "instances/reference.json").items()]


def public(pattern):
    paths = sorted((SHARED / "public").glob(pattern + ".json"))
    assert paths
    return paths


def mean_welfare(path, runs, *flags):
    return mean(schedule(path, "--in-process", "--seed", seed, *flags)["welfare"] for seed in range(1, runs + 1))


@needs_shared
class Reference(Case):
    def judged(self, path, *flags):
        launcher("--instance", path, "--out", self.dir, *flags)
        run(sys.executable, SHARED / "check_schedule.py", path, self.dir / "schedule.json")
        return read_json(self.dir / "schedule.json")

    def test_alma_passes_the_judge(self):
        for path in [path for path, _ in offices()] + public("*"):
            self.assertGreater(self.judged(path, "--processes", 2)["welfare"], 0)

    def test_alma_matches_its_model(self):
        for path, figures in offices():
            self.assertAlmostEqual(mean_welfare(path, 50) / figures["alma"], 1, delta=0.02, msg=path)


if __name__ == "__main__":
    main()
