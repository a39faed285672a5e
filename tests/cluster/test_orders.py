"""Meetings that follow one another."""
import json
from datetime import datetime, timedelta

from harness import launcher, main, read_json, schedule, write_json
from plans import WEEK, PlanCase, events_in, row

FORTNIGHT = {"to": "2027-02-12"}
ROWS = [row("Retro", "Cy", after="review", max_gap="0"), row("Review", "Ann", "Bo", after="Planning", min_gap="7d"), row("Planning", "Ann", length="45m")]


def times(result, key="begins"):
    return {entry["id"]: datetime.fromisoformat(entry[key]) for entry in result["meetings"] if key in entry}


class Orders(PlanCase):
    def assert_in_order(self, result):
        begins, ends = times(result), times(result, "ends")
        self.assertGreaterEqual(begins["Review"] - ends["Planning"], timedelta(days=7))
        self.assertEqual(begins["Retro"], ends["Review"])

    def test_every_placement_and_a_converted_plan_give_one_schedule(self):
        self.write_plan(ROWS, **FORTNIGHT)
        result = self.solve()
        self.assert_in_order(result)
        launcher("convert", "--instance", self.instance, "--output", self.dir / "plan.json")
        for path, flags in ((self.instance, ()), (self.instance, ("--processes", 2)), (self.dir / "plan.json", ("--in-process",))):
            self.assertEqual(times(schedule(path, *flags)), times(result))
        self.deploy(hosts=self.hosts_file(east="people: [Bo], meetings: [Review]"))
        self.finish(*map(self.boot, ("hub", "east", "west")))
        self.assertEqual(times(self.result()), times(result))
        self.assertEqual([order["id"] for order in read_json(self.bundles / "east/agents.json")["orders"]][-1], "Review after Planning")
        self.assertEqual([event["description"] for event in events_in(self.bundles / "east/out/agendas/Bo.ics")], ["With Ann and Bo\n\nAfter Planning"])

    def test_results_explain_and_check_know_the_order(self):
        self.write_plan(ROWS, **FORTNIGHT)
        result = self.solve("--trace")
        self.assertIn("Ann and Bo; after Planning", self.said)
        self.assertRegex((self.out / "schedule.csv").read_text(), r'reason,after\n.*,""\n"Review",.*,"Planning"\n')
        self.assertIn('It must come at least 7 days 15 minutes after "Planning".', launcher("explain", self.out, "Review").stdout)
        self.assertNotIn("Feb 2027 09:00 works", launcher("explain", self.out, "Review").stdout)
        self.assertIn("Review after Planning", launcher("trace", self.out, "--type", "confirm").stdout)
        result["meetings"][0]["start"] += 1
        said = launcher("check", "--instance", self.instance, "--schedule", write_json(self.dir / "edited.json", result), status=1)
        self.assertIn('"Retro": it must come right after "Review"', said.stdout + said.stderr)

    def test_a_gap_counts_from_the_real_end(self):
        self.write_plan([row("A", "Ann", length="40m"), row("B", "Bo", after="A", min_gap="20m", max_gap="1h")])
        self.assertEqual(json.loads(launcher("convert", "--instance", self.instance, "--output", "-").stdout)["orders"],
                         [{"earlier": "A", "later": "B", "max_gap": 1}])

    def test_a_replan_moves_the_later_meeting_only_if_it_must(self):
        rows = [row("A", "Ann"), row("B", "Bo", after="A", min_gap="1d"), row("C", "Cy", after="A", earliest="2027-02-05")]
        for strategy in ("market", "alma", "exact", "greedy"):
            self.write_plan(rows)
            self.solve()
            self.write_plan(rows, [{"name": "Ann", "away": "2027-02-01"}, "Bo", "Cy"])
            changes = self.replan("--strategy", strategy)["changes"]
            self.assertEqual([(change["id"], change["change"]) for change in changes], [("A", "moved"), ("B", "moved")], strategy)
            self.assertEqual(changes[1]["why"], 'it must come at least 24 hours after "A"')

    def test_a_meeting_still_follows_one_that_was_held_before_the_plans_dates(self):
        self.write_plan(ROWS[2:], **FORTNIGHT)
        held = times(self.solve(), "ends")["Planning"]
        self.write_plan([row("Review", "Bo", after="Planning", min_gap="9d"), ROWS[2]], **{"from": "2027-02-08"}, **FORTNIGHT)
        self.assertGreaterEqual(times(self.replan("--now", "2027-02-07"))["Review"] - held, timedelta(days=9))

    def test_an_order_that_the_past_has_broken_gets_a_notice(self):
        self.write_plan([row("A", "Ann")])
        self.solve()
        self.write_plan([row("A", "Ann", after="Prep"), row("Prep", "Bo")])
        self.replan("--now", "2027-02-02 08:00")
        self.assertIn('"A" has begun, so "Prep" can no longer come before it', self.said)
        self.assertNotIn("after Prep", self.said)

    def test_neither_a_wish_nor_a_lesser_meeting_costs_a_follower_its_place(self):
        (self.dir / "ann.ics").write_text("BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART:20270201T080000Z\nDURATION:PT6H\nEND:VEVENT\nEND:VCALENDAR\n")
        self.write_plan([row("A", "Ann"), row("B", "Bo", after="A")], [{"name": "Ann", "calendar": "ann.ics"}, "Bo"], to="2027-02-01")
        self.assertEqual(times(self.solve()).keys(), {"A", "B"})
        for claim in ({"priority": "must"}, {"pinned": "2027-02-01 12:00"}):
            self.write_plan([row("A", "Ann", priority="low"), row("B", "Bo", after="A", **claim), row("X", "Ann", length="8h", priority="high")],
                            to="2027-02-01")
            self.assertEqual(times(self.solve()).keys(), {"A", "B"})

    def test_a_long_course_is_placed_whole(self):
        self.write_plan([row(f"Lesson {i}", "Ann", "Bo", after=[f"Lesson {i - 1}"] if i else []) for i in range(40)], to="2027-02-26")
        self.assertEqual(len(times(self.solve())), 40)

    def test_a_reason_names_the_order(self):
        self.write_plan([row("A", "Ann", pinned="2027-02-03 10:00"), row("B", "Bo", after="A"), row("C", "Cy", after="B")],
                        ["Ann", {"name": "Bo", "hours": "Mon-Tue 9-17"}, "Cy"])
        self.assertEqual([entry.get("reason") for entry in self.solve()["meetings"]],
                         [None, 'it must come after "A", which begins on Wed 3 Feb 2027 10:00; '
                          "that leaves it no start within its own and its attendees' times",
                          'it follows "B", which has no place'])

    def test_mistakes_come_with_their_line_and_cure(self):
        self.instance.write_text(json.dumps({**WEEK, "people": ["Ann"], "meetings": "meetings.csv"}))
        lines = [("A,1h,Ann,C,,,", '2: these meetings wait for each other: .*Take one of them out'), ("B,1h,Ann,A,,,", ""), ("C,1h,Ann,B,,,", ""),
                 ("Twin,1h,Ann,,,,", ""), ("Twin,20m,Ann,,,,second", ""), ("D,1h,Ann,Twin,,,", '7: 2 meetings are called "Twin".*Give one an `id`'),
                 ("E,1h,Ann,secnd,,,", '8: unknown meeting "secnd". Did you mean "second"'), ("F,1h,Ann,second,6d,,", "9: .*does not fit into their dates"),
                 ("G,1h,Ann,second,2h,1h,", "10: `max_gap` is below"), ("H,1h,Ann,second,,5m,", "11: no slot begins within that gap"),
                 ("I,1h,Ann,,1h,,", "12: .*Name that one under `after`"), ("J,1h,Ann,second,7,,", '13: "7" has no unit')]
        (self.dir / "meetings.csv").write_text("\n".join(["Title,Length,Attendees,After,Min gap,Max gap,Id", *(line for line, _ in lines)]))
        said = launcher("--instance", self.instance, status=2).stderr
        problems = [problem for _, problem in lines if problem]
        self.assertIn(f"{len(problems)} problems", said)
        for problem in problems:
            self.assertRegex(said, "meetings.csv:" + problem.replace("2: these", "[234]: these"))

    def test_the_longest_gap_binds_the_first_occurrence_that_takes_place(self):
        for hours, days in (("Thu", []), ("Mon", [8, 15]), ("Fri", [5, 12, 19])):
            follow_up = row("Follow-up", "Ann", repeat="weekly", hours=hours, after="Launch", max_gap="4d")
            self.write_plan([row("Launch", "Ann", pinned="2027-02-05 10:00"), follow_up], to="2027-02-19")
            result = self.solve(out=self.dir / hours)
            self.assertEqual([start.day for name, start in times(result).items() if name != "Launch"], days, hours)
            self.assertIn("Launch", result["meetings"][-1].get("reason", "no reason") if not days else self.said)

    def test_a_series_after_another_meets_only_in_the_periods_in_which_that_one_does(self):
        def days(rows, **dates):
            self.write_plan(rows, **{"to": "2027-03-12", **dates})
            found = times(self.solve(out=self.dir / str(len(list(self.dir.iterdir())))))
            self.assertNotIn("no place", self.said)
            return [[f"{start:%m-%d}" for name, start in found.items() if name.startswith(title)] for title in ("Review", "Retro")]
        review = row("Review", "Ann", repeat="every 2 weeks", hours="Tue")
        retro = row("Retro", "Ann", repeat="every 2 weeks", hours="Thu", after="Review")
        since = {"earliest": "2027-02-01"}  # So the plan begins in the middle of a period, after its last Tuesday.
        reviews, retros = days([{**review, **since}, {**retro, **since}], **{"from": "2027-02-10"})
        self.assertEqual((len(reviews), [first < second for first, second in zip(reviews, retros, strict=True)]), (2, [True, True]))
        self.assertIn(days([{**review, "earliest": "2027-02-15", "latest": "2027-02-26"}, retro]),
                      ([["02-16"], ["02-18"]], [["02-16"], ["02-25"]], [["02-23"], ["02-25"]]))

    def test_a_meeting_waits_with_the_one_that_it_follows(self):
        self.write_plan([row("A", "Ann", earliest="2027-03-01"), row("B", "Bo", after="A")], **{"from": "today", "to": "+2 weeks"})
        self.assertEqual(times(self.solve("--now", "2027-02-01")), {})
        self.assertEqual(list(times(self.replan("--now", "2027-02-22"))), ["A", "B"])


if __name__ == "__main__":
    main()
