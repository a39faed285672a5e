"""Deployments on loopback whose hosts, but for the hub, have no address."""
import json
import random

from deployments import DeploymentCase
from harness import read_json


def hosts_text(hub, groups, **more):
    """`groups` has each host's people by its name, and `more` any further keys of a host."""
    return json.dumps({"hosts": [{"name": "hub", **hub}, *({"name": name, "people": people, **more.get(name, {})} for name, people in groups.items())]},
                      indent=1)


def dealt_out(people, count):
    return {f"host{number}": people[number::count] for number in range(count)}


def calendar_text(events):
    """`events` are pairs of times, as 20270201T090000Z."""
    body = "".join(f"BEGIN:VEVENT\nUID:own-{begins}\nDTSTAMP:20270101T000000Z\nDTSTART:{begins}\nDTEND:{ends}\nEND:VEVENT\n" for begins, ends in events)
    return f"BEGIN:VCALENDAR\nVERSION:2.0\nPRODID:test\n{body}END:VCALENDAR\n"


def busy_team(folder, people=12, meetings=30, seed=1):
    """A plan of one week, in which everyone has a calendar with eight appointments."""
    draw = random.Random(seed)
    names = [f"p{number}" for number in range(people)]
    for name in names:
        hours = draw.sample([(day, hour) for day in range(1, 6) for hour in range(9, 17)], 8)
        (folder / f"{name}.ics").write_text(calendar_text((f"202702{day:02}T{hour:02}0000Z", f"202702{day:02}T{hour + 1:02}0000Z") for day, hour in hours))
    rows = [{"title": f"m{number}", "length": draw.choice(["30m", "1h"]), "attendees": draw.sample(names, draw.randint(2, 4))} for number in range(meetings)]
    (folder / "plan.yaml").write_text(json.dumps({"from": "2027-02-01", "to": "2027-02-05", "zone": "UTC", "strategy": "market", "meetings": rows,
                                                  "people": [{"name": name, "calendar": f"{name}.ics"} for name in names]}))
    return folder / "plan.yaml"


def places_in(schedule):
    """What people would see of it."""
    return [(meeting["id"], meeting["start"], meeting.get("room"), meeting.get("absent"), meeting.get("chosen")) for meeting in schedule["meetings"]]


class SealedCase(DeploymentCase):
    def hosts_for(self, groups, **more):
        self.names = ["hub", *groups]
        path = self.dir / "hosts.yaml"
        path.write_text(hosts_text({"address": "127.0.0.2", "port": self.port, **more.pop("hub", {})}, groups, **more))
        return path

    def negotiate(self, **flags):
        """Runs every host to its end, with the flags under its name, and returns their logs by name."""
        return dict(zip(self.names, self.finish(*(self.boot(name, *flags.get(name, [])) for name in self.names))))

    def agenda(self, person):
        return read_json(next(self.bundles.glob(f"*/out/agendas/{person}.json")))["meetings"]
