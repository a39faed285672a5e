"""A team's first weeks with `launcher sync`, against any CalDAV server."""
import dataclasses
import datetime

import icalendar

from harness import launcher, read_json
from mailboxes import occurrences_in
from plans import row
from servers import HOST, ServerCase

ORGANIZER = {"name": "Planner", "email": "planner@example.test"}


def moment(text):
    return datetime.datetime.fromisoformat(text.replace("Z", "+00:00"))


def own_event(uid, begins, ends, more=""):
    return (f"BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:test\r\nBEGIN:VEVENT\r\nUID:{uid}\r\nDTSTAMP:20270101T000000Z\r\nSUMMARY:Dentist\r\n"
            f"DTSTART:{begins:%Y%m%dT%H%M%S}Z\r\nDTEND:{ends:%Y%m%dT%H%M%S}Z\r\n{more}END:VEVENT\r\nEND:VCALENDAR\r\n")


def decline_as_bo(event):
    next(attendee for attendee in event["attendee"] if "bo@" in attendee).params["PARTSTAT"] = "DECLINED"


def meetings_of(name, schedule):
    """The start, end and title of each, with those that are over."""
    return sorted((moment(one["begins"]), moment(one["ends"]), one["title"]) for one in schedule["invitations"] + schedule["plan"]["past"]
                  if not one["cancelled"] and name in one["attendees"])


class StoryCase(ServerCase):
    def people_on(self, server):
        return [{"name": user.title(), "email": f"{user}@example.test", "deliver": "caldav", "calendar": server.address(user, server.homes[user] + "office/")}
                for user in self.USERS]

    def write_live_plan(self, rows, people, **more):
        self.write_plan(rows, people, **{"id": "team", "from": "today", "to": "+13 days", "organizer": ORGANIZER, **more})

    def sync(self, now="2027-02-01 07:00", status=0):
        done = launcher("sync", "--instance", self.instance, "--out", self.out, "--now", now, "--in-process", *self.network, status=status)
        self.said = done.stdout + done.stderr
        return read_json(self.out / "schedule.json") if (self.out / "schedule.json").exists() else None

    def publish(self, *flags, status=0):
        done = launcher("publish", self.out, *self.network, *flags, status=status)
        return done.stdout + done.stderr

    def by_mail(self, port, *people):
        return {"people": [{"name": name, "email": f"{name.lower()}@example.test", "deliver": "mail"} for name in people], "mail": f"smtp://{HOST}:{port}"}

    def behind_a_stand_in(self, answer, rows):
        """Radicale, behind a proxy that passes on each request for which `answer` returns nothing. `self.people` use the proxy."""
        server = self.radicale(tls=False)
        front = self.stand_in(lambda request: answer(request) or request.passed_to(server.root))
        self.people = self.people_on(dataclasses.replace(server, root=front.root))
        self.write_live_plan(rows, self.people)
        return server, front

    def put(self, calendar, name, text):
        self.assertIn(calendar.client.put(calendar.url.join(name), text, {"Content-Type": "text/calendar; charset=utf-8"}).status, (200, 201, 204))

    def stored(self, calendar):
        """By UID: the resource's address and its content."""
        found = {}
        for url, _, _ in calendar.children():
            text = calendar.client.request(str(url)).raw
            content = icalendar.Calendar.from_ical(text)
            found[str(content.walk("VEVENT")[0]["uid"])] = url, content
        return found

    def delivered_to(self, calendar):
        return sorted(one for uid, (_, content) in self.stored(calendar).items() if not uid.startswith("own") for one in occurrences_in(content))

    def assert_calendars_show(self, server, schedule):
        for user in self.USERS:
            self.assertEqual(self.delivered_to(server.calendar(user)), meetings_of(user.title(), schedule))

    def edit_own_copy(self, calendar, uid, change):
        url, content = self.stored(calendar)[uid]
        change(content.walk("VEVENT")[0])
        self.put(calendar, url, content.to_ical().decode())

    def tell_the_story(self, server):
        ann, bo = server.calendar("ann"), server.calendar("bo")
        self.put(ann, "own-1.ics", own_event("own-1", moment("2027-01-04T08:00Z"), moment("2027-01-04T12:00Z"), "RRULE:FREQ=DAILY\r\n"))
        own = self.stored(ann)["own-1"][1].to_ical()
        rows = [row("Leads", "Ann", "Bo", repeat="weekly"), row("R&D <review>", "Ann", "Bo", earliest="2027-02-09"), row("Solo", "Bo", earliest="2027-02-09")]
        self.write_live_plan(rows, self.people_on(server))

        def meeting(schedule, title):
            return next(one for one in schedule["invitations"] if one["title"] == title)
        first = self.sync()
        self.assertIn("Delivered 5 changes", self.said)
        self.assertGreaterEqual(min(moment(one["begins"]).hour for one in first["invitations"] if "Ann" in one["attendees"]), 12)
        self.assert_calendars_show(server, first)
        self.sync()
        self.assertIn("nothing to deliver", self.said)

        review = meeting(first, "R&D <review>")
        alarm = icalendar.Alarm({"action": "DISPLAY", "description": "Soon"})
        alarm.add("trigger", datetime.timedelta(minutes=-5))
        self.edit_own_copy(ann, review["uid"], lambda event: event.add_component(alarm))
        for nth, title in enumerate(("R&D <review>", "Leads")):
            self.put(bo, f"own-b{nth}.ics", own_event(f"own-b{nth}", moment(meeting(first, title)["begins"]), moment(meeting(first, title)["ends"])))
        second = self.sync()
        self.assertEqual([change["why"] for change in second["changes"]], ["Bo is busy at its old time"] * 2)
        self.assert_calendars_show(server, second)
        self.assertEqual(len(self.stored(ann)[review["uid"]][1].walk("VALARM")), 1)

        self.edit_own_copy(bo, review["uid"], decline_as_bo)
        third = self.sync()
        self.assertEqual([change["why"] for change in third["changes"]], ["Bo declined its old time"])
        self.assertNotIn(b"DECLINED", self.stored(bo)[review["uid"]][1].to_ical())
        self.assertEqual(self.sync()["plan"]["declined"], third["plan"]["declined"])
        self.assertIn("nothing to deliver", self.said)

        self.write_live_plan(rows[:2], self.people_on(server))
        self.assert_calendars_show(server, self.sync())
        self.assertRegex(self.said, "Bo +CalDAV +cancelled .* Solo")

        last = self.sync("2027-02-08 07:00")
        self.assertEqual([(change["change"], change["id"]) for change in last["changes"]], [("added", "Leads, week of 2027-02-15")])
        self.assert_calendars_show(server, last)
        self.assertEqual(self.stored(ann)["own-1"][1].to_ical(), own)
        self.assertLessEqual({"own-b0", "own-b1"}, set(self.stored(bo)))
