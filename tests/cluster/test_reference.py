"""The strategies against reference instances and an independent judge, where those are at hand."""
import os
import sys
from itertools import product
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

    def test_every_strategy_and_mode_passes_the_judge(self):
        strategies = [["alma"], ["alma-learning", "--iterations", 4], ["market"], ["distributed-greedy"], ["msrac"], ["greedy"],
                      ["exact", "--time-limit", 0.1]]
        modes = [[]] + [["--privacy", mode] for mode in ("ranking", "noise:0.1", "top:12", "hide-busy", "random:0.2")]
        everything = os.environ.get("ALMANAC_THOROUGH")
        paths = [path for path, _ in offices()] + public("csplib-*")
        for turn, (strategy, mode) in enumerate(product(strategies, modes)):
            if "random:0.2" in mode and strategy[0] in ("market", "greedy", "exact"):
                continue
            for path in paths if everything else paths[turn % 7::7]:
                self.judged(path, "--in-process", "--strategy", *strategy, *mode)

    def test_the_baselines_match_their_models(self):
        for path, figures in offices():
            self.assertAlmostEqual(mean_welfare(path, 1, "--strategy", "greedy") / figures["greedy"], 1, delta=0.005, msg=path)
            self.assertGreater(mean_welfare(path, 20, "--strategy", "distributed-greedy") / figures["distributed-greedy"], 0.98, path)
            self.assertGreater(mean_welfare(path, 1, "--strategy", "alma-learning") / figures["alma-learning"], 0.98, path)

    def test_exact_proves_the_listed_optimum(self):
        for path, figures in offices():
            if path.stem in ("p10-m20", "p100-m50"):
                result = self.judged(path, "--strategy", "exact")
                self.assertEqual((result["welfare"], result["upper_bound"]), (figures["best_known"], figures["best_known"]))

    def test_market_comes_close_to_the_best_known(self):
        shares = []
        for path, figures in offices():
            results = [schedule(path, "--in-process", "--strategy", "market", "--seed", seed) for seed in range(1, 11)]
            shares.append(mean(result["welfare"] for result in results) / figures["best_known"])
            self.assertLessEqual(max(result["rounds"] for result in results), 500)
            self.assertTrue(figures["best_known"] <= results[0]["upper_bound"] <= 1.01 * figures["market_bound"], path)
        self.assertGreaterEqual(min(shares), 0.983)
        self.assertGreaterEqual(mean(shares), 0.992)

    def left_out(self, path, *flags):
        results = [self.judged(path, "--in-process", "--strategy", "market", "--seed", seed, *flags) for seed in range(1, 6)]
        return [sum(meeting["start"] is None for meeting in result["meetings"]) for result in results]

    def test_market_places_exams_and_meetings_with_travel(self):
        for path in public("toronto-*"):
            self.assertGreaterEqual(self.left_out(path).count(0), 4, path)
        for number in (1, 3, 19, 22):
            self.assertLessEqual(mean(self.left_out(SHARED / f"public/csplib-{number}.json", "--effort", 10)), 1, number)


if __name__ == "__main__":
    main()
