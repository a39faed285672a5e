#!/usr/bin/env python3
"""Measures almanac's speed and memory. Build first, with tests/run.sh."""
import argparse
import sys
import tempfile
from pathlib import Path
from statistics import median

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))
from harness import generate  # noqa: E402
from measure import machine, sample, spread  # noqa: E402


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


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instance", type=Path, help="by default, a generated one of 100 people and 100 meetings")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        options.instance = options.instance or generate(Path(scratch) / "office.json", 100, 100)
        print(f"{machine()}; median (least to most) of {options.repeats}")
        placements(options)


if __name__ == "__main__":
    main()
