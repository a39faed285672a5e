"""People who use their own calendars between syncs, and an independent view of what they then see."""
import collections
import datetime

import icalendar
import recurring_ical_events

from mailboxes import MailCalendar
from story import StoryCase, moment, own_event

Entry = collections.namedtuple("Entry", "begins ends title uid")
UTC = datetime.timezone.utc


def entries_in(calendar, dates=((2027, 1, 1), (2027, 6, 1))):
    return sorted(Entry(event.decoded("dtstart").astimezone(UTC), event.decoded("dtend").astimezone(UTC), str(event["summary"]), str(event["uid"]))
                  for event in recurring_ical_events.of(calendar).between(*dates) if event.get("status") != "CANCELLED")


class LivingCase(StoryCase):
    """`live_on` gives it a Radicale. People are named by their logins there, which are also their mailboxes."""

    def live_on(self, server):
        self.server, self.own_events = server, 0
        self.mail_calendars = collections.defaultdict(MailCalendar)

    def entries(self, user):
        calendar = self.server.calendar(user)
        return entries_in(icalendar.Calendar.from_ical(calendar.client.request(str(calendar.url)).raw))

    def entry(self, user, title, after="2027-01-01T00:00Z"):
        return next(one for one in self.entries(user) if one.title == title and one.begins >= moment(after))

    def be_busy(self, user, begins, ends):
        """Returns a function that takes it back."""
        self.own_events += 1
        calendar, uid = self.server.calendar(user), f"own-{self.own_events}"
        self.put(calendar, f"{uid}.ics", own_event(uid, begins, ends))
        return lambda: calendar.client.delete(str(calendar.url.join(f"{uid}.ics")))

    def edit(self, user, entry, change):
        """Changes a single meeting, or one occurrence alone, as a calendar program does."""
        calendar = self.server.calendar(user)
        url, content = self.stored(calendar)[entry.uid]
        events = content.walk("VEVENT")
        event = next((one for one in events if "rrule" not in one and one.decoded("dtstart") == entry.begins), None)
        if event is None:
            event = icalendar.Event.from_ical(events[0].to_ical())
            for name in ("rrule", "exdate", "rdate"):
                event.pop(name, None)
            event.add("recurrence-id", entry.begins)
            set_times(event, entry.begins, entry.ends)
            content.add_component(event)
        change(event)
        self.put(calendar, url, content.to_ical().decode())

    def drag(self, user, entry, begins):
        self.edit(user, entry, lambda event: set_times(event, begins, begins + (entry.ends - entry.begins)))

    def decline(self, user, entry):
        def answer(event):
            next(one for one in event["attendee"] if f":{user}@" in one).params["PARTSTAT"] = "DECLINED"
        self.edit(user, entry, answer)

    def delete(self, user, entry):
        calendar = self.server.calendar(user)
        url, content = self.stored(calendar)[entry.uid]
        event = content.walk("VEVENT")[0]
        if "rrule" not in event:
            return calendar.client.delete(str(url))
        event.add("exdate", entry.begins)
        return self.put(calendar, url, content.to_ical().decode())

    def read_mail(self):
        """What has arrived, by mailbox and in order. Invitations go into `mail_calendars`."""
        boxes = collections.defaultdict(list)
        for message in sorted(self.take_mail(), key=sequence_of):
            user = message["To"].addresses[0].username
            boxes[user].append(message)
            if any(part.get_param("method") in ("REQUEST", "CANCEL") for part in message.walk()):
                self.mail_calendars[user].take(message)
        return dict(boxes)


def set_times(event, begins, ends):
    for name, time in (("dtstart", begins), ("dtend", ends)):
        event.pop(name)
        event.add(name, time)


def sequence_of(message):
    parts = [icalendar.Calendar.from_ical(part.get_content()) for part in message.walk() if part.get_content_type() == "text/calendar"]
    return max((int(event["sequence"]) for part in parts for event in part.walk("VEVENT")), default=0)
