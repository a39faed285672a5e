"""Whose clock a series keeps to. New York's clocks change on 14 March 2027, and Berlin's on 28 March."""
from zoneinfo import ZoneInfo

import icalendar

from harness import launcher, main, read_json, write_json
from living import LivingCase
from mailboxes import occurrences_in
from plans import row
from sealed import SealedCase
from story import meetings_of

NEW_YORK, BERLIN = "America/New_York", "Europe/Berlin"
PEOPLE = [{"name": "Ann", "zone": NEW_YORK}, {"name": "Bo", "zone": NEW_YORK}, "Cy"]
MARCH = {"from": "2027-03-08", "to": "2027-04-02"}


def clock_times(meetings, zone):
    return {f"{begins.astimezone(ZoneInfo(zone)):%a %H:%M}" for begins, _, _ in meetings}


def read_agenda(path):
    return occurrences_in(icalendar.Calendar.from_ical(path.read_bytes()))


class SeriesClocks(LivingCase):
    def anns(self, schedule):
        """Her meetings, once an independent reader of her file has found the same."""
        self.assertEqual(read_agenda(self.out / "agendas/Ann.ics"), meetings_of("Ann", schedule))
        self.assertEqual([one for one in schedule["meetings"] if "exception" in one], [])
        launcher("check", "--instance", self.instance, "--schedule", self.out / "schedule.json")
        return meetings_of("Ann", schedule)

    def test_which_clock_a_new_series_keeps(self):
        for nth, (talk, steady, jumping) in enumerate((
                (row("Talk", "Ann", "Bo"), NEW_YORK, BERLIN), (row("Talk", "Ann", "Cy"), BERLIN, NEW_YORK),
                (row("Talk", "Ann", "Cy", zone=NEW_YORK), NEW_YORK, BERLIN), (row("Talk", "Ann", "Bo", pinned="2027-03-09 17:00"), BERLIN, NEW_YORK))):
            with self.subTest(talk):
                self.out = self.dir / f"out{nth}"
                self.write_plan([{**talk, "repeat": "weekly"}], PEOPLE, **MARCH)
                meetings = self.anns(self.solve())
                self.assertEqual((len(meetings), len(clock_times(meetings, steady)), len(clock_times(meetings, jumping))), (4, 1, 2))

    def test_times_in_a_row_are_in_the_plans_zone_unless_it_gives_one(self):
        self.write_plan([row("Once", "Ann", pinned="2027-03-08 16:00"), row("Talk", "Bo", repeat="weekly", zone=NEW_YORK, pinned="2027-03-09 16:00"),
                         row("Early", "Cy", zone=NEW_YORK, hours="Wed 04:00-05:00", latest="2027-03-12")], PEOPLE, **MARCH)
        schedule = self.solve()
        self.assertEqual([clock_times(meetings_of(name, schedule), NEW_YORK) for name in ("Ann", "Bo", "Cy")], [{"Mon 10:00"}, {"Tue 16:00"}, {"Wed 04:00"}])

    def test_one_that_was_sent_keeps_its_clock_until_its_row_gives_a_zone(self):
        self.write_plan([row("Talk", "Ann", "Bo", "Cy", repeat="weekly", id="talk")], PEOPLE, **MARCH)
        sent = self.anns(self.solve())
        self.write_plan([row("Talk", "Ann", "Bo", repeat="weekly", id="talk")], PEOPLE, **MARCH)
        self.assertEqual(self.anns(self.replan()), sent)
        self.write_plan([row("Talk", "Ann", "Bo", repeat="weekly", id="talk", zone=NEW_YORK)], PEOPLE, **MARCH)
        self.assertEqual(clock_times(self.anns(self.replan()), NEW_YORK), clock_times(sent[:1], NEW_YORK))

    def test_a_zone_that_is_added_to_a_pinned_series_moves_it(self):
        talk = row("Talk", "Ann", repeat="weekly", pinned="2027-03-09 16:00")
        self.write_plan([talk], PEOPLE, **MARCH)
        self.solve()
        self.write_plan([{**talk, "zone": NEW_YORK}], PEOPLE, **MARCH)
        schedule = self.replan()
        self.assertEqual(clock_times(self.anns(schedule), NEW_YORK), {"Tue 16:00"})
        self.assertEqual({one["sequence"] for one in schedule["invitations"]}, {1})
        self.assertIn("16:00-17:00 New York time", self.said)

    def test_mail_brings_the_same_clock_time_as_the_plan_rolls_through_march(self):
        self.live_on(None)
        by_mail = self.by_mail(self.mail_server(), "Ann", "Bo")
        self.write_live_plan([row("Talk", "Ann", "Bo", repeat="weekly")], [{**one, "zone": NEW_YORK} for one in by_mail["people"]], mail=by_mail["mail"])
        for day in ("03-01", "03-08", "03-15", "03-22", "03-29"):
            schedule = self.sync(f"2027-{day} 07:00")
            self.assertEqual({change["change"] for change in schedule.get("changes", [])} - {"added"}, set())
        self.read_mail()
        shown = self.mail_calendars["ann"].shown((2027, 4, 11))
        self.assertEqual(sorted(shown), meetings_of("Ann", schedule))
        self.assertEqual((len(shown), len(clock_times(shown, NEW_YORK))), (6, 1))

    def test_a_time_that_suits_only_while_the_clocks_are_out_of_step_is_not_chosen(self):
        self.write_plan([row("Talk", "Ann", "Cy", repeat="weekly")], [PEOPLE[0], {"name": "Cy", "avoids": "15:00-17:00"}],
                        **{"from": "2027-03-15", "to": "2027-03-26"})
        self.assertGreaterEqual(clock_times(self.anns(self.solve()), BERLIN).pop()[4:], "15:00")

    def test_a_converted_plan_holds_the_clocks_that_it_needs(self):
        self.write_plan([row("Talk", "Ann", "Bo", repeat="weekly")], PEOPLE, **MARCH)
        from_the_plan = self.anns(self.solve())
        launcher("convert", "--instance", self.instance, "--output", self.dir / "plan.json")
        self.instance, self.out = self.dir / "plan.json", self.dir / "converted"
        self.assertEqual(self.anns(self.solve()), from_the_plan)
        self.assertIn("Talk", launcher("explain", self.out, "Talk").stdout)
        instance = read_json(self.instance)
        del instance["dates"]["other_zones"]
        self.assertIn('is not among the "other_zones"', launcher("--instance", write_json(self.instance, instance), status=2).stderr)

    def test_an_unknown_zone_names_its_place(self):
        self.write_plan([row("Talk", "Ann", repeat="weekly", zone="America/New_Yrok")])
        self.assertRegex(launcher("--instance", self.instance, status=2).stderr, "plan.yaml:1: .*New_Yrok.*America/New_York")


class OnHosts(SealedCase):
    def test_hosts_write_the_series_on_its_own_clock(self):
        self.instance = self.dir / "plan.yaml"
        self.instance.write_text(f"{{from: 2027-03-08, to: 2027-04-02, zone: {BERLIN}, strategy: market,\n"
                                 f" people: [{{name: Ann, zone: {NEW_YORK}}}, {{name: Bo, zone: {NEW_YORK}}}],\n"
                                 " meetings: [{title: Talk, length: 1h, attendees: [Ann, Bo], repeat: weekly}]}")
        for flags in ([], ["--sealed", "--force"]):
            self.deploy(*flags, hosts=self.hosts_for({"east": ["Ann"], "west": ["Bo"]}))
            self.negotiate()
            meetings = read_agenda(self.bundles / "east/out/agendas/Ann.ics")
            self.assertEqual(meetings, read_agenda(self.bundles / "west/out/agendas/Bo.ics"))
            self.assertEqual((len(meetings), len(clock_times(meetings, NEW_YORK))), (4, 1))


if __name__ == "__main__":
    main()
