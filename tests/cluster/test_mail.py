"""What people who get their meetings by mail are told, and what they are spared."""
import datetime

from deployments import free_port
from harness import launcher, main
from mailboxes import MailCalendar, calendar_in, invitation_in, occurrences_in, text_in
from plans import events_in, row
from story import ORGANIZER, StoryCase, meetings_of, moment, own_event

CATCH_UP = row("Catch-up", "Ann", "Bo", repeat="weekly", hours="Tue 09:00-10:00")
STAND_UP = row("Stand-up", "Ann", "Bo", repeat="daily", length="15m")


class Mail(StoryCase):
    def setUp(self):
        super().setUp()
        self.keys = {**self.by_mail(self.mail_server(), "Ann", "Bo", "Cy"), "comfort": "off"}
        self.ann, self.bo, self.cy = self.keys["people"]

    def mailed(self, *rows, now="2027-02-01 07:00", **more):
        """Syncs that plan, and returns each person's messages. Keeps the schedule in `schedule`."""
        self.write_live_plan(list(rows), **{**self.keys, **more})
        self.schedule = self.sync(now)
        found = {}
        for message in sorted(self.take_mail(), key=lambda one: invitation_in(one)[1]["sequence"]):
            found.setdefault(message["To"].addresses[0].display_name, []).append(message)
        return found

    def sync_while_the_server_is_down(self, *rows, now):
        self.write_live_plan(list(rows), **{**self.keys, "mail": f"smtp://127.0.0.1:{free_port()}"})
        self.sync(now, status=1)

    def test_one_who_is_taken_off_gets_one_cancellation_with_what_they_knew(self):
        for title, more, later in (("Chat", {}, {"hours": "Thu"}), ("Weekly", {"repeat": "weekly"}, {"hours": "Fri"})):
            with self.subTest(title):
                self.out = self.dir / title
                first = self.mailed(row(title, "Ann", "Bo", id="a", hours="Tue", **more))["Bo"][0]
                farewell, = self.mailed(row("Secret", "Ann", "Cy", id="a", hours="Wed", notes="Secret", **more))["Bo"]
                method, event = invitation_in(farewell)
                self.assertEqual((method, event["summary"], event["dtstart"].dt), ("CANCEL", title, invitation_in(first)[1]["dtstart"].dt))
                self.assertNotRegex(farewell["Subject"] + text_in(farewell) + calendar_in(farewell).to_ical().decode(), "Secret|Cy")
                self.assertEqual(set(self.mailed(row("Secret too", "Ann", "Cy", id="a", **later, **more))), {"Ann", "Cy"})
                self.assertEqual({str(event["summary"]) for event in events_in(self.out / "agendas/Bo.ics")}, {title})
                self.assertEqual(set(self.mailed(row("Other", "Ann"))), {"Ann", "Cy"})

    def test_one_who_is_uninvited_is_not_told_that_the_meeting_is_cancelled(self):
        self.mailed(row("Chat", "Ann", "Bo", "Cy", id="a"))
        uninvited = self.mailed(row("Chat", "Ann", "Bo", id="a"))["Cy"][0]
        cancelled = self.mailed(row("Other", "Cy"))["Bo"][0]
        self.assertEqual([(one["Subject"], invitation_in(one)[1].get("status")) for one in (uninvited, cancelled)],
                         [("No longer needed: Chat, Mon 1 Feb 2027 09:00", None), ("Cancelled: Chat, Mon 1 Feb 2027 09:00", "CANCELLED")])

    def test_a_replaced_member_of_a_pool_is_no_longer_needed(self):
        interview = row("Interview", "Ann", choose="1 of Bo, Cy", pinned="2027-02-03 10:00")
        chosen, = set(self.mailed(interview)) - {"Ann"}
        (self.bo if chosen == "Bo" else self.cy)["away"] = ["2027-02-03"]
        message, = self.mailed(interview)[chosen]
        self.assertIn('You are no longer needed at "Interview"', text_in(message))
        self.assertNotIn("cancelled", (message["Subject"] + text_in(message) + self.said).lower())

    def test_what_was_sent_is_corrected_even_if_the_new_time_has_passed(self):
        for name, rows in (("moved", [row("Talk", "Ann", id="a", pinned="2027-02-01 10:00")]), ("cancelled", [row("Other", "Bo")])):
            with self.subTest(name):
                self.out, calendar = self.dir / name, MailCalendar()
                calendar.take(self.mailed(row("Talk", "Ann", id="a", pinned="2027-02-12 10:00"))["Ann"][0])
                self.sync_while_the_server_is_down(*rows, now="2027-02-01 08:00")
                calendar.take(self.mailed(*rows, now="2027-02-02 07:00")["Ann"][0])
                self.assertEqual(calendar.shown(), meetings_of("Ann", self.schedule))
                self.assertEqual(self.mailed(*rows, now="2027-02-03 07:00"), {})

    def test_the_text_says_when_a_series_is_and_what_has_changed(self):
        self.bo["zone"], self.bo["hours"] = "America/Los_Angeles", "Mon-Sun 00:00-24:00"
        dates = {"from": "2027-02-01", "to": "2027-02-26"}
        first = self.mailed({**CATCH_UP, "hours": "Tue-Wed 09:00-10:00", "pinned": "2027-02-02 09:00"}, **dates)
        self.assertIn("When: Tuesdays 09:00-10:00, from Tue 2 Feb 2027 to Tue 23 Feb 2027", text_in(first["Ann"][0]))
        self.assertIn("When: Tuesdays 00:00-01:00", text_in(first["Bo"][0]))
        self.ann["away"] = ["2027-02-09"]
        moved, = self.mailed({**CATCH_UP, "hours": "Tue-Wed 09:00-10:00", "pinned": "2027-02-02 09:00"}, **dates)["Ann"]
        self.assertIn("When: Wed 10 Feb 2027 09:00-10:00", text_in(moved))
        self.assertIn("from Tue 9 Feb 2027 09:00-10:00 to Wed 10 Feb 2027 09:00-10:00", text_in(moved))
        whole = self.mailed({**CATCH_UP, "hours": "Thu 11:00-12:00"}, **dates)["Ann"][0]
        self.assertIn("The series has moved from Tuesdays 09:00-10:00 to Thursdays 11:00-12:00", text_in(whole))

    def test_a_guests_absence_from_one_occurrence_is_mailed_to_them_alone(self):
        self.mailed({**CATCH_UP, "optional": ["Cy"]})
        self.cy["away"] = ["2027-02-09"]
        self.assertEqual(set(self.mailed({**CATCH_UP, "optional": ["Cy"]})), {"Cy"})

    def test_each_message_holds_one_event(self):
        (self.dir / "ann.ics").write_text(own_event("own", moment("2027-02-03T08:00Z"), moment("2027-02-03T09:00Z")))
        self.ann["calendar"] = "ann.ics"
        messages, calendar = self.mailed({**STAND_UP, "pinned": "2027-02-01 09:00"})["Bo"], MailCalendar()
        self.assertEqual([len(calendar_in(message).walk("VEVENT")) for message in messages], [1, 1])
        self.assertIn("Except:\n  Wed 3 Feb 2027 09:00: moved to Wed 3 Feb 2027 1", text_in(messages[0]))
        for message in messages:
            calendar.take(message)
        self.assertEqual(calendar.shown(until=(2027, 2, 15)), meetings_of("Bo", self.schedule))

    def test_a_series_that_grows_is_not_mailed_again_and_only_a_new_time_asks_for_an_answer(self):
        def asks(messages):
            return [b"RSVP=TRUE" in invitation_in(message)[1].to_ical().replace(b"\r\n ", b"") for message in messages["Bo"]]
        self.assertEqual(asks(self.mailed(STAND_UP)), [True])
        self.assertEqual(self.mailed(STAND_UP, now="2027-02-02 07:00"), {})
        self.assertEqual(asks(self.mailed({**STAND_UP, "notes": "Be brief"}, now="2027-02-03 07:00")), [False])
        self.assertEqual(asks(self.mailed({**STAND_UP, "notes": "Be brief", "hours": "Mon-Fri 13:00-13:15"}, now="2027-02-04 07:00")), [True])

    def test_a_new_title_holds_for_the_dates_beyond_the_plan(self):
        calendar, series = MailCalendar(), row("Old", "Ann", id="a", repeat="every 2 weeks", pinned="2027-02-03 10:00")
        calendar.take(*self.mailed(series)["Ann"])
        calendar.take(*self.mailed({**series, "title": "New"}, now="2027-02-05 07:00")["Ann"])
        self.assertEqual({title for _, _, title in calendar.shown()[1:]}, {"New"})
        self.assertEqual(self.mailed({**series, "title": "New"}, now="2027-02-20 07:00"), {})

    def test_a_pause_or_a_holiday_beyond_the_plan_takes_one_mail(self):
        for name, series, more in (("pause", {**STAND_UP, "earliest": "2027-03-01"}, {}), ("holiday", STAND_UP, {"away": "2027-02-22 to 2027-02-26"})):
            with self.subTest(name):
                self.out, calendar = self.dir / name, MailCalendar()
                calendar.take(*self.mailed({**STAND_UP, "id": "a"})["Ann"])
                calendar.take(*self.mailed({**series, "id": "a"}, now="2027-02-02 07:00", **more)["Ann"])
                self.assertEqual([start for start, _, _ in calendar.shown((2027, 3, 1)) if start.day >= 22], [])
                self.assertEqual([self.mailed({**series, "id": "a"}, now=f"2027-02-{day} 07:00", **more) for day in (10, 11)], [{}, {}])

    def test_one_who_is_taken_off_a_series_between_its_dates_is_no_longer_needed(self):
        series = row("Board", "Ann", "Bo", repeat="monthly", pinned="2027-02-03 10:00")
        self.mailed(series)
        farewell, = self.mailed({**series, "attendees": ["Ann"]}, now="2027-02-05 07:00")["Bo"]
        self.assertEqual(farewell["Subject"], "No longer needed: Board, first Wednesday of the month 10:00 from Wed 3 Mar 2027")

    def test_the_text_names_a_date_that_a_move_drops_and_no_move_twice(self):
        self.mailed({**STAND_UP, "hours": "9:00-9:30"}, notice="12h", now="2027-02-01 18:00")
        text = text_in(*self.mailed({**STAND_UP, "hours": "11:00-11:30"}, notice="12h", now="2027-02-03 07:00")["Ann"])
        self.assertIn("Wed 3 Feb 2027 09:00-09:15 is left out", text)
        self.out, clash = self.dir / "again", row("Visit", "Bo", pinned="2027-02-09 09:00")
        series = {**CATCH_UP, "hours": "Tue 9-11", "pinned": "2027-02-02 09:00"}
        self.mailed(series, clash)
        rule, date = map(text_in, self.mailed({**series, "notes": "Agenda"}, clash)["Ann"])
        self.assertNotIn("has moved", rule + date)

    def test_a_meeting_that_follows_does_not_tell_a_new_title_to_one_who_was_taken_off(self):
        retro = row("Retro", "Ann", "Bo", after="b")
        self.mailed(row("Budget", "Ann", "Bo", id="b"), retro)
        for title, subjects in (("Layoffs", ["No longer needed: Budget, Mon 1 Feb 2027 09:00"]), ("More layoffs", [])):
            mails = self.mailed(row(title, "Ann", id="b"), retro).get("Bo", [])
            self.assertEqual([mail["Subject"] for mail in mails], subjects)
            self.assertIn("After Budget", (self.out / "agendas/Bo.ics").read_text())
            self.assertNotIn("ayoffs", (self.out / "agendas/Bo.ics").read_text())

    def test_a_series_that_moves_to_a_later_weekday_is_told_of_without_the_date_that_was_held(self):
        self.mailed(CATCH_UP)
        text = text_in(self.mailed({**CATCH_UP, "hours": "Fri 09:00-10:00"}, now="2027-02-04 07:00")["Ann"][0])
        self.assertIn("Fridays 09:00-10:00, from Fri 12 Feb 2027", text)
        self.assertNotIn("5 Feb", text)

    def test_a_date_that_a_move_takes_beyond_the_last_day_waits(self):
        self.mailed(CATCH_UP, now="2027-02-04 07:00")
        self.mailed({**CATCH_UP, "hours": "Fri 09:00-10:00"}, now="2027-02-04 07:00")
        self.assertEqual([one["reason"] for one in self.schedule["meetings"] if one["start"] is None],
                         ["it waits until the plan's dates reach Fri 19 Feb 2027"])

    def test_a_new_name_is_mailed_to_nobody(self):
        self.mailed(row("Talk", "Ann", "Bo"), CATCH_UP)
        rows = row("Talk", "Ann", "Robert"), {**CATCH_UP, "attendees": ["Ann", "Robert"]}
        self.assertEqual(self.mailed(*rows, people=[self.ann, {**self.bo, "name": "Robert"}]), {})
        self.assertEqual((self.schedule["changes"], {one["sequence"] for one in self.schedule["invitations"]}), ([], {0}))
        self.assertFalse((self.out / "agendas/Bo.ics").exists())

    def test_swapped_names_are_mailed_to_nobody(self):
        self.mailed(row("Talk", "Ann", "Bo"), row("Own", "Ann"))
        swapped = [{**self.ann, "name": "Bo"}, {**self.bo, "name": "Ann"}]
        self.assertEqual(self.mailed(row("Talk", "Ann", "Bo"), row("Own", "Bo"), people=swapped), {})

    def test_one_whose_name_passes_to_another_gets_the_cancellations(self):
        self.mailed(row("Talk", "Ann"), row("Own", "Bo"), people=[self.ann, {**self.bo, "id": "1"}])
        other = {**self.bo, "id": "2", "email": "other@example.test"}
        [[message]] = self.mailed(row("Talk", "Ann"), people=[self.ann, other]).values()
        self.assertEqual((message["To"].addresses[0].addr_spec, invitation_in(message)[1]["status"]), (self.bo["email"], "CANCELLED"))
        self.assertEqual(message["To"].addresses[0].display_name, "Bo")
        self.assertEqual(self.mailed(row("Talk", "Ann"), people=[self.ann, other]), {})

    def test_a_series_has_a_zone_with_yearly_rules(self):
        for zone, days in (("Europe/Vienna", ["-1SU", "-1SU"]), ("America/New_York", ["1SU", "2SU"]), ("Asia/Tokyo", [])):
            self.out = self.dir / zone
            definition, = calendar_in(self.mailed(CATCH_UP, zone=zone)["Bo"][0]).walk("VTIMEZONE")
            self.assertEqual(sorted(part["rrule"]["byday"][0] for part in definition.subcomponents if "rrule" in part), days)

    def test_a_new_organizer_makes_a_new_revision(self):
        before = invitation_in(self.mailed(row("Talk", "Ann"))["Ann"][0])[1]
        after = invitation_in(self.mailed(row("Talk", "Ann"), organizer={**ORGANIZER, "email": "office@example.test"})["Ann"][0])[1]
        self.assertEqual((after["organizer"], after["sequence"] > before["sequence"]), ("mailto:office@example.test", True))

    def test_an_organizer_who_gets_mail_is_advised_to_use_another_address(self):
        self.mailed(row("Talk", "Ann"), organizer={**ORGANIZER, "email": "Ann@example.test"})
        self.assertRegex(self.said, "plan.yaml:1: .*Give the organizer an address of its own")

    def test_a_copy_under_another_uid_does_not_chase_its_meeting_about(self):
        self.ann["calendar"] = "ann.ics"
        for title, mails in (("Talk", [1, 0, 0, 0]), ("Busy", [1, 1, 0, 0])):  # A published calendar may hide its titles.
            self.out, counts = self.dir / title, []
            (self.dir / "ann.ics").write_text(own_event("own", moment("2026-02-03T08:00Z"), moment("2026-02-03T09:00Z")))
            for _ in mails:
                messages = self.mailed(row("Talk", "Ann", earliest="2027-02-02")).get("Ann", [])
                counts.append(len(messages))
                for begins, ends, _ in (one for message in messages for one in occurrences_in(calendar_in(message))):
                    (self.dir / "ann.ics").write_text(own_event("rewritten", begins, ends).replace("Dentist", title))
            self.assertEqual(counts, mails)
            self.assertIn("taken for a copy of the invitation", self.said)

    def test_sizes_level_off_and_calendars_keep_their_history(self):
        calendar, held, sizes = MailCalendar(), set(), []
        for day in range(0, 630, 14):
            now = datetime.date(2027, 2, 1) + datetime.timedelta(day)
            messages = self.mailed(STAND_UP, now=f"{now} 07:00").get("Bo", [])
            for message in messages:
                calendar.take(message)
            held.update(meetings_of("Bo", self.schedule))
            files = [self.out / "schedule.json", self.out / "agendas/Bo.ics", self.out / ".almanac-delivered/Bo.json"]
            sizes.append([path.stat().st_size for path in files] + [len(max((message.as_bytes() for message in messages), key=len, default=b""))])
        for first_year, second_year in zip(zip(*sizes[:26]), zip(*sizes[26:])):
            self.assertLess(max(second_year), max(first_year) * 1.1)
        self.assertEqual(len(held), 450)
        self.assertEqual(calendar.shown(until=(now + datetime.timedelta(14)).timetuple()[:3]), sorted(held))
        launcher("check", "--instance", self.instance, "--schedule", self.out / "schedule.json")


if __name__ == "__main__":
    main()
