"""The reader's side of mailed invitations."""
import icalendar
import recurring_ical_events


def calendar_in(message):
    part, = (part for part in message.walk() if part.get_content_type() == "text/calendar")
    calendar = icalendar.Calendar.from_ical(part.get_content())
    assert str(calendar["method"]) == part.get_param("method")
    return calendar


def invitation_in(message):
    """The method, and the first event: Outlook reads no other."""
    calendar = calendar_in(message)
    return str(calendar["method"]), calendar.walk("VEVENT")[0]


def text_in(message):
    return message.get_body(("plain",)).get_content().replace("\r\n", "\n")


def occurrences_in(calendar, until=(2030, 1, 1)):
    """The start, end and title of all that takes place."""
    return sorted((event.decoded("dtstart"), event.decoded("dtend"), str(event["summary"]))
                  for event in recurring_ical_events.of(calendar).between((2027, 1, 1), until) if event.get("status") != "CANCELLED")


class MailCalendar:
    """A calendar program that takes invitations by RFC 5546, and ignores one whose SEQUENCE is not higher than the last.

    When a series' rule comes again, some programs keep the changed occurrences that they have, and others forget them.
    """

    def __init__(self, keeps_overrides=False):
        self.keeps_overrides = keeps_overrides
        self.events = {}     # By UID, and then by RECURRENCE-ID. The rule's is None.
        self.sequences = {}  # By UID.

    def take(self, message):
        method, event = invitation_in(message)
        uid, occurrence = str(event["uid"]), event.decoded("recurrence-id", None)
        if event["sequence"] <= self.sequences.get(uid, -1):
            return
        self.sequences[uid] = event["sequence"]
        if method == "CANCEL":
            event["status"] = "CANCELLED"
        if occurrence:
            self.events.get(uid, {})[occurrence] = event
        elif method == "CANCEL":
            self.events.pop(uid, None)
        else:
            starts = {start for start, _, _ in occurrences_in(self.as_calendar([event]))}
            kept = {start: old for start, old in self.events.get(uid, {}).items() if self.keeps_overrides and start in starts}
            self.events[uid] = {None: event, **kept}

    def shown(self, until=(2030, 1, 1)):
        found = []
        for parts in self.events.values():
            found += [one for one in occurrences_in(self.as_calendar([parts[None]])) if one[0] not in parts]
            found += occurrences_in(self.as_calendar(event for start, event in parts.items() if start))
        return sorted(one for one in found if one[0].timetuple()[:3] < until)

    @staticmethod
    def as_calendar(events):
        calendar = icalendar.Calendar()
        for event in events:
            calendar.add_component(event)
        return calendar
