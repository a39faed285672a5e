"""Groups of people, and a meeting's own hours, notes and link."""
import json

from harness import launcher, main, read_json
from plans import WEEK, ModelCalendar, PlanCase, events_in, row

PEOPLE = ("Ann", "Bo", "Cy", "Di")
GROUPS = {"Product": ["engineers", "Cy"], "engineers": "Ann, Bo"}
NOTES = "With luck; a demo, then\n\\questions\nEND:VEVENT"
LINK = "https://meet.example.org/a?b=1,2;c"


class MeetingKeys(PlanCase):
    def converted(self):
        return json.loads(launcher("convert", "--instance", self.instance, "--output", "-").stdout)

    def refusal(self):
        return launcher("convert", "--instance", self.instance, "--output", "-", status=2).stderr

    def write_sheet(self, text):
        (self.dir / "meetings.csv").write_text(text)
        self.instance.write_text(json.dumps({**WEEK, "people": PEOPLE, "groups": GROUPS, "meetings": "meetings.csv"}))

    def test_the_more_exact_mention_says_who_is_optional(self):
        cases = [(["product"], [], "Ann Bo Cy"), (["Engineers"], ["everyone"], "Ann Bo Cy? Di?"), (["everyone"], ["engineers"], "Ann? Bo? Cy Di"),
                 (["Bo", "everyone"], ["engineers"], "Bo Ann? Cy Di"), (["engineers"], ["Ann"], "Ann? Bo"), (["Ann", "Bo"], ["Bo"], "Ann Bo?")]
        self.write_plan([row("A", *required, optional=optional) for required, optional, _ in cases], PEOPLE, groups=GROUPS)
        self.assertEqual([" ".join(one["person"] + "?" * one.get("optional", False) for one in meeting["attendees"])
                          for meeting in self.converted()["meetings"]], [expected for *_, expected in cases])

    def test_a_person_called_everyone_is_still_that_person(self):
        self.write_plan([row("A", "everyone")], ["Ann", "Everyone"])
        self.assertEqual([one["person"] for one in self.converted()["meetings"][0]["attendees"]], ["Everyone"])

    def test_mistakes_in_groups_come_with_their_lines(self):
        self.instance.write_text("from: 2027-02-01\nto: 2027-02-05\nzone: UTC\npeople: [Ann, Bo]\ngroups:\n  ann: [Bo]\n  a: [b]\n  b: [a]\n"
                                 "  none: []\n  sales: [Bob]\nmeetings:\n  - {title: A, length: 1h, attendees: sale}\n")
        said = self.refusal()
        for problem in ('6: .*called "ann" too', "8: .*a member of itself", "9: .*is empty", '10: unknown person "Bob"', '12: .*Did you mean "sales"'):
            self.assertRegex(said, "plan.yaml:" + problem)

    def test_groups_cannot_blow_a_plan_up(self):
        self.write_plan([row("A", "everyone")] * 600, [f"P{i}" for i in range(2000)])
        self.assertIn("limit of 1,000,000 names", self.refusal())

    def test_a_meeting_keeps_to_its_hours_in_the_plans_zone(self):
        people = [{"name": "Ann", "zone": "Europe/London"}, "Bo"]
        self.write_plan([row("A", "Ann", "Bo", hours="Tue-Thu 13:00-14:30"), row("B", "Bo", hours="Fri")], people)
        first, second = (meeting["attendees"][0]["starts"] for meeting in self.converted()["meetings"])
        self.assertEqual((first, second), ([day * 48 + slot for day in (1, 2, 3) for slot in (26, 27)], list(range(4 * 48 + 18, 4 * 48 + 33))))

    def test_reasons_name_the_hours_also_after_convert(self):
        self.write_plan([row("Short", "Ann", hours="Mon 10:00-10:30"), row("Weekend", "Ann", hours="Mon 18:00-20:00"),
                         row("Edge", "Ann", hours="Mon 16:30-20:00")])
        reasons = ["it takes an hour, which its `hours` do not leave within its dates", "Ann works 09:00-17:00, and never within its `hours`",
                   "within its `hours`, Ann works 09:00-17:00; that leaves at most 30 minutes on Mon 1 Feb 2027, and it takes an hour"]
        self.assertEqual([entry["reason"] for entry in self.solve()["meetings"]], reasons)
        launcher("convert", "--instance", self.instance, "--output", self.dir / "plan.json")
        self.instance = self.dir / "plan.json"
        self.assertEqual([entry["reason"] for entry in self.solve()["meetings"]], reasons)

    def test_new_hours_move_a_meeting_but_not_a_pin(self):
        self.write_plan([row("A", "Ann")])
        self.solve()
        self.write_plan([row("A", "Ann", hours="Wed")])
        self.assertEqual([(change["to"], change["why"]) for change in self.replan()["changes"]],
                         [("Wed 3 Feb 2027 11:00", "its old time is outside its `hours`")])
        self.write_plan([row("A", "Ann", hours="Wed", pinned="2027-02-01 10:00")])
        self.assertIn("pinned to a time outside these hours", self.refusal())

    def test_notes_and_link_reach_calendars_as_text_and_a_change_updates_them(self):
        people = [{"name": "Ann", "calendar": "ann.ics"}, "Bo"]
        calendar = ModelCalendar()
        (self.dir / "ann.ics").write_text("BEGIN:VCALENDAR\nEND:VCALENDAR\n")
        self.write_plan([row("A", "Ann", notes=NOTES, link=LINK), row("B", "Ann", "Bo", link="meet.example.org/b")], people)
        self.solve()
        calendar.take(self.out / "agendas/Ann.ics")
        self.assertEqual(sorted((event["description"], event["url"]) for event in calendar.events.values()),
                         [(f"With Ann\n\n{LINK}\n\n{NOTES}", LINK), ("With Ann and Bo\n\nhttps://meet.example.org/b", "https://meet.example.org/b")])
        calendar.export(self.dir / "ann.ics")
        self.write_plan([row("A", "Ann", notes=NOTES, link=LINK), row("B", "Ann", link="tel:+431234")], people)
        after = self.replan()
        self.assertEqual(([invite["sequence"] for invite in after["invitations"]], after["changes"]), ([0, 1], []))
        self.assertEqual([(event["status"], "url" in event) for event in events_in(self.out / "agendas/Bo.ics")], [("CANCELLED", False)])
        self.write_plan([row("A", "Ann", notes="New", link=LINK), row("B", "Ann", link="tel:+431234")], people)
        self.assertEqual([invite["sequence"] for invite in self.replan()["invitations"]], [2, 1])
        self.assertIn("No meeting has moved, but 1 invitation is to be imported again.", self.said)

    def test_a_host_sends_notes_and_link_and_convert_keeps_them(self):
        self.write_plan([row("A", "Ann", "Bo", notes=NOTES, link=LINK)])
        launcher("convert", "--instance", self.instance, "--output", self.dir / "plan.json")
        self.instance = self.dir / "plan.json"
        self.deploy(hosts=self.hosts_file(east="people: [Bo]"))
        self.finish(*map(self.boot, ("hub", "east", "west")))
        self.assertEqual([event["description"] for event in events_in(self.bundles / "east/out/agendas/Bo.ics")], [f"With Ann and Bo\n\n{LINK}\n\n{NOTES}"])
        self.assertEqual(read_json(self.bundles / "hub/out/schedule.json")["invitations"][0]["link"], LINK)

    def test_a_link_is_an_address_that_runs_nothing(self):
        for link in ("javascript:alert(1)", "FILE:///etc/passwd", "ask Ann", "https://example.org/\r\nATTENDEE:x"):
            self.write_plan([row("A", "Ann", link=link)])
            self.assertIn("is not the address of a call", self.refusal())

    def test_a_sheet_has_the_same_keys(self):
        self.write_plan([row("A", "product", hours="Tue 10-12", notes="a\nb", link=LINK)], PEOPLE, groups=GROUPS)
        expected = self.converted()
        self.write_sheet(f'Title,Length,Attendees,Hours,Notes,URL\nA,1h,product,Tue 10-12,"a\r\nb","{LINK}"\n')
        self.assertEqual(self.converted(), expected)

    def test_a_sheet_whose_columns_the_first_release_passed_over_still_opens(self):
        self.write_sheet("Title,Length,Attendees\nA,90,Ann\n")
        expected = self.converted()
        self.write_sheet("Title,Length,Attendees,Hours,Link,Votes\nA,90,Ann,1.5,see the wiki,3\n")
        self.assertEqual(self.converted(), expected)


if __name__ == "__main__":
    main()
