"""Series on a month's last weekday, and every few months."""
import icalendar

from harness import launcher, main
from living import LivingCase
from mailboxes import occurrences_in
from plans import row
from story import meetings_of


def dates_in(meetings):
    return [f"{begins:%m-%d}" for begins, _, _ in meetings]


class Months(LivingCase):
    def dates(self, schedule):
        """Ann's, once an independent reader of her file has found the same."""
        self.assertEqual(occurrences_in(icalendar.Calendar.from_ical((self.out / "agendas/Ann.ics").read_bytes())), meetings_of("Ann", schedule))
        return dates_in(meetings_of("Ann", schedule))

    def test_the_last_friday_however_it_is_asked_for(self):
        for nth, keys in enumerate(({"repeat": "last Friday"}, {"repeat": "Last Fri of the month"}, {"repeat": "monthly", "pinned": "2027-01-29 15:00"})):
            self.out = self.dir / f"out{nth}"
            self.write_plan([row("Close", "Ann", **keys)], **{"from": "2027-01-05", "to": "2027-04-30"})
            self.assertEqual(self.dates(self.solve()), ["01-29", "02-26", "03-26", "04-30"])
            self.assertIn("last Friday of the month", self.said)

    def test_one_that_cannot_be_held_moves_within_its_month_and_leaves_the_others(self):
        rows, dates = [row("Close", "Ann", repeat="last Friday")], {"from": "2027-01-05", "to": "2027-03-31"}
        self.write_plan(rows, **dates)
        self.solve()
        self.write_plan(rows, [{"name": "Ann", "away": "2027-02-26"}], **dates)
        self.assertEqual(self.dates(self.replan()), ["01-29", "02-25", "03-26"])

    def test_a_plan_that_rolls_through_a_month_meets_on_its_last_friday_only(self):
        self.write_live_plan([row("Close", "Ann", repeat="last Friday")], ["Ann"])
        for day in ("03-01", "03-08", "03-15", "03-22", "03-29", "04-05", "04-12", "04-19"):
            schedule = self.sync(f"2027-{day} 07:00")
            self.assertNotIn("new time", self.said)
        self.assertEqual(dates_in(meetings_of("Ann", schedule)), ["03-26", "04-30"])

    def test_the_only_last_friday_may_be_a_holiday(self):
        rows = [row("Close", "Ann", repeat="last Friday")]
        self.write_plan(rows, away="2027-03-26", **{"from": "2027-03-08", "to": "2027-04-02"})
        made_up, = self.dates(self.solve())
        self.assertIn(made_up, ["03-22", "03-23", "03-24", "03-25"])
        self.write_plan(rows, away="2027-03-26", **{"from": "2027-03-08", "to": "2027-04-30"})
        self.assertEqual(self.dates(self.replan()), [made_up, "04-30"])

    def test_a_quarterly_series_keeps_its_months_as_the_plan_rolls_on(self):
        self.live_on(None)
        rows = [row("Board", "Ann", repeat="quarterly", pinned="2027-02-09 10:00"), row("Audit", "Ann", repeat="every 2 months", hours="Thu")]
        self.write_live_plan(rows, **self.by_mail(self.mail_server(), "Ann"), to="+10 weeks")
        for month in range(2, 12):
            schedule = self.sync(f"2027-{month:02}-01 07:00")
            self.assertEqual({change["change"] for change in schedule.get("changes", [])} - {"added"}, set())
        self.read_mail()
        held = self.mail_calendars["ann"].shown((2027, 12, 1))
        self.assertEqual(dates_in(one for one in held if one[2] == "Board"), ["02-09", "05-11", "08-10", "11-09"])
        audits = [begins for begins, _, title in held if title == "Audit"]
        self.assertEqual({(later.month - earlier.month, later.weekday()) for earlier, later in zip(audits, audits[1:])}, {(2, 3)})

    def test_a_wrong_one_names_the_cure(self):
        for keys, words in (({"repeat": "every 13 months"}, "1 to 12 months"), ({"repeat": "last week"}, "last Friday"),
                            ({"repeat": "last Friday", "pinned": "2027-02-05 10:00"}, "does not fit `repeat: last Friday`")):
            self.write_plan([row("Close", "Ann", **keys)])
            self.assertRegex(launcher("--instance", self.instance, status=2).stderr, f"plan.yaml:1: .*{words}")


if __name__ == "__main__":
    main()
