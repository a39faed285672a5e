"""Who is chosen, where that depends on other meetings."""
import re

from harness import SHARED, launcher, main, needs_shared
from plans import PlanCase, row

ENGINEERS = ["Kim", "Noor", "Olu", "Per"]
TEAM = {"people": ["Ada", *ENGINEERS], "groups": {"engineers": ENGINEERS}}
CODING = row("Coding", "Ada", choose="2 of engineers")
DESIGN = row("Design", "Ada", choose="1 of engineers", different_from="Coding")


def chosen_in(schedule):
    return {meeting["id"]: set(meeting.get("chosen", [])) for meeting in schedule["meetings"] if meeting["start"] is not None}


class Panels(PlanCase):
    def assert_a_panel(self, chosen, *interviews, debrief):
        met = [name for interview in interviews for name in chosen[interview]]
        self.assertEqual(sorted(chosen[debrief]), sorted(met))

    def test_the_keys_are_columns_and_hold_when_an_interviewer_falls_sick(self):
        (self.dir / "day.csv").write_text("Title,Length,Attendees,Choose,Different from,With chosen of,After\nCoding,60,Ada,2 of engineers,,,\n"
                                          "Design,60,Ada,1 of engineers,coding,,\nDebrief,30,,,,Coding; Design,Coding; Design\n")
        self.write_plan([], **TEAM, meetings="day.csv")
        chosen = chosen_in(self.solve())
        self.assert_a_panel(chosen, "Coding", "Design", debrief="Debrief")
        sick, = chosen["Design"]
        people = [{"name": name, "away": "2027-02-01 to 2027-02-05"} if name == sick else name for name in TEAM["people"]]
        self.write_plan([], **{**TEAM, "people": people}, meetings="day.csv")
        chosen = chosen_in(self.replan())
        self.assert_a_panel(chosen, "Coding", "Design", debrief="Debrief")
        self.assertEqual(chosen["Debrief"], set(ENGINEERS) - {sick})
        launcher("check", "--instance", self.instance, "--schedule", self.out / "schedule.json")

    def test_the_reason_names_the_interviewer_who_cannot_come_to_the_debrief(self):
        rows = [{**CODING, "pinned": "2027-02-01 10:00"}, row("Debrief", with_chosen_of="Coding", earliest="2027-02-02")]
        self.write_plan(rows, **TEAM)
        sick, well = sorted(chosen_in(self.solve())["Coding"])
        people = [{"name": name, "away": "2027-02-02 to 2027-02-05"} if name == sick else name for name in TEAM["people"]]
        self.write_plan(rows, **{**TEAM, "people": people})
        reason = self.replan("--now", "2027-02-01 18:00")["meetings"][1]["reason"]
        self.assertIn(f"{sick} is away", reason)
        self.assertNotIn(well, reason)

    def test_a_wrong_value_names_its_place_and_the_cure(self):
        for rows, words in (
                ([{**CODING, "with_chosen_of": "Last"}, row("Last", with_chosen_of="Coding")],
                 'goes in a circle: "Coding" has those of "Last" has.*Take it out'),
                ([CODING, {**DESIGN, "choose": "3 of engineers"}], 'too few people to choose from for this meeting and "Coding".*Add people'),
                ([CODING, DESIGN, {**CODING, "title": "Last", "different_from": ["Coding", "Design"]}], 'too few people.*"Coding" and "Design"'),
                ([CODING, {**DESIGN, "different_from": "Codign"}], 'Did you mean "Coding"'),
                ([row("Chat", "Ada"), row("Last", with_chosen_of="Chat")], 'nobody is chosen for "Chat".*`attendees`'),
                ([row("Chat", "Ada"), row("Last", "Kim", different_from="Chat")], "neither this meeting nor .* has `choose`"),
                ([CODING, row("Last", with_chosen_of="Coding", different_from="Coding")], "cannot differ from it"),
                ([{**CODING, "different_from": "Coding"}], "cannot differ from itself"),
                ([{**CODING, "take_turns": True}], "`repeat`"), ([row("Chat", "Ada", repeat="weekly", take_turns=True)], "Add `choose`")):
            with self.subTest(words):
                self.write_plan(rows, **TEAM)
                self.assertRegex(launcher("--instance", self.instance, status=2).stderr, f"plan.yaml:1: .*{words}")

    @needs_shared
    def test_a_full_day_of_eight_candidates(self):
        text = (SHARED / "weeks/onsite.yaml").read_text()
        text = re.sub(r"title: (\w+) design,", r"\g<0> different_from: \1 coding,", text)
        text = re.sub(r"(title: (\w+) debrief, length: \w+),.*(after: [^}]*)", r"\1, with_chosen_of: [\2 coding, \2 design, \2 manager], \3", text)
        self.instance.write_text(text)
        chosen = chosen_in(self.solve())
        self.assertEqual(len(chosen), 40)
        for name in {title.split()[0] for title in chosen}:
            self.assert_a_panel(chosen, f"{name} coding", f"{name} design", f"{name} manager", debrief=f"{name} debrief")
        launcher("check", "--instance", self.instance, "--schedule", self.out / "schedule.json")


if __name__ == "__main__":
    main()
