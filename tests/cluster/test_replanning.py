"""A re-plan negotiates only what has changed, and no meeting moves without a cause."""
import random
import re
import shutil
from datetime import date, timedelta

from harness import SHARED, launcher, main, needs_shared, seeds
from mixed_plans import PRIORITIES, MixedPlan
from plans import PlanCase, row

NOW = "--now", "2027-01-25"
STRATEGIES = [["market"], ["alma", "--gamma", 4], ["alma-learning", "--iterations", 3], ["distributed-greedy"], ["msrac"], ["dsa"],
              ["greedy"], ["anneal"], ["exact"], ["market", "--sealed"], ["alma", "--gamma", 4, "--sealed"], ["market", "--privacy", "hide-busy"]]


def places(schedule):
    return {one["id"]: (one["start"], one.get("room"), one.get("absent"), one.get("chosen")) for one in schedule["meetings"]}


class Replanning(PlanCase):
    def replan(self, rows, *flags, **more):
        self.write_plan(rows, **more)
        return self.solve(*NOW, *(["--previous", self.out] if self.out.exists() else []), *flags)

    def changes(self, rows, *flags, **more):
        self.schedule = self.replan(rows, *flags, **more)
        return {change["id"]: (change["change"], change["to"][:3] + change["to"][-6:]) for change in self.schedule.get("changes", [])}

    def test_a_second_run_changes_nothing_and_every_move_has_a_cause(self):
        self.moves = 0
        for seed in seeds(3 * len(STRATEGIES)):
            with self.subTest(seed=seed):
                self.live_through_edits(seed, ["--strategy", *STRATEGIES[seed % len(STRATEGIES)]])
        self.assertGreater(self.moves, 10)

    def live_through_edits(self, seed, flags):
        plan = MixedPlan(random.Random(seed))
        self.out = self.dir / f"out{seed}"
        for _ in range(5):
            first = self.replan(plan.rows, *flags, people=plan.people, **plan.top)
            for change in first.get("changes", []):
                self.check_cause(change, {one["id"]: one for one in plan.rows}, first["changes"])
            second = self.solve(*NOW, "--previous", self.out, *flags, "--seed", 2)
            self.assertEqual((second["changes"], second["messages"], places(second)), ([], 0, places(first)))
            self.assertEqual((second.get("series"), second["invitations"]), (first.get("series"), first["invitations"]))
            plan.edit()

    def test_the_same_holds_on_hosts(self):
        for seed in seeds(4):
            with self.subTest(seed=seed):
                self.live_on_hosts(seed, ["--strategy", *[["market"], ["alma", "--gamma", 4]][seed % 2], *["--sealed"][:seed // 2 % 2]])

    def live_on_hosts(self, seed, flags):
        def run_hosts():
            self.finish(*(self.boot(host, *NOW, "--timeout", 10) for host in ("hub", "east", "west")))
            return self.result()
        plan = MixedPlan(random.Random(seed))
        self.bundles = self.dir / f"bundles{seed}"
        hosts = self.hosts_file(east=f"people: {plan.names[::2]}", west=f"people: {plan.names[1::2]}")
        for edits in range(4):
            self.write_plan(plan.rows, people=plan.people, **plan.top)
            self.deploy(*NOW, *flags, *(["--force", "--previous", self.bundles / "hub/out"] if edits else []), hosts=hosts)
            first = run_hosts()
            launcher("check", "--instance", self.instance, "--schedule", self.bundles / "hub/out/schedule.json", *NOW)
            second = run_hosts()
            self.assertEqual((second["changes"], second["messages"], places(second)), ([], 0, places(first)))
            self.assertEqual((second.get("series"), second["invitations"]), (first.get("series"), first["invitations"]))
            plan.edit()

    def check_cause(self, change, rows, changes):
        def row_of(meeting):
            return rows[re.match(r"M\d+", meeting).group()]

        def priority(meeting):
            return PRIORITIES.index(row_of(meeting).get("priority", "normal"))
        if change["change"] not in ("moved", "cancelled", "reassigned"):
            return
        self.moves += 1
        self.assertNotIn("though its old place is free", change["why"], change)
        if change["change"] == "moved" and change["why"].startswith("it makes way") and "repeat" not in row_of(change["id"]):
            rivals = re.findall(r'"(M[^"]*)"', change["why"])
            arrived = [rival for rival in rivals if any(other["id"] == rival and other["change"] in ("added", "moved") for other in changes)]
            if arrived == rivals:
                self.assertTrue(any(priority(rival) >= priority(change["id"]) or "pinned" in row_of(rival) for rival in rivals), change)
                self.assertNotEqual(row_of(change["id"]).get("moves"), "never", change)

    def test_a_new_meeting_takes_a_few_rounds_among_its_own_people(self):
        rows = [row(f"Talk {number}", "Bo", "Cy") for number in range(10)] + [row("Leads", "Ann", "Bo", repeat="weekly")]
        self.replan(rows)
        self.assertEqual(list(self.changes(rows + [row("New", "Ann")], "--trace")), ["New"])
        self.assertLessEqual(self.schedule["rounds"], 6)
        self.assertEqual(set(re.findall("Ann|Bo|Cy|Talk|Leads|New", launcher("trace", self.out).stdout)), {"Ann", "New"})

    def test_a_meeting_that_must_move_goes_to_the_next_free_start(self):
        talk = row("Talk", "Ann", "Bo")
        self.replan([{**talk, "pinned": "2027-02-04 10:00"}])
        self.assertEqual(self.changes([talk]), {})
        self.assertEqual(self.changes([talk, row("Visit", "Bo", pinned="2027-02-04 10:00")])["Talk"], ("moved", "Thu 11:00"))
        self.assertLessEqual(self.schedule["rounds"], 60)

    def test_only_a_priority_at_least_its_own_moves_a_meeting(self):
        for keys, moves in (({"priority": "low"}, True), ({}, True), ({"priority": "high"}, False), ({"moves": "never"}, False)):
            with self.subTest(keys):
                self.out = self.dir / str(keys)
                old = row("Old", "Ann", hours=["Mon 9-10", "Fri 9-10"], **keys)
                self.replan([old])
                self.assertEqual(self.changes([old, row("New", "Ann", hours="Mon 9-10")]),
                                 {"Old": ("moved", "Fri 09:00"), "New": ("added", "Mon 09:00")} if moves else {})

    def test_a_meeting_that_moves_keeps_its_room(self):
        rooms = [{"name": "Small", "capacity": 2}, {"name": "Large", "capacity": 9}]
        self.replan([row("Talk", "Ann", "Bo", rooms="Large", pinned="2027-02-04 10:00")], rooms=rooms)
        self.replan([row("Talk", "Ann", "Bo", rooms="any")], rooms=rooms)
        self.changes([row("Talk", "Ann", "Bo", rooms="any"), row("Visit", "Bo", pinned="2027-02-04 10:00")], rooms=rooms)
        self.assertEqual(self.schedule["changes"][0]["to"], "Thu 4 Feb 2027 11:00 in Large")

    def test_a_series_whose_time_a_pinned_series_takes_gets_a_new_one(self):
        leads = row("Leads", "Ann", "Bo", repeat="weekly", hours="Fri 9-11")
        self.replan([{**leads, "pinned": "2027-02-05 09:00"}], to="2027-02-26")
        self.replan([leads], to="2027-02-26")
        result = self.replan([leads, row("Board", "Ann", repeat="weekly", pinned="2027-02-05 09:00")], to="2027-02-26")
        self.assertEqual([(one["begins"][11:16], one.get("reason")) for one in result["meetings"][:4]], [("09:00", None)] * 4)

    def test_the_reason_names_a_meeting_that_never_moves(self):
        old = row("Old", "Ann", hours=["Mon 9-10", "Fri 9-10"], moves="never")
        self.replan([old])
        self.assertIn('"Old" has `moves: never`', self.replan([old, row("New", "Ann", pinned="2027-02-01 09:00")])["meetings"][1]["reason"])
        self.assertNotIn("--seed", self.said)

    def test_a_chain_of_meetings_makes_way(self):
        rows = [row("A", "Ann", hours=["Mon 9-10", "Tue 9-10"]), row("B", "Ann", hours=["Tue 9-10", "Wed 9-10"])]
        self.replan(rows)
        self.assertEqual(self.changes(rows + [row("New", "Ann", hours="Mon 9-10")]),
                         {"New": ("added", "Mon 09:00"), "A": ("moved", "Tue 09:00"), "B": ("moved", "Wed 09:00")})

    def test_of_two_that_now_clash_the_edited_one_moves(self):
        first, second = row("First", "Ann", pinned="2027-02-01 09:00"), row("Second", "Bo", pinned="2027-02-01 09:00")
        self.replan([first, second])
        self.replan([row("First", "Ann"), row("Second", "Bo")])
        self.assertEqual(list(self.changes([row("First", "Ann", "Bo"), row("Second", "Bo")])), ["First"])

    def test_one_that_was_left_out_takes_a_start_that_has_become_free(self):
        rows = [row("Kept", "Ann", hours="Mon 9-10", priority="high"), row("Out", "Ann", hours="Mon 9-10")]
        self.replan(rows)
        self.assertEqual(self.changes(rows[1:])["Out"], ("added", "Mon 09:00"))

    def test_tidying_moves_only_meetings_that_move_freely(self):
        rows = [row("Free", "Ann", "Bo", moves="freely"), row("Usual", "Ann", "Cy")]
        people = [{"name": name, "avoids": ["Fri"]} for name in ("Ann", "Bo", "Cy")]
        self.replan([{**one, "earliest": "2027-02-05"} for one in rows], people=people)
        self.assertEqual(self.changes(rows, people=people), {})
        self.assertEqual(self.changes(rows, "--tidy", "--move-cost", 50, people=people), {})
        self.assertEqual(list(self.changes(rows, "--tidy", people=people)), ["Free"])
        self.assertEqual(self.schedule["changes"][0]["why"], "that makes for better days")
        self.assertEqual(list(self.changes(rows, "--tidy", people=people, moves="freely")), ["Usual"])

    def test_tidying_moves_at_most_a_quarter_unless_the_cost_is_given(self):
        people = [{"name": f"P{nth}", "avoids": ["Fri"], "prefers": ["Mon"] * (nth < 5)} for nth in range(24)]
        rows = [row(f"Talk {nth}", f"P{nth}", moves="freely") for nth in range(24)]
        self.replan([{**one, "earliest": "2027-02-05"} for one in rows], people=people)
        self.assertEqual(list(self.changes(rows, "--tidy", people=people)), [f"Talk {nth}" for nth in range(5)])
        self.assertEqual(len(self.changes(rows, "--tidy", "--move-cost", 0.1, people=people)), 19)

    def test_a_meeting_that_never_moves_stays_under_any_cost(self):
        people = [{"name": "Ann", "avoids": ["Fri"]}]
        self.replan([row("Talk", "Ann", earliest="2027-02-05")], people=people)
        self.assertEqual(self.changes([row("Talk", "Ann", moves="never")], "--move-cost", 0, people=people), {})

    def test_a_wrong_value_of_moves_names_the_right_ones(self):
        self.write_plan([row("Talk", "Ann", moves="nevr")])
        self.assertRegex(launcher("--instance", self.instance, status=2).stderr, r'plan.yaml:1: "nevr" is not one of never, if needed, freely')


@needs_shared
class KnownFaults(PlanCase):
    def run_on(self, plan, now, *flags):
        self.instance = plan
        return self.solve("--now", now, *(["--previous", self.out] if self.out.exists() else []), *flags)

    def test_a_second_run_changes_nothing(self):
        for name, now in (("alma-cancels/plan", "2027-01-01"), ("crowded-1", "2027-02-20"), ("crowded-2", "2027-02-20")):
            self.out = self.dir / name.replace("/", "-")
            self.run_on(SHARED / f"faults/{name}.yaml", now)
            self.assertEqual(self.run_on(SHARED / f"faults/{name}.yaml", now)["changes"], [], name)

    def test_a_rolling_plan_only_gains_meetings(self):
        for day in range(24):
            changes = self.run_on(SHARED / "faults/rolling.yaml", date(2027, 3, 1) + timedelta(days=day)).get("changes", [])
            self.assertEqual([change for change in changes if change["change"] != "added"], [], day)

    def test_a_late_family_of_low_priority_moves_nobody(self):
        school = shutil.copytree(SHARED / "faults/school", self.dir / "school")
        self.run_on(school / "evening.yaml", "2027-03-01")
        shutil.copy(school / "people-late.csv", school / "people.csv")
        heading, *talks = (school / "talks-late.csv").read_text().splitlines()
        (school / "talks.csv").write_text("\n".join([f"{heading},priority", *(talk + (",low" if "Spaet" in talk else ",") for talk in talks)]))
        self.assertEqual({change["change"] for change in self.run_on(school / "evening.yaml", "2027-03-01")["changes"]}, {"added"})


if __name__ == "__main__":
    main()
