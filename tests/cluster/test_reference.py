"""The strategies against reference instances and an independent judge, where those are at hand."""
import json
import os
import random
import sys
from datetime import datetime
from itertools import product
from statistics import mean, median

from harness import SHARED, Case, launcher, main, needs_shared, read_json, run, schedule


def offices():
    return [(SHARED / f"instances/{name}.json", figures) for name, figures in read_json(SHARED / "instances/reference.json").items()]


def public(pattern):
    paths = sorted((SHARED / "public").glob(pattern + ".json"))
    assert paths
    return paths


def mean_welfare(path, runs, *flags):
    return mean(schedule(path, "--in-process", "--seed", seed, *flags)["welfare"] for seed in range(1, runs + 1))


def starts(result):
    return {meeting["id"]: meeting["start"] for meeting in result["meetings"]}


def add_a_meeting(instance, before, chance):
    instance["meetings"].append({**chance.choice(instance["meetings"]), "id": "new"})
    return set()


def take_a_day_off(instance, before, chance):
    """Returns the meetings that must move."""
    placed = [meeting for meeting in instance["meetings"] if before[meeting["id"]] is not None]
    hit = chance.choice(placed)
    name, slots = chance.choice(hit["attendees"])["person"], instance["slots_per_day"]
    first = before[hit["id"]] // slots * slots
    person = next(person for person in instance["people"] if person["id"] == name)
    person["busy"] = sorted({*person.get("busy", []), *range(first, first + slots)})
    return {meeting["id"] for meeting in placed if first - meeting["length"] < before[meeting["id"]] < first + slots
            and any(attendee["person"] == name for attendee in meeting["attendees"])}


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
        strategies = [["alma"], ["alma-learning", "--iterations", 4], ["market"], ["distributed-greedy"], ["msrac"], ["greedy"], ["dsa"], ["anneal"],
                      ["exact", "--time-limit", 0.1]]
        modes = [[]] + [["--privacy", mode] for mode in ("ranking", "noise:0.1", "top:12", "hide-busy", "random:0.2")]
        everything = os.environ.get("ALMANAC_THOROUGH")
        paths = [path for path, _ in offices()] + public("csplib-*")
        for turn, (strategy, mode) in enumerate(product(strategies, modes)):
            if "random:0.2" in mode and strategy[0] in ("market", "greedy", "exact", "dsa", "anneal"):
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

    def test_market_places_meetings_with_rooms_and_optional_attendees(self):
        for name, best_known, most_left_out in (("optaplanner-50", 520, 1), ("optaplanner-100", 924, 0)):
            result = self.judged(SHARED / f"public/{name}.json", "--in-process", "--strategy", "market", "--bonus", 2)
            self.assertLessEqual(list(starts(result).values()).count(None), most_left_out)
            self.assertGreaterEqual(result["welfare"], 0.97 * best_known)

    def test_market_comes_close_to_the_best_known_weeks(self):
        for name, figures in read_json(SHARED / "weeks/reference.json").items():
            best, is_busy = figures["best_known"], name == "busy-office"
            results = [self.judged(SHARED / f"weeks/{name}.json", "--in-process", "--strategy", "market", "--seed", seed) for seed in range(1, 6)]
            self.assertLessEqual(max(list(starts(result).values()).count(None) for result in results), best["left_out"] + is_busy, name)
            self.assertGreaterEqual(mean(result["welfare"] - result["discomfort"] for result in results) / best["net"], 0.975 if is_busy else 0.99, name)
            self.assertGreaterEqual(results[0]["score_bound"], best["score"])
            if name in ("team", "office"):
                self.assertLessEqual(results[0]["score_bound"] - best["score"], 0.03 * best["net"], name)
            for strategy in ("alma", "msrac", "greedy"):
                self.judged(SHARED / f"weeks/{name}.json", "--in-process", "--strategy", strategy)

    def test_parents_hardly_wait(self):
        visits = {}
        for invitation in schedule(SHARED / "weeks/parents.yaml", "--in-process")["invitations"]:
            visits.setdefault(invitation["attendees"][0], []).append(datetime.fromisoformat(invitation["begins"]))
        waits = [(max(times) - min(times)).seconds // 60 - 10 * (len(times) - 1) for times in visits.values()]
        self.assertEqual((sum(map(len, visits.values())), len(waits), median(waits)), (249, 60, 0))
        self.assertLessEqual(max(waits), 30)

    def test_replanning_moves_little(self):
        path = SHARED / "instances/p100-m100.json"
        for strategy in ("market", "alma"):
            before = starts(self.judged(path, "--in-process", "--strategy", strategy))
            flags = ("--in-process", "--strategy", strategy, "--previous", self.dir / "schedule.json")
            self.assertEqual(starts(schedule(path, *flags)), before)
            for change in (add_a_meeting, take_a_day_off):
                extra = []
                for seed in range(10):
                    instance = read_json(path)
                    forced = change(instance, before, random.Random(seed))
                    (self.dir / "changed.json").write_text(json.dumps(instance))
                    after = starts(schedule(self.dir / "changed.json", *flags))
                    extra.append(sum(start is not None and after[name] != start for name, start in before.items() if name not in forced))
                print(strategy, change.__name__, "moves", mean(extra), "more than it must")
                self.assertLessEqual(mean(extra), 3)

    def test_every_calendar_case(self):
        cases = sorted((SHARED / "calendars").rglob("*.ics"))
        self.assertGreaterEqual(len(cases), 42)
        for path in cases:
            with self.subTest(path.name):
                window = ("--from", "2027-03-22T00:00Z", "--to", "2027-04-05T00:00Z")
                found = launcher("busy", path, *window, "--zone", "Europe/Vienna", "--email", "ana@example.org").stdout
                self.assertEqual(found.split(), path.with_suffix(".busy").read_text().split())


if __name__ == "__main__":
    main()
