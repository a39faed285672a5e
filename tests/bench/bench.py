#!/usr/bin/env python3
"""Measures almanac's speed and memory. Build first, with tests/run.sh."""
import argparse
import sys
import tempfile
from pathlib import Path
from statistics import median

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))
from harness import generate  # noqa: E402
from measure import deployed, machine, sample, spread  # noqa: E402


def placements(options):
    """ALMA in each placement."""
    slowest = None
    for flags in ([], ["--processes", 2], ["--in-process"]):
        runs = [sample(options.instance, *flags) for _ in range(options.repeats)]
        seconds = median(run.seconds for run in runs)
        slowest = slowest or seconds
        peaks = sample(options.instance, *flags, memory=True).peaks
        print(f"  {' '.join(map(str, flags)) or 'a process per agent':20} {spread((run.seconds for run in runs), ' s')}, "
              f"{slowest / seconds:.0f} x the first, {runs[0].schedule['messages'] / seconds:,.0f} messages/s, "
              f"largest of {len(peaks[1:] or peaks)} processes {max(peaks[1:] or peaks):.1f} MB")


def distance(options):
    """Three hosts with encryption, and a delay each way between any two."""
    office = generate(options.scratch / "distance.json", 30, 50)
    for strategy in ("msrac", "distributed-greedy", "market", "alma"):
        times = {}
        for milliseconds in (0, 1, 20):
            times[milliseconds], result = deployed(options.scratch, office, milliseconds / 1000, "--strategy", strategy)
        print(f"  {strategy:20} {result['rounds']:5} rounds, welfare {result['welfare']:.1f}: "
              + ", ".join(f"{seconds:.2f} s at {delay} ms ({seconds / times[0]:.0f} x)" for delay, seconds in times.items()))


SECTIONS = {section.__name__: section for section in (placements, distance)}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instance", type=Path, help="by default, a generated one of 100 people and 100 meetings")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("sections", nargs="*", help="by default, all of: " + ", ".join(SECTIONS))
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        options.scratch = Path(scratch)
        options.instance = options.instance or generate(options.scratch / "office.json", 100, 100)
        print(f"{machine()}; median (least to most) of {options.repeats}")
        for name in options.sections or SECTIONS:
            print(f"{name}: {SECTIONS[name].__doc__}", flush=True)
            SECTIONS[name](options)


if __name__ == "__main__":
    main()
