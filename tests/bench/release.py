"""`market` now, side by side with the first release."""
import json
from statistics import mean

import shapes
from harness import BIN, BUILD, ROOT, generate, run
from measure import deployed, sample

RELEASE = "e754c02"
MARKET = ("--strategy", "market")


def built(release=RELEASE):
    """The folder with a release's programs. It is built from this repository's history, once."""
    source = BUILD / f"release-{release}"
    if not (source / "build/bin/launcher").exists():
        source.mkdir(exist_ok=True)
        run("git", "-C", ROOT, "archive", "--output", source / "source.tar", release)
        run("tar", "-xf", source / "source.tar", "-C", source)
        run(source / "deploy/build.sh")
    return source / "build/bin"


def left_out(schedule):
    return sum(meeting["start"] is None for meeting in schedule["meetings"])


def timed_row(name, sides, instance, *flags):
    """Returns the seconds that it takes now."""
    old, new = (sample(instance, *MARKET, *flags, memory=True, programs=programs) for programs in sides)
    print(f"  {name}: {new.seconds / old.seconds:.2f} x the time; " + " against ".join(
        f"{one.seconds:.2f} s, {sum(one.peaks):.0f} MB, {one.schedule['rounds']} rounds, {left_out(one.schedule)} left out" for one in (new, old)))
    return new.seconds


def solved(programs, instance, seed, *flags):
    return json.loads(run(programs / "launcher", "--instance", instance, *MARKET, "--in-process", "--json", "--seed", seed, *flags).stdout)


def rounds_row(scratch, sides):
    ratios, rounds = [], [[], []]
    for people, meetings in shapes.OFFICES:
        office = generate(scratch / "rounds.json", people, meetings)
        runs = [[solved(programs, office, seed) for seed in range(1, 6)] for programs in sides]
        old, new = (mean(result["welfare"] for result in results) for results in runs)
        ratios.append(new / old)
        for counts, results in zip(rounds, runs):
            counts += [result["rounds"] for result in results]
    print(f"  eight offices: {mean(rounds[1]):.0f} rounds against {mean(rounds[0]):.0f}, for {mean(ratios):.2%} of the welfare")


def tight_row(scratch, sides):
    """A problem counts as solvable if a long run places all."""
    missed = [[], []]
    for seed in range(100, 124):
        problem = shapes.travelling(scratch / "tight.json", *[(9, 20), (13, 40), (13, 30), (17, 40)][seed % 4], 5, 2, seed)
        if left_out(solved(BIN, problem, 99, "--effort", 10)) == 0:
            for counts, programs in zip(missed, sides):
                counts += [left_out(solved(programs, problem, own)) for own in range(1, 6)]
    print(f"  {len(missed[0]) // 5} tight problems with travel: {mean(missed[1]):.2f} left out a run against {mean(missed[0]):.2f}")


def against_release(options):
    """market against the first release, one run each. The release knows no wishes, so it has less to do on plans."""
    scratch, sides = options.scratch, (options.release or built(), BIN)
    timed_row("a plan of 12 people and 46 meetings", sides, shapes.team_plan(scratch / "plan.yaml", 12, 46))
    timed_row("the office, a process for each agent", sides, options.instance)
    rounds_row(scratch, sides)
    office = generate(scratch / "distance.json", 30, 50)
    old, new = (deployed(scratch, office, 0.02, *MARKET, programs=programs)[0] for programs in sides)
    print(f"  30 people and 50 meetings, 20 ms each way: {new / old:.2f} x the time; {new:.1f} s against {old:.1f} s")
    bare = timed_row("200 people and 400 meetings", sides, shapes.team_plan(scratch / "plan.yaml", 200, 400))
    roomed = timed_row("the same with 20 rooms", sides, shapes.team_plan(scratch / "plan.yaml", 200, 400, rooms=20))
    print(f"  the rooms make it {roomed / bare:.2f} x as long")
    timed_row("500 people, 1,000 meetings, four weeks, 40 rooms", sides, shapes.team_plan(scratch / "plan.yaml", 500, 1000, weeks=4, rooms=40))
    timed_row("200 meetings in five rooms, many guests", sides, shapes.crowded_rooms(scratch / "rooms.json", 200, 3), "--processes", 2)
    tight_row(scratch, sides)
    timed_row("10,000 people and meetings", sides, generate(scratch / "10000.json", 10_000, 10_000))
