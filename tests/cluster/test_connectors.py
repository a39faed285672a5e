"""One suite for every kind of calendar. A provider says how to set it up and how to look into it, and gets each test that fits."""
import icalendar

from deployments import free_port
from harness import main, read_json
from mailboxes import MailCalendar, occurrences_in
from plans import row
from story import StoryCase, meetings_of, moment, own_event

TALK = row("Talk", "Bo", id="talk", hours="Tue 9-12", latest="2027-02-02")
EMPTY = "BEGIN:VCALENDAR\r\nVERSION:2.0\r\nEND:VCALENDAR\r\n"


class Provider(StoryCase):
    """`self.bo` is Bo's entry in the plan, and `self.keys` are further keys of the plan."""
    keys = {}

    def synced(self, *rows, status=0):
        self.write_live_plan(list(rows), [{"name": "Bo", "email": "bo@example.test", **self.bo}], comfort="off", **self.keys)
        return self.sync(status=status)


class Reads:
    """Needs `hold(name, text)`, which puts an event into Bo's calendar, and `break_down()`."""

    def start_of_talk(self):
        return self.synced(TALK)["invitations"][0]["begins"]

    def test_busy_time_counts_as_it_changes(self):
        self.assertEqual(self.start_of_talk(), "2027-02-02T08:00:00Z")
        for begins, ends, start in (("08", "10", "10"), ("09", "11", "08")):
            self.hold("own", own_event("own", moment(f"2027-02-02T{begins}:00Z"), moment(f"2027-02-02T{ends}:00Z")))
            self.assertEqual(self.start_of_talk(), f"2027-02-02T{start}:00:00Z")

    def test_our_own_meeting_is_not_busy_time_and_a_decline_of_it_counts(self):
        uid = self.synced(TALK)["invitations"][0]["uid"]
        for answer, declines in (("ACCEPTED", 0), ("DECLINED", 1)):
            self.hold("ours",
                      own_event(uid, moment("2027-02-02T08:00Z"), moment("2027-02-02T09:00Z"), f"ATTENDEE;PARTSTAT={answer}:mailto:bo@example.test\r\n"))
            self.assertEqual([change["why"] for change in self.synced(TALK)["changes"]], ["Bo declined its old time"] * declines)

    def test_a_calendar_that_cannot_be_read_is_not_taken_for_free(self):
        before = self.synced(TALK)["invitations"]
        self.break_down()
        self.synced({**TALK, "hours": "Wed"}, status=None)
        self.assertEqual(read_json(self.out / "schedule.json")["invitations"], before)


class Writes:
    """Needs `shown()`, the start, end and title of each meeting that Bo has."""

    def test_a_meeting_and_a_series_arrive_change_and_go(self):
        series = row("Leads", "Bo", id="leads", repeat="weekly", hours="Wed", latest="2027-02-12")
        for rows in ([TALK, series], [TALK, series], [{**TALK, "title": "Ünï, <b>; \\", "hours": "Thu"}, {**series, "hours": "Fri"}], [series]):
            schedule = self.synced(*rows)
            self.assertEqual(self.shown(), meetings_of("Bo", schedule))


class CanFailToWrite(Writes):
    """Also needs `refuse(flag)`, after which writing fails, or works again."""

    def test_nothing_is_written_twice(self):
        self.synced(TALK)
        self.synced(TALK)
        self.assertIn("nothing to deliver", self.said)

    def test_what_failed_is_written_later(self):
        self.synced(TALK)
        self.refuse(True)
        self.synced({**TALK, "hours": "Thu"}, status=1)
        self.refuse(False)
        schedule = self.synced({**TALK, "hours": "Thu"})
        self.assertEqual(self.shown(), meetings_of("Bo", schedule))


class File(Reads, Writes, Provider):
    bo = {"calendar": "bo.ics"}

    def setUp(self):
        super().setUp()
        self.hold("", EMPTY)

    def hold(self, _, text):
        (self.dir / "bo.ics").write_text(text)

    def break_down(self):
        (self.dir / "bo.ics").unlink()

    def shown(self):
        return sorted(occurrences_in(icalendar.Calendar.from_ical((self.out / "agendas/Bo.ics").read_bytes())))


class Feed(Reads, Provider):
    def setUp(self):
        super().setUp()
        self.hold("", EMPTY)
        self.bo = {"calendar": self.stand_in(lambda _: self.answer).root + "/bo.ics"}

    def hold(self, _, text):
        self.answer = 200, {"Content-Type": "text/calendar"}, text.encode()

    def break_down(self):
        self.answer = 404, {}, b""


class Caldav(Reads, CanFailToWrite, Provider):
    def setUp(self):
        super().setUp()
        self.refused = ()
        self.server, _ = self.behind_a_stand_in(lambda request: (403, {}, b"") if request.command in self.refused else None, [])
        self.bo = self.people[1]

    def hold(self, name, text):
        calendar = self.server.calendar("bo")
        uid = str(icalendar.Calendar.from_ical(text).walk("VEVENT")[0]["uid"])
        self.put(calendar, self.stored(calendar).get(uid, [name + ".ics"])[0], text)

    def break_down(self):
        self.refused = ("PROPFIND", "REPORT", "GET")

    def refuse(self, flag):
        self.refused = ("PUT", "DELETE") if flag else ()

    def shown(self):
        return self.delivered_to(self.server.calendar("bo"))


class Mail(CanFailToWrite, Provider):
    bo = {"deliver": "mail"}

    def setUp(self):
        super().setUp()
        self.mail_port, self.mailbox = self.mail_server(), MailCalendar()
        self.refuse(False)

    def refuse(self, flag):
        self.keys = {"mail": f"smtp://127.0.0.1:{free_port() if flag else self.mail_port}"}

    def shown(self):
        for message in self.take_mail():
            self.mailbox.take(message)
        return self.mailbox.shown()


if __name__ == "__main__":
    main()
