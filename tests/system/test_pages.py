"""Each role's main jobs on the pages, from an empty folder."""
import re

from browsers import Browsers
from deployments import free_port
from harness import main, wait_until
from mailboxes import text_in
from servers import HOST, PASSWORD
from service import ServiceCase, begins
from story import moment

# New York's clocks change on 14 March, and Vienna's on 28 March.
MONDAY = "2027-03-08T06:00Z"


class Pages(ServiceCase):
    def setUp(self):
        super().setUp()
        self.live_on(self.radicale(tls=False))
        self.service = self.new_service().start(MONDAY)
        browsers = Browsers(self.service.root)
        self.addCleanup(browsers.close)
        self.root, self.ann = browsers.reader("root"), browsers.reader("ann")
        self.bo = browsers.reader("bo", locale="en-US", timezoneId="America/New_York")
        self.cy = browsers.reader("cy", viewport={"width": 390, "height": 844}, hasTouch=True)

    def meeting(self, name):
        return self.service.client("root").get(f"/meetings/{name}")

    def mailed_link(self, user):
        def arrived():
            return [link for one in self.take_mail() if user in one["To"] for link in re.findall(r"http\S+/sign-in/\w+", text_in(one))]
        return wait_until(arrived, "the link")[0]

    def test_an_organisation_lives_on_its_pages(self):
        for part in (self.the_administrator_sets_up, self.people_move_in, self.a_series_crosses_a_clock_change, self.a_meeting_is_moved,
                     self.a_meeting_finds_no_place, self.a_change_has_effects, self.an_assistant_acts, self.saving_goes_wrong,
                     self.the_administrator_looks_back, self.a_session_expires):
            part()

    def the_administrator_sets_up(self):
        self.root.set_up(re.search(r"http\S+/set-up/\w+", self.service.log)[0], "Root", "root@example.test")
        self.assertEqual(self.root.add_entity("People", {"Name": "Ann", "E-mail address": "ann@example.test"}), ["Ann", "Root"])
        first = self.root.ask_for_meeting("Kick-off", ["Ann"], {"latest": "2027-03-08"})
        self.assertEqual([(one["id"], one["state"]) for one in self.service.client("root").all("/meetings")], [(first, "placed")])
        sheet = self.dir / "staff.csv"
        sheet.write_text("Name;E-mail\nBo;bo@example.test\nCy;cy\n")
        self.assertRegex(self.root.import_people(sheet)[0], "^Row 3, E-mail address: ")
        sheet.write_text("Name;E-mail\nBo;bo@example.test\nCy;cy@example.test\nDi;\nAnn;ann@example.test\n")
        self.assertEqual(self.root.import_people(sheet), ["3 people would be added: Bo, Cy and Di.", "1 person is here already.",
                                                          "Without an address in a column “Email”, these cannot sign in: Di."])
        self.root.add_entity("Rooms", {"Name": "Attic", "Seats": "4"})
        self.root.add_entity("Groups", {"Name": "Leads"}, ["Ann", "Cy"])
        self.assertEqual(self.ann.sign_in(self.root.make_invitation_link("Ann")), "My week")
        self.assertNotIn("has taken a mail", self.root.set_up_mail(f"{HOST}:{free_port()}"))
        self.assertIn("has taken a mail", self.root.set_up_mail(f"{HOST}:{self.mail_server()}"))
        self.assertEqual([one["Subject"] for one in self.take_mail() if "Test" in one["Subject"]], ["Test: Acme"])

    def people_move_in(self):
        for user, reader, address, heading in (("bo", self.bo, "/find", "Meetings"), ("cy", self.cy, "/", "My week")):
            reader.ask_for_link(f"{user}@example.test", address)
            self.assertEqual(reader.sign_in(self.mailed_link(user)), heading)
        self.bo.take_the_devices_zone("New York")
        self.assertRegex(self.ann.add_calendar(f"{self.server.root}/ann/office/", "ann", PASSWORD), "private|loopback")
        self.root.allow_calendar_host(self.server.root.removeprefix("http://"))
        for user, reader in (("ann", self.ann), ("bo", self.bo)):
            self.assertIn("It works", reader.add_calendar(f"{self.server.root}/{user}/office/", user, PASSWORD))
        self.assertEqual(self.ann.paint_hours(), ["Mon 10:00 – 17:00; Tue – Fri 09:00 – 17:00", "Mon 10:00 – 11:00; Tue – Wed 09:00 – 11:00"])
        self.ann.choose_limit("Most meeting time in a day", "6 h")
        self.ann.name_assistant("Cy")
        self.assertEqual(self.service.client("ann").get("/me")["max_per_day"], "360m")

    def a_series_crosses_a_clock_change(self):
        self.bo.visit("/")
        self.series = self.ann.ask_for_meeting("Weekly", ["Bo"], {"repeat": "Every week", "date": "2027-03-11", "time": "15:00"})
        self.assertEqual([self.bo.find_in_week("Weekly", later) for later in (0, 1, 2)],
                         ["Weekly Thu, Mar 11 9:00 AM", "Weekly Thu, Mar 18 10:00 AM", "Weekly Thu, Apr 1 9:00 AM"])
        self.assertIn("week=2027-03-22", self.bo.go_back())
        self.assertEqual(self.ann.skip_date("25 Mar"), 0, "a second click would skip another date")
        self.assertEqual(begins(self.meeting(self.series)), ["2027-03-11T14:00:00Z", "2027-03-18T14:00:00Z", "2027-04-01T13:00:00Z"])
        # A series that he fixes keeps to his own clock.
        own = self.bo.ask_for_meeting("His own", ["Ann"], {"repeat": "Every week", "date": "2027-03-12", "time": "09:00"})
        self.assertEqual(begins(self.meeting(own))[:2], ["2027-03-12T14:00:00Z", "2027-03-19T13:00:00Z"])
        later = self.meeting(self.cy.ask_for_meeting("From next week", ["Root"], {"when": "Next week", "repeat": "Every week"}))
        self.assertEqual((later["earliest"], "latest" in later), ("2027-03-15", False))

    def a_meeting_is_moved(self):
        name, offered, shown = self.ann.ask_by_keyboard("Budget", "Root")
        self.assertEqual(offered.split(", ")[1], shown.split(", ")[-1])
        before = begins(self.meeting(name))
        self.ann.move_by_keyboard("Budget")
        self.assertNotEqual(begins(self.meeting(name)), before)
        self.ann.cancel_by_keyboard()

        self.talk = self.ann.ask_for_meeting("Talk", ["Bo", "Root"], {"date": "2027-03-09", "time": "15:00", "room": "Attic"})
        self.bo.visit("/")
        self.bo.read_news("Talk")
        self.ann.visit("/")
        self.assertIn("“Weekly” has", self.ann.drag("Talk", 2, 0))
        self.ann.leave_it()
        self.assertEqual(self.ann.drag("Talk", 0, 1), "Moved to Tue 9 Mar, 16:00. It stays there.")
        self.ann.undo()
        self.assertEqual(begins(self.meeting(self.talk)), ["2027-03-09T14:00:00Z"])
        self.ann.drag("Talk", 1, 0.5)  # The move that was undone is no news.
        self.assertEqual(self.bo.read_news("Mar 10"), ["Talk Ann moved it from Tue, Mar 9, 9:00 AM to Wed, Mar 10, 9:30 AM."])
        self.bo.visit(f"/meeting/{self.talk}")
        self.assertIn("outside the hours of Ann", self.bo.ask_why_not("2027-03-10", "14:00"))
        self.bo.ask_to_move("Dentist")
        wanted = self.service.client("ann").get(f"/meetings/{self.talk}")["move_requests"][0]["to"]
        self.ann.grant_move("Talk")
        self.assertEqual(begins(self.meeting(self.talk)), [wanted])

    def a_meeting_finds_no_place(self):
        self.be_busy("ann", moment("2027-03-16T12:00Z"), moment("2027-03-16T15:15Z"))
        self.service.client("root").post("/sync")
        name = self.ann.ask_for_meeting("Workshop", ["Bo"], {"length": "1 h", "latest": "2027-03-16"})
        reason, *remedies = self.ann.take_remedy("Shorten")
        self.assertIn("Ann", reason)
        self.assertEqual(remedies, ["Shorten it to 45 min", "Allow it until Wed 17 Mar", "Allow it from Mon 15 Mar"])
        self.assertEqual(begins(self.meeting(name)), ["2027-03-16T15:15:00Z"])
        self.assertIn("lifts the dates", self.ann.move_to("2027-03-17", "15:00")[-1])
        self.assertEqual((begins(self.meeting(name)), "latest" in self.meeting(name)), (["2027-03-17T14:00:00Z"], False))
        self.ann.undo()
        self.assertEqual((begins(self.meeting(name)), "pinned" in self.meeting(name)), (["2027-03-16T15:15:00Z"], False))

    def a_change_has_effects(self):
        self.assertRegex(self.ann.shrink_from_limit("Most meeting time in a day", "1 h")[1], r" on .* would (lose its time|move to .*)\.$")
        self.assertEqual(self.service.client("ann").get("/me")["max_per_day"], "360m")
        self.service.client("ann").patch(f"/meetings/{self.series}", **{"except": {"2027-04-01": "2027-03-31 15:00"}})
        self.service.client("bo").post("/me/away", {"away": "2027-03-31"})
        self.ann.release_lost_date("Weekly")
        self.assertEqual(begins(self.meeting(self.series))[-1], "2027-04-01T13:00:00Z")
        self.root.begin_meeting("Chosen", ["Ann"], {"latest": "2027-03-30"})
        before, after = self.root.choose_then_change("Cy")
        self.assertEqual((before[:10], after), ("Tue 30 Mar", before))
        self.assertIn("pinned", self.meeting(self.root.book_meeting()))

    def an_assistant_acts(self):
        self.cy.act_for("Ann")
        self.assertEqual(self.cy.find_in_week("Weekly"), "15:00–15:30 Weekly Bo")
        name = self.cy.ask_for_meeting("For her", ["Root"], {"latest": "2027-03-22"})
        self.assertEqual([self.meeting(name)[key] for key in ("owner", "attendees")], ["Ann", ["Ann", "Root"]])
        before = begins(self.meeting(name))
        self.cy.decline("Decline for Ann")
        self.assertNotEqual(begins(self.meeting(name)), before)
        self.cy.take_day_off("2027-03-22")
        self.assertEqual(self.meeting(name)["state"], "unplaced")
        self.cy.paint_by_touch()
        self.assertIn("Fri 13:00-15:00", self.service.client("ann").get("/me")["prefers"])
        self.service.client("ann").patch("/me", assistants=None)
        self.cy.wait_to_see("no longer, the assistant of Ann")
        self.cy.sign_out()

    def saving_goes_wrong(self):
        self.ann.begin_edit(self.talk, {"Title": "Ann's title"})
        self.root.begin_edit(self.talk, {"Title": "Root's title"})
        self.root.save()
        said, typed = self.ann.fail_to_submit("Save")
        self.assertEqual(("Title is now “Root's title”" in said, typed, self.meeting(self.talk)["title"]), (True, "Ann's title", "Root's title"))
        self.ann.save()
        self.assertEqual(self.meeting(self.talk)["title"], "Ann's title")

        self.ann.begin_meeting("Once", ["Bo"])
        self.assertEqual(self.ann.title_after_reload(), "Once")
        self.service.stop()
        self.ann.wait_until_offline()
        self.assertEqual(self.ann.fail_to_submit("Find a time and book it")[1], "Once")
        self.service.start("2027-03-08T07:00Z")
        self.ann.wait_until_online()
        self.ann.lose_next_reply()
        self.assertIn("cannot be reached", self.ann.fail_to_submit("Find a time and book it")[0])
        self.ann.title_after_reload()
        self.ann.book_meeting()
        self.assertEqual(len(self.service.client("ann").all("/meetings", q="Once")), 1)
        self.assertIn("The disk is on fire.", self.ann.load_with_a_failure())
        self.service.client("root").post("/sync")
        self.assert_calendars_agree(["ann", "bo"])
        self.assertLessEqual({"Weekly", "His own", "Ann's title", "Workshop", "Once"}, {one.title for one in self.entries("bo")})

    def the_administrator_looks_back(self):
        self.assertRegex(self.root.read_workloads()[0], r"^Ann \d h")
        first, last = self.root.replay_latest_run()
        self.assertEqual(("Set-up" in first, "result" in last), (True, True))
        self.root.remove_person("Di")
        self.service.client("root").get("/people/Di", 404)

    def a_session_expires(self):
        self.ann.begin_meeting("A month later", ["Bo"])
        self.service.restart("2027-04-09T07:00Z")
        self.ann.wait_to_see("Your session has ended")
        self.ann.ask_for_link("ann@example.test", None)
        self.ann.sign_in_in_another_tab(self.mailed_link("ann"))
        meeting = self.meeting(self.ann.book_meeting())
        self.assertEqual([meeting[key] for key in ("title", "attendees", "state")], ["A month later", ["Ann", "Bo"], "placed"])
        self.service.client("root").post("/sync")
        self.assert_calendars_agree(["ann", "bo"])


if __name__ == "__main__":
    main()
