"""The story of three_weeks.py through the service's API, between an import from `launcher sync` and an export back to it."""
import datetime
import zoneinfo

from harness import main, needs_shared, read_json
from servers import PASSWORD
from service import ServiceCase
from story import moment
import three_weeks

DOMAIN = "example.org"


@needs_shared
class ThroughTheApi(three_weeks.ThreeWeeks, ServiceCase):
    """What people ask for waits in `self.requests` until the next morning. `self.text` is then only the list of people."""

    def change_person(self, name, key, value):
        client = self.root if key == "leaves" else self.service.client(name.split()[0].lower(), DOMAIN)
        self.requests.append(lambda: client.patch(f"/people/{name}", **{key: value}))

    def rename(self, old, new):
        self.requests.append(lambda: self.root.patch(f"/people/{old}", name=new))

    def add_person(self, group, **keys):
        super().add_person(group, **keys)
        self.requests.append(lambda: self.root.post("/people", keys, 201))
        self.requests.append(lambda: self.root.patch(f"/groups/{group}", members=[keys["name"], *self.root.get(f"/groups/{group}")["members"]]))

    def ask(self, **keys):
        self.requests.append(lambda: self.root.post("/meetings", keys, 201))

    def mistype_a_name(self):
        talk, = self.root.all("/meetings", q="1:1 Greta / Tanja")
        refusal = self.root.call("PATCH", f"/meetings/{talk['id']}", {"attendees": ["Greta Lang", "Tanya Wolf"]}, 422)
        self.assertEqual((refusal.fields, "Tanja Wolf" in refusal.text), (["attendees"], True))
        self.ask(title="Offsite", length="1h", attendees=["Greta Lang", "Sven Adler"])
        self.morning("Offsite".__eq__)
        self.assertEqual(set(self.changed), {"greta", "sven"})

    def plan_the_morning(self, status):
        self.service.restart(f"{self.now:%FT%TZ}")
        while self.requests:
            self.requests.pop(0)()
        self.assertEqual(self.sync_service()["problems"], [])
        horizon = datetime.datetime.combine(self.now.date() + datetime.timedelta(days=29), datetime.time(), zoneinfo.ZoneInfo("Europe/Berlin"))
        rooms, meetings = [room["name"] for room in self.root.all("/rooms")], self.root.all("/meetings")

        def planned(name, user):
            if name in rooms:
                return [(moment(one["begins"]), moment(one["ends"]), meeting["title"]) for meeting in meetings for one in meeting["occurrences"]
                        if one["room"] == name]
            occurrences = self.service.client(user, DOMAIN).get("/schedule", to="2027-05-31")["occurrences"]
            return [(moment(one["begins"]), moment(one["ends"]), one["title"]) for one in occurrences]
        return horizon, planned

    def everything_delivered(self):
        return {user: {uid: content.to_ical() for uid, (_, content) in self.stored(self.server.calendar(user)).items()}
                for user in self.USERS if user not in self.gone}

    def test_it_is_taken_over_lives_three_weeks_and_is_handed_back_with_nothing_delivered_twice(self):
        super().plan_the_morning(0)
        self.read_mail()
        delivered, self.requests, self.service = self.everything_delivered(), [], self.new_service()
        self.service.admin("import", self.instance, "--results", self.out, "--admin", "greta@example.org", "--now", f"{self.now:%FT%TZ}")
        self.service.start(f"{self.now:%FT%TZ}")
        self.root = self.service.client("greta", DOMAIN)
        self.sync_service()
        self.assertEqual((self.read_mail(), self.everything_delivered()), ({}, delivered))

        self.first_week()
        self.second_week()
        self.third_week()

        delivered, exported = self.everything_delivered(), self.dir / "exported"
        self.service.admin("export", exported)
        self.service.stop()
        self.assertNotIn(PASSWORD, (exported / "plan.yaml").read_text())
        self.text, self.instance, self.out = (exported / "plan.yaml").read_text(), exported / "plan.yaml", exported / "results"
        super().plan_the_morning(0)  # It also compares each series' standing time with that of the first day.
        self.assertIn("nothing to deliver", self.said)
        self.assertEqual((self.read_mail(), self.everything_delivered(), read_json(self.out / "schedule.json")["changes"]), ({}, delivered, []))


if __name__ == "__main__":
    main()
