"""People's rules and wishes for their days, and priorities, as a plan states them."""
import csv
import json
from collections import Counter

from deployments import ADDRESSES
from harness import launcher, main, read_json, schedule, write_json
from plans import WEEK, PlanCase, row

STRATEGIES = ("market", "alma", "alma-learning", "msrac", "distributed-greedy", "greedy", "exact", "dsa", "anneal")


def times(result):
    """In UTC, as "01T09:00", by title."""
    return {entry["id"]: entry.get("begins", "")[8:16] for entry in result["meetings"]}


def calendar(*events):
    body = "".join(f"BEGIN:VEVENT\nDTSTART:202702{start}00Z\nDURATION:{length}\nEND:VEVENT\n" for start, length in events)
    return f"BEGIN:VCALENDAR\n{body}END:VCALENDAR"


class Days(PlanCase):
    def write_plan(self, rows, people=("Ann", "Bo"), **more):
        super().write_plan(rows, people, **{"zone": "UTC", **more})

    def converted(self, status=0):
        done = launcher("convert", "--instance", self.instance, "--output", "-", status=status)
        return json.loads(done.stdout) if status == 0 else done.stderr

    def test_a_shareable_report_does_not_replay_what_a_start_does_to_somebodys_day(self):
        self.write_plan([row(f"Topic {i}", "Ann", "Bo") for i in range(4)])
        for flags, shown in (((), False), (("--report-calendars",), True)):
            self.solve("--trace", *flags)
            page = (self.out / "report.html").read_text()
            self.assertIn('"collision"', page)
            for field in ("day_costs=", "days=["):
                self.assertEqual(field in page, shown, field)

    def test_a_replan_under_new_rules_moves_only_what_it_must(self):
        rows = [row(priority, "Ann", "Bo", priority=priority, latest="2027-02-01") for priority in ("low", "normal", "high")]
        rows.append(row("later", "Ann", "Bo", priority="high"))
        for strategy in ("market", "alma", "greedy", "exact"):
            self.write_plan(rows)
            before = times(self.solve("--strategy", "market"))
            self.write_plan(rows, [{"name": "Ann", "away": "2027-02-02 to 2027-02-04"}, "Bo"])
            after = self.solve("--strategy", strategy, "--previous", self.out, out=self.dir / strategy)
            self.assertEqual([change["id"] for change in after["changes"]], ["later"], strategy)
            self.assertIn("on a day when Ann is away or not working", after["changes"][0]["why"])
            self.write_plan(rows, max_per_day="2h")
            after = self.solve("--strategy", strategy, "--previous", self.out, out=self.dir / f"{strategy}-limited")
            self.assertEqual(times(after), {**before, "low": ""}, strategy)

    def test_the_bound_knows_that_a_visitor_comes_in_at_least_once(self):
        parents = [{"name": f"Parent {i}", "visitor": True} for i in range(6)]
        rows = [row(f"{teacher} {i}", teacher, f"Parent {i}", length="10m") for i in range(6) for teacher in ("Ann", "Bo")]
        self.write_plan(rows, ["Ann", "Bo", *parents], slot="10m", hours="Mon-Tue 16:00-19:00")
        result = self.solve()
        self.assertLess(result["net_bound"] - (result["welfare"] - result["discomfort"]), 0.1 * result["welfare"])

    def test_a_wish_or_a_date_that_counts_for_nothing_gets_a_notice(self):
        for person, plan, notice in (({"hours": "Mon-Fri 9:00-13:30", "lunch": "30m in 12:00-14:00"}, {}, "never cover all of its window"),
                                     ({"away": "2026-02-02"}, {}, "2026-02-02 is a year away"),
                                     ({"hours": ["Mon 9-17", "2028-02-03 9-12"]}, {}, "2028-02-03 is a year away"),
                                     ({"visitor": True}, {"comfort": "off"}, "drops this `visitor`"),
                                     ({"away": ["2027-01-04", "none"], "lunch": "1h"}, {}, None)):
            self.write_plan([row("A", "Ann")], [{"name": "Ann", **person}], **plan)
            said = launcher("convert", "--instance", self.instance, "--output", "-").stderr
            self.assertIn(notice, said) if notice else self.assertEqual(said, "")

    def test_mistakes_in_a_sheet_of_people_name_their_column_and_cause(self):
        (self.dir / "people.csv").write_text("Name;Lunch;Away;Max per day\nAnn;30m in 14:00-12:00;soon;2,5\nBo;3h in 12:00-14:00;;\n")
        self.instance.write_text(json.dumps({**WEEK, "people": "people.csv", "meetings": [row("A", "Ann")]}))
        said = self.converted(status=2)
        for problem in ('2: .*ends before it begins.*under "Lunch"', '2: .*range as 2027-03-23 to 2027-03-26.*under "Away"',
                        '2: .*Write 2.5h.*under "Max per day"', "3: .*more time than its window has"):
            self.assertRegex(said, "people.csv:" + problem)
        (self.dir / "people.csv").write_text("Name;Away\nAnn;01.02.2027-03.02.2027\n")
        self.assertEqual(times(self.solve()), {"A": "04T10:00"})

    def test_a_reason_names_the_day_off_the_limit_or_the_other_pin(self):
        rows = [row("Away", "Ann", pinned="2027-02-02 10:00"), row("Long", "Bo", length="3h"),
                row("First", "Ann", pinned="2027-02-01 10:00", priority="high"), row("Second", "Ann", pinned="2027-02-01 10:30")]
        self.write_plan(rows, [{"name": "Ann", "away": "2027-02-02"}, {"name": "Bo", "max_per_day": "2h"}])
        self.assertEqual([entry.get("reason") for entry in self.solve()["meetings"]], [
            "it is pinned to Tue 2 Feb 2027 10:00, and that is on a day when Ann is away or not working",
            "it takes 3 hours, and the `max_per_day` of Bo is 2 hours", None,
            'it is pinned to Mon 1 Feb 2027 10:30, when "First" has Ann; that is pinned too, so move one of the pins'])

    def test_compare_counts_discomfort_where_there_is_any(self):
        self.write_plan([row(f"Topic {i}", "Ann", "Bo") for i in range(8)])
        launcher("compare", "--instance", self.instance, "--strategies", "alma,market", "--runs", 1, "--time-limit", 1, "--out", self.dir)
        alma, market = csv.DictReader((self.dir / "compare.csv").read_text().splitlines())
        self.assertGreater(float(alma["welfare"]), float(market["welfare"]))
        self.assertLess(float(alma["welfare less discomfort"]), float(market["welfare less discomfort"]))

    def test_meetings_spread_over_a_free_week_unless_comfort_is_off(self):
        rows = [row(f"Topic {i}", "Ann", "Bo") for i in range(8)]
        self.write_plan(rows)
        for strategy in ("market", "greedy"):
            self.assertEqual(sorted(Counter(time[:2] for time in times(self.solve("--strategy", strategy)).values()).values()), [1, 1, 2, 2, 2])
        self.assertRegex(self.said, r"Longest run +2 hours: Ann \(Mon 1 Feb 2027\) and 1 other\nNo lunch +nobody")
        self.assertNotIn("would do better", self.said)
        self.solve("--strategy", "alma")
        self.assertIn("market would do better", self.said)
        self.write_plan(rows, comfort="off")
        result = self.solve()
        self.assertEqual(({time[:2] for time in times(result).values()}, result["discomfort"]), ({"01"}, 0))

    def test_a_visitor_does_not_wait_and_comes_on_one_day(self):
        people = [{"name": "Parent", "visitor": True}, "T1", {"name": "T2", "hours": "Mon 19:00-20:00"}]
        self.write_plan([row("Maths", "Parent", "T1", length="10m"), row("Art", "Parent", "T2", length="10m")], people, slot="10m", hours="Mon 16-20")
        self.assertEqual(times(self.solve("--strategy", "exact")), {"Maths": "01T18:50", "Art": "01T19:00"})
        for seed in range(1, 6):
            self.assertIn(sorted(times(self.solve("--seed", seed)).values()), (["01T18:50", "01T19:00"], ["01T19:00", "01T19:10"]), seed)
        self.write_plan([row("A", "Guest", "Ann"), row("B", "Guest", "Bo")], [{"name": "Guest", "visitor": "yes"}, "Ann", {"name": "Bo", "hours": "Thu 9-17"}])
        self.assertEqual({time[:2] for time in times(self.solve()).values()}, {"04"})

    def test_priority_goes_before_size_and_a_pin_before_must(self):
        crowd = ["Ann", "Bo", "Cy", "Di", "Ev"]
        for rows, placed in [([row("Chat", *crowd), row("Urgent", "Ann", priority="high")], {"Urgent"}),
                             ([row(name, name, priority="high") for name in crowd] + [row("Board", *crowd, priority="must")], {"Board"}),
                             ([row(name, name, priority="must") for name in crowd] + [row("Fixed", *crowd, priority="low", pinned="2027-02-01 09:00")],
                              {"Fixed"})]:
            self.write_plan(rows, crowd, hours="Mon 9-10")
            for strategy in STRATEGIES:
                result = schedule(self.instance, "--in-process", "--strategy", strategy)
                self.assertEqual({title for title, time in times(result).items() if time}, placed, strategy)

    def test_a_wish_costs_no_meeting_its_place_and_explain_names_it(self):
        self.write_plan([row("Marathon", "Ann", "Bo", length="8h", priority="low")])
        self.assertEqual(times(self.solve()), {"Marathon": "01T09:00"})
        self.assertRegex(self.said, r"No lunch +2 people: Ann \(1 day\)")
        self.write_plan([row("Workshop", "Ann", length="3h", pinned="2027-02-01 09:00"), row("Talk", "Ann")], lunch="off")
        self.solve()
        self.assertRegex(launcher("explain", self.out, "Talk", "--all").stdout, r"12:00 \(worth .*\)\n  That would give Ann 4 hours in a row")

    def test_rules_hold_under_every_strategy_and_reasons_name_them(self):
        (self.dir / "ann.ics").write_text(calendar(("01T0900", "PT1H")))
        (self.dir / "people.csv").write_text('name,calendar,Max per day,buffer,away,hours\nAnn,ann.ics,2h,15m,"2027-02-02, 2027-02-04 to 2027-02-09"\n'
                                             "Bo,,,,,Mon-Fri 9-17; 2027-02-01 10:00-11:30\n")
        self.write_plan([row(title, "Ann", "Bo") for title in "AB"], ["people.csv"], away=["2027-02-03"])
        for strategy in STRATEGIES:
            result = self.solve("--strategy", strategy)
            self.assertEqual(sorted(times(result).values()), ["", "01T10:30"], strategy)
            launcher("check", "--instance", self.instance, "--schedule", self.out / "schedule.json")
        self.write_plan([row("Early", "Ann", latest="2027-02-01 11:00"), row("Long", "Ann", length="3h"), row("A", "Ann", priority="high"), row("B", "Ann")],
                        ["people.csv"], away="2027-02-03")
        reasons = [entry.get("reason", "") for entry in self.solve()["meetings"]]
        for reason, words in zip(reasons, ["would break the `buffer` of Ann", "it takes 3 hours, and the `max_per_day` of Ann is 2 hours", "",
                                           '"A" fills the `max_per_day` of Ann']):
            self.assertIn(words, reason)

    def test_a_rooms_hours_and_days_off(self):
        (self.dir / "attic.ics").write_text(calendar(("02T1400", "PT1H")))
        self.write_plan([row("A", "Ann", rooms="Attic")],
                        rooms=[{"name": "Attic", "capacity": 2, "hours": "14-16", "away": "2027-02-01", "calendar": "attic.ics"}],
                        comfort=False)
        self.assertEqual(times(self.solve()), {"A": "02T15:00"})

    def test_keys_become_slots_in_a_persons_own_zone(self):
        ann = {"name": "Ann", "zone": "Asia/Kolkata", "hours": ["Mon 10-18", "Tue 13-18", "Wed 22:00-06:00"], "lunch": "45m in 12:00-14:00", "focus": "off"}
        self.write_plan([row("A", "Ann", optional="Bo")], [ann, {"name": "Bo", "max_per_day": "off"}], max_per_day="4h45", break_after="90m")
        first, second = self.converted()["people"]
        self.assertEqual((first["workdays"], first["max_per_day"], "max_per_day" in second), ([[9, 25], [63, 73], [129, 145]], 9, False))
        self.assertEqual(first["comfort"], {"load": 0.00375, "run": {"slots": 3, "cost": 0.15}, "lunch": {"slots": 2, "cost": 0.5, "windows": [[13, 17]]}})
        self.write_plan([row("A", "Ann")], [{"name": "Ann", "lunch": "3h in 12-14", "max_per_day": 5, "away": "soon", "visitor": "maybe"}])
        errors = self.converted(status=2)
        for words in ("more time than its window", "Write 5h", '"soon" is not a date', "neither on nor off"):
            self.assertIn(words, errors)

    def test_a_replan_moves_nothing_for_a_wish_but_does_for_a_rule_or_a_raised_priority(self):
        rows = [row(f"Topic {i}", "Ann", "Bo") for i in range(4)]
        self.write_plan(rows, comfort="off")
        before = times(self.solve())
        self.write_plan(rows)
        self.assertEqual(times(self.replan()), before)
        self.write_plan(rows, max_per_day="3h")
        self.assertEqual([change["why"] for change in self.replan()["changes"]],
                         ["its old time would break the `max_per_day` of Ann and the `max_per_day` of Bo"])
        for priority, placed in [("low", "A"), ("low", "A"), ("high", "B")]:
            self.write_plan([row("A", "Ann"), row("B", "Ann", priority=priority)], hours="Mon 9-10")
            self.assertEqual([title for title, time in times(self.replan()).items() if time], [placed])

    def test_a_meeting_that_has_begun_outlasts_new_rules(self):
        rows = [row("A", "Ann", pinned="2027-02-01 09:00"), row("B", "Ann", pinned="2027-02-01 11:00"), row("C", "Ann", pinned="2027-02-01 15:00")]
        self.write_plan(rows)
        self.solve()
        (self.dir / "ann.ics").write_text(calendar(("01T1000", "PT1H")))
        self.write_plan(rows, [{"name": "Ann", "calendar": "ann.ics", "buffer": "30m", "max_per_day": "2h"}])
        self.assertEqual(times(self.replan("--now", "2027-02-01 11:30")), {"A": "01T09:00", "B": "01T11:00", "C": ""})
        launcher("check", "--instance", self.instance, "--schedule", self.out / "schedule.json")

    def test_the_bonus_flag_is_recorded_and_checked(self):
        office = self.office()
        result = schedule(office, "--in-process", "--strategy", "market", "--bonus", 2)
        attendances = sum(len(meeting["attendees"]) for meeting, entry in zip(read_json(office)["meetings"], result["meetings"]) if entry["start"] is not None)
        self.assertAlmostEqual(result["score"], result["welfare"] + 2 * attendances)
        launcher("check", "--instance", office, "--schedule", write_json(self.dir / "s.json", result))
        edited = write_json(self.dir / "s.json", {**result, "bonus": 1})
        self.assertIn("a score of", launcher("check", "--instance", office, "--schedule", edited, status=1).stdout)

    def test_a_deployment_keeps_the_rules_with_their_owner_and_gives_the_same_schedule(self):
        (self.dir / "ann.ics").write_text(calendar(("01T0900", "PT2H"), ("02T1300", "PT1H")))
        self.write_plan([row(f"Topic {i}", "Ann", "Bo") for i in range(7)],
                        [{"name": "Ann", "calendar": "ann.ics", "buffer": "30m", "max_per_day": "3h"}, "Bo"])
        expected = self.solve()
        at_home = (self.dir / "ann.ics").rename(self.dir / "private.ics")
        self.deploy(hosts=self.hosts_file("  - {name: laptop, people: [Ann]}\n"))
        self.assertEqual([path.parent.name for path in self.bundles.glob("*/agents.json") if "max_per_day" in path.read_text()], ["laptop"])
        self.finish(self.boot("laptop", "--calendar", at_home), *map(self.boot, ADDRESSES))
        self.assertEqual(*({key: result[key] for key in ("meetings", "score", "discomfort", "score_bound")} for result in (self.result(), expected)))


if __name__ == "__main__":
    main()
