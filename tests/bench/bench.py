#!/usr/bin/python3
"""Measures almanac's speed and memory, as ratios within one run. Build first, with tests/run.sh. All of it takes about 45 minutes."""
import argparse
import json
import sys
import tempfile
from pathlib import Path
from statistics import mean, median

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))
import shapes  # noqa: E402
from harness import LAUNCHER, ROOT, generate, launcher, read_json, run, schedule  # noqa: E402
from live import syncing  # noqa: E402
from measure import deployed, floor_plan, floor_seconds, machine, peak_and_seconds, sample, spread, timed  # noqa: E402
from release import against_release  # noqa: E402
from replanning import replanning  # noqa: E402
from sealing import leaks, sealed_quality, sealed_time  # noqa: E402
from serving import a_year, pages, serving  # noqa: E402


def repeated(options, instance, *flags):
    runs = [sample(instance, *flags) for _ in range(options.repeats)]
    return [one.seconds for one in runs], runs[0].schedule


def quality(options):
    """Welfare on eight generated offices, against the best schedule that any run found and the best proven bound."""
    shares = {"market --effort 10": [], "market": [], "alma": []}
    seeds = {"market --effort 10": 2, "market": 10, "alma": 50}
    for people, meetings in shapes.OFFICES:
        office = generate(options.scratch / "quality.json", people, meetings)
        runs = {name: [schedule(office, "--in-process", "--seed", seed + 1, "--strategy", *name.split()) for seed in range(seeds[name])] for name in shares}
        every = [schedule(office, "--strategy", "exact", "--time-limit", 20), *(result for results in runs.values() for result in results)]
        best, bound = max(result["welfare"] for result in every), min(result["upper_bound"] for result in every if result["upper_bound"])
        for name, results in runs.items():
            welfare = mean(result["welfare"] for result in results)
            shares[name].append((welfare / best, welfare / bound))
    for name, pairs in shares.items():
        of_best, of_bound = zip(*pairs)
        print(f"  {name:19}{seeds[name]:3} seeds: {mean(of_best):.1%} of the best found ({min(of_best):.1%} on the worst office), "
              f"{mean(of_bound):.1%} of the bound")


def placements(options):
    """alma in each placement, against bare ZeroMQ passing the same frames."""
    plan = floor_plan(options.instance)
    variants = {"a process per agent": [], "the same with --trace": ["--trace"], "--processes 2": ["--processes", 2], "--in-process": ["--in-process"]}
    floor, runs = [], {name: [] for name in variants}
    for _ in range(options.repeats):  # In turns, so that a change in the machine's load touches all alike.
        floor.append(floor_seconds(plan))
        for name, flags in variants.items():
            runs[name].append(sample(options.instance, *flags))
    result = runs["--in-process"][0].schedule
    print(f"  {result['rounds']:,} rounds, {result['messages']:,} messages; the floor takes {spread(floor, ' s')}")
    for name, flags in variants.items():
        seconds = [one.seconds for one in runs[name]]
        ratios = [own / base for own, base in zip(seconds, floor)]
        against = f"{spread(ratios)} x the floor" if median(ratios) > 0.5 else f"{spread((1 / ratio for ratio in ratios), digits=0)} x faster"
        peaks = sample(options.instance, *flags, memory=True).peaks
        print(f"  {name:22} {spread(seconds, ' s')}, {against}, {result['messages'] / median(seconds):,.0f} messages/s, "
              f"largest process {max(peaks[1:] or peaks):.1f} MB")
    pairs = zip(runs["the same with --trace"], runs["a process per agent"])
    print(f"  tracing takes {spread(traced.seconds / plain.seconds for traced, plain in pairs)} x as long")


def against_exact(options):
    """market in two processes against the central solver."""
    market, result = repeated(options, options.instance, "--strategy", "market", "--processes", 2)
    exact, optimum = repeated(options, options.instance, "--strategy", "exact")
    print(f"  market {spread(market, ' s')}, {result['welfare'] / optimum['upper_bound']:.2%} of exact's bound; exact {spread(exact, ' s')}"
          f"{', cut short' if optimum.get('cut_short') else ' to prove it'}: {median(exact) / median(market):.1f} x as long")
    thousand = generate(options.scratch / "1000.json", 1000, 1000)
    market, result = repeated(options, thousand, "--strategy", "market")
    central = sample(thousand, "--strategy", "exact", "--time-limit", 60).schedule
    print(f"  1,000 people and meetings: market {spread(market, ' s')}, {result['welfare'] / central['welfare']:.3f} x the welfare of exact after 60 s")


def scale(options):
    """From 1,000 to 10,000 people and meetings, in the default placement."""
    offices = {size: generate(options.scratch / f"{size}.json", size, size) for size in (1000, 10_000)}
    for strategy in ("market", "alma"):
        each = []
        for size, office in offices.items():
            seconds, result = repeated(options, office, "--strategy", strategy)
            megabytes = sum(sample(office, "--strategy", strategy, memory=True).peaks)
            each.append((median(seconds) / result["messages"], megabytes / size))
            print(f"  {strategy:7}{size:7,}: {spread(seconds, ' s')}, {megabytes:,.0f} MB in all, {result['rounds']:,} rounds, "
                  f"{result['messages']:,} messages, {1e9 * each[-1][0]:.0f} ns each")
        print(f"  {strategy}: time per message grows {each[1][0] / each[0][0]:.2f} x, memory per agent {each[1][1] / each[0][1]:.2f} x")
    for path in options.also:
        seconds, result = repeated(options, path, "--strategy", "market")
        print(f"  market on {path.name}: {spread(seconds, ' s')}, {result['rounds']} rounds")


def extremes(options):
    """Four times the size, in the simulator. A quadratic step would make each message four times as dear."""
    for shape, sizes in ((shapes.one_busy_person, (1000, 4000)), (shapes.one_large_meeting, (5000, 20_000))):
        for strategy in ("alma", "market"):
            runs = [repeated(options, shape(options.scratch / "shape.json", size), "--strategy", strategy, "--in-process") for size in sizes]
            small, large = (median(seconds) / result["messages"] for seconds, result in runs)
            print(f"  {shape.__name__:18} {strategy:7}{sizes[0]:6,}: {spread(runs[0][0], ' s')}; at {sizes[1]:,} a message costs {large / small:.2f} x")


def inspection(options):
    """Reading a long trace, and opening a large report."""
    out = options.scratch / "traced"
    launcher("--instance", generate(options.scratch / "500.json", 500, 500), "--strategy", "market", "--trace", "--out", out)
    runs = [peak_and_seconds(LAUNCHER, "trace", out, "--agent", "m7", "--type", "collision") for _ in range(options.repeats)]
    count = read_json(out / "schedule.json")["messages"]
    total = next(line for line in launcher("trace", out, "--stats").stdout.splitlines() if line.startswith("all")).split()[2]
    print(f"  filtering {count:,} messages: {spread((seconds for _, seconds in runs), ' s')}, {max(runs)[0]:.0f} MB; "
          f"{int(total.replace(',', '')) / count:.0f} bytes a message, {sum(file.stat().st_size for file in (out / 'trace').iterdir()) / count:.0f} on disk")
    if not (ROOT / "tests/web/node_modules").is_dir():
        print("  the report is skipped: run tests/run.sh --system once, to install the browser")
        return
    launcher("--instance", generate(options.scratch / "1000.json", 1000, 1000), "--trace", "--out", out)
    opened = [json.loads(run("node", ROOT / "tests/web/open_report.mjs", out / "report.html").stdout)["seconds"] for _ in range(options.repeats)]
    print(f"  the report of 1,000 meetings, with its player, opens in {spread(opened, ' s')}")


def calendars(options):
    """A long calendar, and a team's plan."""
    path = shapes.long_calendar(options.scratch / "long.ics", 20)
    seconds = [timed(LAUNCHER, "busy", path, "--from", "2027-03-22", "--to", "2027-04-05", "--zone", "Europe/Vienna") for _ in range(options.repeats)]
    print(f"  ten years, {path.stat().st_size / 1e6:.0f} MB: {spread(seconds, ' s')}")
    seconds, _ = repeated(options, shapes.team_plan(options.scratch / "plan.yaml", 50, 100), "--strategy", "market", "--processes", 2)
    print(f"  50 people, 100 meetings, two weeks of 15-minute slots: {spread(seconds, ' s')}")


def series(options):
    """Half a year of 100 people with 150 weekly series, against one week with 150 single meetings."""
    for slot in ("30m", "15m"):
        one = sample(shapes.half_a_year(options.scratch / "half.yaml", 100, 150, slot), memory=True)
        week = sample(shapes.team_plan(options.scratch / "plan.yaml", 100, 150, weeks=1), "--strategy", "market")
        print(f"  slots of {slot}: {one.seconds:.1f} s, {sum(one.peaks):.0f} MB in all; {one.seconds / week.seconds:.1f} x as long as the week")


def growth(options):
    """alma on a plan of four weeks, from 50 to 500 people."""
    runs = [repeated(options, shapes.team_plan(options.scratch / "plan.yaml", people, 2 * people, weeks=4), "--in-process") for people in (50, 500)]
    (small, few), (large, many) = runs
    print(f"  {median(large) / median(small):.1f} x the time, for {many['messages'] / few['messages']:.1f} x the messages")


def distance(options):
    """Three hosts with encryption, and a delay each way between any two. One run each."""
    office = generate(options.scratch / "distance.json", 30, 50)
    for strategy in ("msrac", "distributed-greedy", "market", "alma"):
        times = {}
        for milliseconds in (0, 1, 20):
            times[milliseconds], result = deployed(options.scratch, office, milliseconds / 1000, "--strategy", strategy)
        print(f"  {strategy:20} {result['rounds']:5} rounds, welfare {result['welfare']:.1f}: "
              + ", ".join(f"{seconds:.2f} s at {delay} ms ({seconds / times[0]:.0f} x)" for delay, seconds in times.items()))


SECTIONS = {section.__name__: section
            for section in (quality, placements, against_exact, scale, extremes, inspection, calendars, series, growth, distance, syncing,
                            sealed_quality, sealed_time, leaks, against_release, replanning, serving, pages, a_year)}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instance", type=Path, help="by default, a generated one of 100 people and 100 meetings")
    parser.add_argument("--also", type=Path, action="append", default=[], help="a further instance to time market on")
    parser.add_argument("--release", type=Path, help="the folder with the first release's programs; by default it is built")
    parser.add_argument("--calendars", type=int, default=200, help="how many to sync")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("sections", nargs="*", help="by default, all of: " + ", ".join(SECTIONS))
    options = parser.parse_args()
    if unknown := set(options.sections) - set(SECTIONS):
        parser.error(f"there is no section {min(unknown)}; choose among {', '.join(SECTIONS)}")
    sys.stdout.reconfigure(line_buffering=True)
    with tempfile.TemporaryDirectory() as scratch:
        options.scratch = Path(scratch)
        options.instance = options.instance or generate(options.scratch / "office.json", 100, 100)
        print(f"{machine()}; median (least to most) of {options.repeats}")
        for name in options.sections or SECTIONS:
            print(f"{name}: {SECTIONS[name].__doc__}")
            SECTIONS[name](options)


if __name__ == "__main__":
    main()
