"""What sealing costs, and what it keeps from whom."""
import re
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import mean, median

import shapes
from deployments import ENVIRONMENT, free_port
from harness import generate, launcher, read_json, schedule
from relay import relay
from sealed import busy_team, dealt_out, hosts_text

HUB = "127.0.0.2"


def _run_behind_a_hub(scratch, instance, groups, delay, *flags, **pins):
    """The seconds that it takes with that delay between the hub and each other host, and the bundles."""
    port, bundles = free_port(), Path(tempfile.mkdtemp(dir=scratch))
    (scratch / "hosts.yaml").write_text(hosts_text({"address": HUB, "port": port}, groups, **pins))
    launcher("deploy", "--instance", instance, "--hosts", scratch / "hosts.yaml", "--out", bundles, "--force", *flags)
    detour = [f"--address=hub={HUB}:{relay(HUB, port, delay)}"] if delay else []
    began = time.perf_counter()
    jobs = [subprocess.Popen([bundles / name / "run", "--log-level=error", *(detour if name in groups else [])], env=ENVIRONMENT, stdout=subprocess.DEVNULL)
            for name in ("hub", *groups)]
    if any([job.wait() for job in jobs]):
        raise RuntimeError("a host failed")
    return time.perf_counter() - began, bundles


def _net_score(result):
    return result["welfare"] - result.get("discomfort", 0)


def sealed_quality(options):
    """The net score of sealed runs against plain ones, in process."""
    instances = {f"office {people}/{meetings}": generate(options.scratch / f"{people}-{meetings}.json", people, meetings)
                 for people, meetings in (*shapes.OFFICES, (1000, 1000))}
    instances["plan 12/46"] = shapes.team_plan(options.scratch / "small.yaml", 12, 46)
    instances["plan 50/100, 4 rooms"] = shapes.team_plan(options.scratch / "rooms.yaml", 50, 100, weeks=1, rooms=4)
    instances["busy team 48/140"] = busy_team(options.scratch, 48, 140)
    for strategy, seeds in (("market", 4), ("alma", 12)):
        ratios = {}
        for name, path in instances.items():
            plain, sealed = (mean(_net_score(schedule(path, "--in-process", "--strategy", strategy, "--seed", seed + 1, *flags)) for seed in range(seeds))
                             for flags in ([], ["--sealed"]))
            ratios[name] = sealed / plain
        print(f"  {strategy}, {seeds} seeds: {mean(ratios.values()):.2%} on average; " + ", ".join(f"{name} {ratio:.1%}" for name, ratio in ratios.items()))


def sealed_time(options):
    """A hub and three hosts without addresses: sealed, against plain with the same meetings on the same hosts."""
    for title, instance, people in (("30 people, 50 meetings", generate(options.scratch / "distance.json", 30, 50), 30),
                                    ("a plan of 48 people, 140 meetings", busy_team(options.scratch, 48, 140), 48)):
        groups = dealt_out([f"p{number}" for number in range(people)], 3)
        for strategy, milliseconds in (("market", 0), ("market", 20), ("alma", 0)):
            pairs = []
            for _ in range(1 if milliseconds else options.repeats):
                sealed, bundles = _run_behind_a_hub(options.scratch, instance, groups, milliseconds / 1000, "--strategy", strategy, "--sealed")
                pins = {name: {"meetings": [event["id"] for event in read_json(bundles / name / "agents.json")["events"]]} for name in groups}
                pairs.append((sealed, _run_behind_a_hub(options.scratch, instance, groups, milliseconds / 1000, "--strategy", strategy, **pins)[0]))
            print(f"  {title}, {strategy}, {milliseconds} ms: sealed {median(pair[0] for pair in pairs):.2f} s, "
                  f"plain {median(pair[1] for pair in pairs):.2f} s, "
                  f"{median(sealed / plain for sealed, plain in pairs):.2f} x")


def leaks(options):
    """What `trace --learned` finds, in a plan of 48 people and 140 meetings with a host for each person."""
    plan = busy_team(options.scratch, 48, 140)
    groups = {f"p{number}": [f"p{number}"] for number in range(48)}

    def learned(bundles, host):
        text = launcher("trace", bundles / host / "out", "--learned", "--instance", plan).stdout
        return [int(figure) for figure in re.search(r"(\d+)% of the free time of the (\d+) .* all of it for (\d+)", text).groups()] + [text.count(" is free\n")]
    for flags in ([], ["--sealed"]):
        bundles = _run_behind_a_hub(options.scratch, plan, groups, 0, "--trace", *flags)[1]
        share, _, whole, beyond = learned(bundles, "hub")
        print(f"  {'sealed' if flags else 'plain'}: the hub knows {share}% of all free time, "
              f"more than the schedule of {beyond} people, and {whole} whole calendars")
        share, met, whole, _ = (mean(column) for column in zip(*(learned(bundles, name) for name in groups)))
        print(f"    a person knows {share:.0f}% of the free time of the {met:.1f} people whom they meet, and {whole:.2f} whole calendars")
