"""Sensible times without being asked, and likes at the top of a plan and on a meeting."""
import re
import zoneinfo

from harness import SHARED, launcher, main, needs_shared, read_json, schedule
from plans import PlanCase, row
from story import moment


class Likings(PlanCase):
    def values(self, meeting=None, person=None, **top):
        """The one attendee's preference by start, as "Mon 09:00", beside that for Monday at 10:00."""
        self.write_plan([{**row("Talk", "Ann", length="30m", repeat="weekly"), **(meeting or {})}], [{"name": "Ann", **(person or {})}],
                        **{"slot": "15m", "zone": "UTC", **top})
        launcher("convert", "--instance", self.instance, "--output", self.dir / "plan.json")
        offers = [one["attendees"][0] for one in read_json(self.dir / "plan.json")["meetings"]]
        found = {f"{'Mon Tue Wed Thu Fri'.split()[start // 96]} {start % 96 // 4:02}:{start % 4 * 15:02}": value
                 for one in offers for start, value in zip(one["starts"], one["preferences"])}
        return {start: round(value / found["Mon 10:00"], 3) for start, value in found.items()}

    def assert_values(self, values, expected):
        self.assertEqual({start: values[start] for start in expected}, expected)

    def test_the_weights_are_those_of_the_manual(self):
        self.assert_values(self.values(), {"Tue 09:00": 0.92, "Tue 09:30": 1, "Tue 10:15": 0.97, "Tue 16:00": 1, "Tue 16:30": 0.85, "Thu 15:30": 1,
                                           "Fri 14:30": 1, "Fri 15:00": 0.85, "Fri 16:30": round(0.85 * 0.85, 3)})
        self.assert_values(self.values({"repeat": "daily"}), {"Tue 13:00": round(0.825 / 0.95625, 3)})
        self.assert_values(self.values({"repeat": "daily", "length": "1h"}), {"Tue 13:00": 1})

    def test_the_week_ends_before_the_longest_break(self):
        self.assert_values(self.values(person={"hours": ["Mon-Tue 9-17", "Thu 9-17"]}), {"Tue 15:00": 1, "Thu 15:00": 0.85})

    def test_some_people_have_none(self):
        for person in ({"comfort": "off"}, {"visitor": True}, {"hours": "Mon-Fri 9-13"}):
            self.assertEqual(set(self.values(person=person).values()), {1}, person)

    def test_what_is_said_outweighs_them_and_a_persons_own_word_comes_first(self):
        self.assert_values(self.values(person={"prefers": "Fri 15-17"}), {"Fri 16:30": 1.667})
        self.assert_values(self.values(prefers="Tue", avoids="Wed"), {"Tue 09:00": 1.667, "Wed 10:00": 0.333})
        self.assert_values(self.values(person={"prefers": "Wed"}, prefers="Tue", avoids="Wed-Thu"), {"Tue 10:00": 1, "Wed 10:00": 1.667, "Thu 10:00": 0.333})
        self.assert_values(self.values({"prefers": "Tue 10-12", "avoids": "Wed"}), {"Tue 11:30": 1.667, "Tue 12:00": 1, "Wed 10:00": 0.333})

    def test_they_move_nothing_that_was_sent(self):
        rows = [row("Stand-up", "everyone", length="30m", repeat="daily"), row("Talk", "Ann", "Bo")]
        self.write_plan([{**one, "hours": "15-17"} for one in rows], comfort="off")
        self.solve()
        self.write_plan(rows)
        self.assertEqual(self.replan().get("changes", []), [])

    def test_a_meetings_likes_hold_for_someone_whose_hours_stay_on_their_host(self):
        self.write_plan([row("Talk", "Ann", prefers="Thu 18-19")], ["Ann"])
        (self.dir / "ann.yaml").write_text("hours: Mon-Fri 9-20\n")
        self.deploy(hosts=self.hosts_file(east="people: [Ann]"))
        self.finish(self.boot("hub"), self.boot("east", "--calendar", self.dir / "ann.yaml"), self.boot("west"))
        self.assertEqual(self.result()["meetings"][0]["begins"], "2027-02-04T17:00:00Z")

    def test_a_daily_stand_up_is_in_the_morning(self):
        people = ["Boss", "Ann", "Bo", "Cy"]
        self.write_plan([row("Stand-up", "everyone", length="15m", repeat="daily"), *(row(name, "Boss", name, repeat="weekly") for name in people[1:])],
                        people, slot="15m")
        for plan in [self.instance, *SHARED.glob("faults/late-stand-up.yaml")]:
            for seed in range(1, 11):
                self.assertLess(schedule(plan, "--in-process", "--seed", seed)["series"][0]["standing"]["time"], "11:30", (plan, seed))

    @needs_shared
    def test_a_company_keeps_off_the_ends_of_its_days_and_weeks(self):
        text = re.sub(r', (calendar: "[^"]*"|deliver: \w+)', "", (SHARED / "weeks/company.yaml").read_text())
        zones = {name: zone or "Europe/Berlin" for name, zone in re.findall(r"name: ([\w ]+), email: [\w@.]+(?:, zone: ([\w/]+))?", text)}
        self.instance.write_text(text)
        ends = []
        for meeting in self.solve("--now", "2027-03-07")["invitations"]:
            if len(own := {zones[name] for name in meeting["attendees"] if name in zones}) == 1:
                ends.append(moment(meeting["ends"]).astimezone(zoneinfo.ZoneInfo(own.pop())))
        late = [end for end in ends if f"{end:%H:%M}" > ("15:30" if end.weekday() == 4 else "17:00")]
        self.assertLess(len(late), 0.05 * len(ends))


if __name__ == "__main__":
    main()
