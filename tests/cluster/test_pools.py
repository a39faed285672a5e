"""`choose`: some people of a group."""
import collections
import csv
import datetime
import json

from harness import SHARED, launcher, main, needs_shared, read_json
from plans import PlanCase, events_in, row

PEOPLE = ("Ann", "Bo", "Cy", "Di")


def hours(meeting):
    begins, ends = (datetime.datetime.fromisoformat(meeting[key][:-1]) for key in ("begins", "ends"))
    return (begins - datetime.datetime(2027, 1, 1)).total_seconds() / 3600, (ends - datetime.datetime(2027, 1, 1)).total_seconds() / 3600


class Pools(PlanCase):
    def test_only_the_chosen_are_invited_and_all_results_name_them(self):
        self.write_plan([row("Talk", "Ann", choose="1 of Bo, Cy")], ["Ann", {"name": "Bo", "away": "2027-02-01 to 2027-02-05"}, "Cy"])
        meeting, = self.solve()["meetings"]
        self.assertEqual((meeting["chosen"], meeting["absent"]), (["Cy"], []))
        self.assertIn("Ann; chosen: Cy", self.said)
        self.assertEqual([len(events_in(self.out / "agendas" / f"{name}.ics")) for name in ("Ann", "Bo", "Cy")], [1, 0, 1])
        with open(self.out / "schedule.csv", encoding="utf-8-sig") as file:
            self.assertEqual([(line["attendees"], line["chosen"]) for line in csv.DictReader(file)], [("Ann, Cy", "Cy")])
        self.assertIn("It needs 1 of Bo and Cy. It has chosen Cy.", launcher("explain", self.out, "Talk").stdout)

    def test_spellings_give_one_instance(self):
        def instance(choose):
            self.write_plan([row("Panel", choose=choose)], PEOPLE, groups={"pair": ["Cy", "Di"]})
            return launcher("convert", "--instance", self.instance, "--output", "-").stdout
        clean = instance(["1 of Ann, Bo", "2 of Cy, Di"])
        self.assertEqual(json.loads(clean)["meetings"][0]["choose"], [{"count": 1, "of": ["Ann", "Bo"]}, {"count": 2, "of": ["Cy", "Di"]}])
        for choose in ("1 of Ann, Bo; 2 of pair", "Any of ann; bo and TWO OF Cy/Di", ["one of Ann", "Bo", "2 of pair"], "1 of Ann, Bo\n2 of Cy, Di"):
            self.assertEqual(instance(choose), clean, choose)

    def test_mistakes_name_the_line_and_the_cure(self):
        for choose, words in (("3 of Bo, Cy", "pool of only 2. Add people"), ("2 of Ann, Bo", "without those who attend anyway"),
                              (["1 of Bo", "1 of Bo"], "fill two seats"), ("Bo, Cy", "how many of whom"), ("1 of Bo, Cyy", 'Did you mean "Cy"'),
                              ("0 of Bo", "at least 1"), (["1 of Bo"] * 7, "up to 6 pools")):
            self.write_plan([row("Talk", "Ann", choose=choose)])
            said = launcher("--instance", self.instance, status=2).stderr
            self.assertIn("plan.yaml:1", said)
            self.assertIn(words, said)

    def test_check_judges_who_is_chosen(self):
        self.write_plan([row("Talk", "Ann", choose="2 of Bo, Cy, Di")], PEOPLE)
        schedule = self.solve()
        launcher("check", "--instance", self.instance, "--schedule", self.out / "schedule.json")
        for chosen, words in ((["Bo"], "it needs 2 of"), (["Bo", "Bo"], "fills two seats"), (["Ann", "Bo"], "none of its pools")):
            schedule["meetings"][0]["chosen"] = chosen
            (self.dir / "wrong.json").write_text(json.dumps(schedule))
            self.assertIn(words, launcher("check", "--instance", self.instance, "--schedule", self.dir / "wrong.json", status=1).stdout)

    def test_one_who_is_replaced_gets_a_cancellation(self):
        rows = [row("Talk", "Ann", choose="1 of Bo, Cy")]
        self.write_plan(rows)
        before, = self.solve()["meetings"]
        first, = before["chosen"]
        self.write_plan(rows, [{"name": name, "away": "2027-02-01"} if name == first else name for name in PEOPLE])
        after, = self.replan()["meetings"]
        self.assertEqual(after["start"], before["start"])
        self.assertEqual([change["change"] for change in read_json(self.out / "schedule.json")["changes"]], ["reassigned"])
        self.assertEqual([events_in(self.out / "agendas" / f"{name}.ics")[0]["status"] for name in (first, *after["chosen"])], ["CANCELLED", "CONFIRMED"])

    @needs_shared
    def test_an_interview_day_has_short_waits_and_even_loads(self):
        self.instance = SHARED / "weeks" / "interviews.yaml"
        for seed in range(1, 6):
            meetings = self.solve("--seed", seed, out=self.dir / str(seed))["meetings"]
            launcher("check", "--instance", self.instance, "--schedule", self.dir / str(seed) / "schedule.json")
            self.assertEqual([meeting["id"] for meeting in meetings if meeting["start"] is None], [])
            loads, days = collections.Counter(), collections.defaultdict(list)
            for meeting in meetings:
                begins, ends = hours(meeting)
                loads.update({name: ends - begins for name in meeting.get("chosen", [])})
                if "debrief" not in meeting["id"]:
                    days[meeting["id"][0]].append((begins, ends))
            waits = [max(day)[1] - min(day)[0] - sum(ends - begins for begins, ends in day) for day in days.values()]
            self.assertLessEqual(sum(waits) / 4, 1)
            self.assertEqual(len(loads), 4)
            self.assertLessEqual(max(loads.values()) - min(loads.values()), 1)

    def test_people_take_turns_from_week_to_week(self):
        rows, chosen = [], []
        for week in range(9):
            rows.append(row(f"Interview {week}", "Ann", choose="1 of Bo, Cy, Di"))
            self.write_plan(rows, PEOPLE, **{"id": "turns", "from": "today", "to": "+3 weeks"})
            schedule = (self.replan if week else self.solve)("--now", datetime.date(2027, 2, 1) + datetime.timedelta(weeks=week))
            chosen += next(meeting["chosen"] for meeting in schedule["meetings"] if meeting["id"] == f"Interview {week}")
        self.assertEqual([sorted(chosen[first:first + 3]) for first in (0, 3, 6)], [["Bo", "Cy", "Di"]] * 3)


if __name__ == "__main__":
    main()
