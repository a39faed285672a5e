"""The keys by which a plan lives through absences and changes."""
from harness import SHARED, launcher, main, needs_shared
from plans import PlanCase, row

FIVE = ["Ann", "Bo", "Cy", "Dee", "Eli"]


def days_of(schedule, title, name=None):
    return [one["begins"][5:10] for one in schedule["invitations"] if one["title"] == title and not one["cancelled"] and name in [None, *one["attendees"]]]


class WeekKeys(PlanCase):
    def test_the_summary_the_report_and_explain_say_who_is_missing_and_why(self):
        self.write_plan([row("Talk", *FIVE, hours="Tue")], [*FIVE[:4], {"name": "Eli", "away": "2027-02-02"}], quorum="most")
        self.solve()
        self.assertRegex(self.said, "Going ahead without:\n +Eli +Talk +Tue 2 Feb.*they are away; 4 of its 5 people come, and its quorum is 3")
        self.assertRegex(launcher("explain", self.out, "Talk").stdout, "Eli.*away")
        self.assertIn("its quorum is 3", (self.out / "report.html").read_text())
        launcher("check", "--instance", self.instance, "--schedule", self.out / "schedule.json")
        self.write_plan([row("Talk", *FIVE, hours="Tue", essential=["Eli"])], [*FIVE[:4], {"name": "Eli", "away": "2027-02-02"}], quorum="most")
        launcher("check", "--instance", self.instance, "--schedule", self.out / "schedule.json", status=1)

    def test_explain_counts_an_absence_as_an_exception_of_the_standing_time_too(self):
        self.write_plan([row("Stand-up", *FIVE, repeat="daily")], [*FIVE[:4], {"name": "Eli", "away": "2027-02-02"}], quorum="most")
        self.solve()
        self.assertNotIn("more exceptions", launcher("explain", self.out, "Stand-up").stdout)

    def test_a_converted_plan_keeps_its_keys(self):
        rows = [row("Leads", *FIVE, repeat="daily", quorum=4, owner="Ann", if_missed="skip", notice="1h", **{"except": {"2027-02-03": "skip"}})]
        self.write_plan(rows, [*FIVE[:3], {"name": "Dee", "leaves": "2027-02-04"}, {"name": "Eli", "away": "2027-02-02"}])
        first = self.solve()
        launcher("convert", "--instance", self.instance, "--output", self.dir / "plan.json")
        self.instance = self.dir / "plan.json"
        self.assertEqual(self.solve(out=self.dir / "again")["meetings"], first["meetings"])

    def test_people_are_in_no_meeting_before_they_start_or_after_they_leave(self):
        people = ["Ann", {"name": "Bo", "starts": "2027-02-03"}, {"name": "Cy", "leaves": "2027-02-02"}, "Dee"]
        self.write_plan([row("Stand-up", "everyone", repeat="daily"), row("Welcome", "Ann", "Bo"), row("Pair", "Ann", "Cy", repeat="daily")], people)
        schedule = self.solve()
        self.assertEqual([days_of(schedule, "Stand-up", name) for name in ("Bo", "Cy")], [["02-03", "02-04", "02-05"], ["02-01", "02-02"]])
        self.assertEqual(len(days_of(schedule, "Stand-up", "Ann")), 5)
        self.assertGreaterEqual(days_of(schedule, "Welcome", "Bo")[0], "02-03")
        self.assertEqual(days_of(schedule, "Pair"), ["02-01", "02-02"])

    def test_a_new_meeting_waits_for_an_essential_joiner_and_a_missing_one_is_reported(self):
        people = [*FIVE[:3], {"name": "Dee", "starts": "2027-02-04"}, {"name": "Eli", "leaves": "2027-02-04"}]
        rows = [row("Both", "everyone", essential=["Dee", "Eli"]), row("Early", "everyone", essential=["Dee"], latest="2027-02-02"),
                row("Stand-up", "everyone", repeat="daily", owner="Eli")]
        self.write_plan(rows, people, quorum="most")
        schedule = self.solve()
        self.assertEqual(days_of(schedule, "Both", "Dee"), ["02-04"])
        self.assertEqual([(note["title"], note["text"].split(";")[0]) for note in schedule["plan"]["notes"]],
                         [("Early", "it takes place without Dee, who is essential but not in the team then"), ("Stand-up", "its owner, Eli, has left")])
        self.assertRegex(self.said, "Needs attention:\n +Early +it takes place without Dee")

    def test_except_skips_or_moves_single_dates_and_leaves_the_standing_time(self):
        leads = row("Leads", "Ann", "Bo", repeat="weekly", hours="Mon-Tue")
        self.write_plan([leads], to="2027-02-26")
        first = self.solve()
        self.write_plan([{**leads, "except": {"2027-02-08": "skip", "2027-02-15": "2027-02-16 16:00"}}], to="2027-02-26")
        second = self.replan()
        self.assertEqual([(change["change"], change["id"][-5:]) for change in second["changes"]], [("cancelled", "02-08"), ("moved", "02-15")])
        self.assertIn("2027-02-16T15:00:00Z", [one["begins"] for one in second["invitations"]])
        self.assertEqual(second["series"], first["series"])
        self.write_plan([leads], to="2027-02-26")
        self.assertEqual(len(days_of(self.replan(), "Leads")), 4)

    def test_an_urgent_meeting_takes_place_today_and_its_words_keep_their_meaning(self):
        rows = [row("Outage", "Ann", notice=0, latest="today"), row("Plain", "Ann"), row("Next", "Bo", earliest="tomorrow", latest="Thursday")]
        self.write_plan(rows, notice="2d", **{"from": "today", "to": "+13 days"})
        first = self.solve("--now", "2027-02-01 10:10")
        self.assertEqual([days_of(first, title)[0] for title in ("Outage", "Plain", "Next")], ["02-01", "02-03", "02-03"])
        for day in ("02", "03", "04"):
            self.assertEqual(self.replan("--now", f"2027-02-{day} 08:00").get("changes", []), [])

    def test_nobody_is_added_to_a_meeting_within_the_notice(self):
        self.write_plan([row("Soon", "Ann", "Bo", hours="Mon"), row("Later", "Ann", "Bo", hours="Fri")], notice="1d")
        self.solve("--now", "2027-01-25")
        self.write_plan([row("Soon", "Ann", "Bo", "Cy", hours="Mon"), row("Later", "Ann", "Bo", "Cy", hours="Fri")], notice="1d")
        schedule = self.replan("--now", "2027-02-01 07:00")
        self.assertEqual([days_of(schedule, title, name) for title, name in (("Soon", "Ann"), ("Soon", "Cy"), ("Later", "Cy"))], [["02-01"], [], ["02-05"]])

    def test_a_wrong_value_names_its_place_and_the_cure(self):
        talk = row("Talk", "Ann", "Bo")
        series = {**talk, "repeat": "weekly"}
        for meeting, person, top, words in (
                ({**talk, "quorum": "half"}, {}, {}, "Write all, most"), ({**talk, "quorum": 3}, {}, {}, "only 2 people are required"),
                (talk, {}, {"quorum": 0}, "no quorum"), ({**talk, "owner": "Anne"}, {}, {}, 'Did you mean "Ann"'),
                ({**talk, "owner": "everyone"}, {}, {}, "one owner"), ({**talk, "essential": ["Cy"]}, {}, {}, "not among the `attendees`"),
                ({**talk, "if_missed": "skip"}, {}, {}, "Add `repeat`"), ({**series, "if_missed": "cry"}, {}, {}, "move.*skip"),
                ({**series, "except": {"2027-02-01": "later"}}, {}, {}, "An exception is"), ({**series, "except": ["2027-02-01"]}, {}, {}, "An exception is"),
                ({**series, "except": {"2027-02-01": "2027-02-02"}}, {}, {}, "a date and a time"), ({**talk, "notice": "soon"}, {}, {}, "1h30"),
                ({**talk, "latest": "someday"}, {}, {}, "today, tomorrow or a weekday"), (talk, {}, {"follow_edits": "maybe"}, "true or false"),
                (talk, {}, {"notify": "sometimes"}, "never.*urgent.*always"), (talk, {"notify": "loudly"}, {}, "never.*urgent.*always"),
                (talk, {"starts": "2027-02-03", "leaves": "2027-02-02"}, {}, "before `starts`"), (talk, {"leaves": "soon"}, {}, "2027-03-23"),
                (talk, {"deliver": "summary"}, {}, "email")):
            with self.subTest(words):
                self.write_plan([meeting], [{"name": "Ann", **person}, "Bo", "Cy"], **top)
                self.assertRegex(launcher("--instance", self.instance, status=2).stderr, f"plan.yaml:1: .*{words}")

    @needs_shared
    def test_a_fortnightly_review_is_not_held_on_friday_and_again_on_monday(self):
        self.instance = SHARED / "faults/fortnight.yaml"
        self.assertEqual(days_of(self.solve(), "Review"), ["04-05", "05-03", "05-17"])


if __name__ == "__main__":
    main()
