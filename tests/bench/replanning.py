"""Re-planning with `market`, side by side with the last release that negotiated every meeting again."""
import json
import random
import resource
from statistics import mean

import shapes
from harness import BIN, SHARED, read_json, run
from measure import deployed
from release import built

RELEASE = "d972443"
FLAGS = "--strategy", "market", "--now", "2027-03-01"


def cpu_of(*command):
    """What it printed, and the seconds of CPU that it took."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    printed = run(*command).stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return printed, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def planned(programs, plan, *flags):
    printed, seconds = cpu_of(programs / "launcher", "--instance", plan, *FLAGS, "--in-process", "--json", *flags)
    return {**json.loads(printed), "cpu": seconds}


def saved(path, content):
    path.write_text(json.dumps(content))
    return path


def net_score(result):
    return result["welfare"] - result["discomfort"]


def count(result, kind):
    return sum(change["change"] == kind for change in result["changes"])


def with_one_more(plan):
    more = plan.with_name("more.yaml")
    more.write_text(plan.read_text() + "- {title: new, length: 60, attendees: [p1, p2, p3]}\n")
    return more


def by_size(scratch, sides):
    for people in (100, 1000, 3000):
        plan = shapes.team_plan(scratch / "plan.yaml", people, people, weeks=1)
        first = run(BIN / "launcher", "--instance", plan, "--now", "2027-03-01", "--strategy", "greedy", "--json").stdout
        previous = "--previous", saved(scratch / "first.json", json.loads(first))
        for name, source in (("nothing changed", plan), ("one added", with_one_more(plan))):
            old, new = (planned(programs, source, *previous) for programs in sides)
            print(f"  {people:5,} people, {name}: {new['rounds']} rounds and {new['messages']:,} messages against {old['rounds']} and {old['messages']:,}; "
                  f"{old['cpu'] / new['cpu']:.1f} x less CPU ({new['cpu']:.2f} s), files included")
        if people == 1000:
            in_memory(plan, previous[1], sides[0], old["cpu"])


def in_memory(plan, previous, release, its_seconds):
    """The release has no team in memory, so what it takes to read and check the plan and its schedule is taken off its time."""
    its_seconds -= cpu_of(release / "launcher", "check", "--instance", plan, "--schedule", previous)[1]
    seconds = float(run(BIN.parent / "tests/replan_in_memory", with_one_more(plan), previous, "2027-03-01").stdout.split()[0])
    print(f"         the same with the team in memory: {its_seconds / seconds:.0f} x less CPU ({seconds * 1000:.0f} ms against {its_seconds:.1f} s)")


def on_hosts(scratch, sides):
    plan = shapes.team_plan(scratch / "plan.yaml", 16, 40)
    previous = saved(scratch / "first.json", planned(BIN, plan))
    old, new = (deployed(scratch, with_one_more(plan), 0.02, *FLAGS, "--previous", previous, programs=programs) for programs in sides)
    print(f"  one added on three hosts, 20 ms apart: {old[0] / new[0]:.1f} x faster; {new[0]:.2f} s and {new[1]['rounds']} rounds "
          f"against {old[0]:.1f} s and {old[1]['rounds']}")


def team(draw, people, meetings, hours):
    names = [f"p{nth}" for nth in range(people)]
    return {"id": "team", "from": "2027-03-22", "to": "2027-03-26", "zone": "UTC", "hours": hours,
            "people": [{"name": name, "prefers": [f"{9 + nth % 4}:00-{12 + nth % 4}:00"]} for nth, name in enumerate(names)],
            "meetings": [{"id": f"m{nth}", "title": f"m{nth}", "length": draw.choice([30, 60, 60, 90]), "attendees": draw.sample(names, draw.randint(2, 4))}
                         for nth in range(meetings)]}


def making_way(scratch, sides):
    """A meeting is added to a crowded week. It counts if it has no free start."""
    results = [[], []]
    for seed in range(24):
        draw = random.Random(seed)
        plan = team(draw, 10, 36, "Mon-Fri 09:00-13:00")
        previous = "--previous", saved(scratch / "first.json", planned(BIN, saved(scratch / "plan.yaml", plan)))
        plan["meetings"].append({"title": "new", "length": 90, "attendees": draw.sample([person["name"] for person in plan["people"]], 5)})
        pair = [planned(programs, saved(scratch / "plan.yaml", plan), *previous) for programs in sides]
        if count(pair[1], "moved") > 0 or pair[1]["meetings"][-1]["start"] is None:
            for own, result in zip(results, pair):
                own.append(result)
    for name, own in zip(("the release", "now"), results):
        placed = [result for result in own if result["meetings"][-1]["start"] is not None]
        rounds = sorted(result["rounds"] for result in placed)
        print(f"  others must move, {name}: {len(placed)} of {len(own)} placed, with {mean(count(result, 'moved') for result in placed):.1f} moves and "
              f"{sum(count(result, 'cancelled') for result in own)} cancelled in all; {rounds[len(rounds) // 2]} rounds (median), "
              f"at most 60 in {sum(one <= 60 for one in rounds)} cases, and at most {rounds[-1]}")


def one_at_a_time(scratch):
    for name, last_day in (("two weeks", "2027-04-02"), ("one week", "2027-03-26")):
        shares, moved = [], []
        for seed in range(3):
            plan = {**team(random.Random(seed), 16, 96, "Mon-Fri 09:00-17:00"), "to": last_day, "moves": "freely"}
            at_once = net_score(planned(BIN, saved(scratch / "plan.yaml", plan)))
            previous = []
            for size in range(1, 97):
                result = planned(BIN, saved(scratch / "plan.yaml", {**plan, "meetings": plan["meetings"][:size]}), *previous)
                previous = ["--previous", saved(scratch / "so-far.json", result)]
            tidied = [planned(BIN, scratch / "plan.yaml", *previous, "--tidy", *cost) for cost in ([], ["--move-cost", 0.01])]
            shares.append([net_score(one) / at_once for one in (read_json(previous[1]), *tidied)])
            moved.append([count(one, "moved") for one in tidied])
        (before, usual, cheap), (few, many) = (map(mean, zip(*figures)) for figures in (shares, moved))
        print(f"  96 meetings of 16 people in {name}, one at a time: {before:.1%} of the net score of planning them at once; "
              f"tidied {usual:.1%}, with {few:.0f} moved; at a cost of 0.01 {cheap:.1%}, with {many:.0f} moved")


def from_nothing(scratch, sides):
    def small(meetings, seed):
        return saved(scratch / f"{meetings}-{seed}.yaml", team(random.Random(seed), 4 + meetings // 6, meetings, "Mon-Fri 09:00-13:00"))
    runs = {f"{meetings} meetings": [[small(meetings, seed)] for seed in range(10)] for meetings in (6, 12, 24, 36)}
    if SHARED.is_dir():
        runs["a team's fortnight"] = [[SHARED / "weeks/team.yaml", "--seed", seed] for seed in range(1, 11)]
    for name, plans in runs.items():
        old, new = ([planned(programs, *plan) for plan in plans] for programs in sides)
        print(f"  {name} from nothing: {mean(result['rounds'] for result in new):.0f} rounds "
              f"against {mean(result['rounds'] for result in old):.0f}, for {sum(map(net_score, new)) / sum(map(net_score, old)):.2%} of the net score")


def replanning(options):
    """Re-plans against the release before open meetings, one run each."""
    scratch, sides = options.scratch, (built(RELEASE), BIN)
    by_size(scratch, sides)
    on_hosts(scratch, sides)
    making_way(scratch, sides)
    one_at_a_time(scratch)
    from_nothing(scratch, sides)
