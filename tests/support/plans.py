"""Small plans for tests, and calendars that take invitations as a calendar program does."""
import json

import icalendar

from deployments import DeploymentCase
from harness import launcher, read_json

WEEK = {"name": "Case", "from": "2027-02-01", "to": "2027-02-05", "zone": "Europe/Berlin", "strategy": "market"}


def row(title, *attendees, **more):
    return {"title": title, "length": "1h", "attendees": list(attendees), **more}


def events_in(path):
    return icalendar.Calendar.from_ical(path.read_bytes()).walk("VEVENT")


def visible_files(folder):
    """The content of each file that a user would see, by its path."""
    paths = {path.relative_to(folder) for path in folder.rglob("*") if path.is_file()}
    return {str(path): (folder / path).read_bytes() for path in paths if not path.parts[0].startswith(".")}


class ModelCalendar:
    """Takes a changed event only if its SEQUENCE is higher than the last one seen (RFC 5546, 2.1.5)."""

    def __init__(self):
        self.events = {}

    def take(self, path):
        for event in events_in(path):
            known = self.events.get(str(event["uid"]))
            if known is None or event["sequence"] > known["sequence"]:
                self.events[str(event["uid"])] = event

    def entries(self):
        return {uid: (str(event["summary"]), event.decoded("dtstart"), event.decoded("dtend"))
                for uid, event in self.events.items() if event["status"] != "CANCELLED"}

    def export(self, path):
        calendar = icalendar.Calendar()
        for event in self.events.values():
            calendar.add_component(event)
        path.write_bytes(calendar.to_ical())


class PlanCase(DeploymentCase):
    def setUp(self):
        super().setUp()
        self.instance, self.out = self.dir / "plan.yaml", self.dir / "out"

    def write_plan(self, rows, people=("Ann", "Bo", "Cy"), **more):
        self.instance.write_text(json.dumps({**WEEK, "people": list(people), "meetings": rows, **more}, ensure_ascii=False), encoding="utf-8")

    def solve(self, *flags, out=None):
        """Returns the schedule, and keeps what was printed in `said`."""
        done = launcher("--instance", self.instance, "--in-process", "--out", out or self.out, *flags)
        self.said = done.stdout + done.stderr
        return read_json((out or self.out) / "schedule.json")

    def replan(self, *flags):
        return self.solve("--previous", self.out, *flags)
