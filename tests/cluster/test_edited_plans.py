"""A plan is edited at random, many times over, and each result is imported into everyone's calendar."""
import itertools
import random
from datetime import date, datetime, time, timedelta, timezone

from harness import launcher, main, seeds
from plans import ModelCalendar, PlanCase, row

PEOPLE = ["Ann", "Bo", "Cy", "Di"]
TITLES = ["Sync", "Sync", "Sync", "Review", "One-to-one"]
SEEDS = seeds(16)


class Team:
    """The plan as its editor sees it. Each row has a `location` of its own, which shows in its invitation but plays no
    part in recognising it. So the test can tell which row a UID stands for."""

    def __init__(self, draw):
        self.draw = draw
        self.first, self.days = date(2027, 2, 1), 5
        self.now = datetime(2027, 1, 31, 12, tzinfo=timezone.utc)
        self.rows, self.numbers = [], itertools.count()
        for _ in range(5):
            self.add()

    def add(self):
        number = next(self.numbers)
        new = row(self.draw.choice(TITLES), *self.draw.sample(PEOPLE, self.draw.randint(1, 3)), location=f"row {number}")
        if self.draw.random() < 0.3:
            new["id"] = f"id{number}"
        if self.draw.random() < 0.3:
            new["earliest"] = new["latest"] = str(self.first + timedelta(days=self.draw.randrange(self.days)))
        self.rows.insert(self.draw.randint(0, len(self.rows)), new)

    def delete(self):
        if len(self.rows) > 1:
            self.rows.pop(self.draw.randrange(len(self.rows)))

    def reorder(self):
        self.draw.shuffle(self.rows)

    def retitle(self):
        self.draw.choice(self.rows)["title"] = self.draw.choice(TITLES)

    def move_dates(self):
        self.first += timedelta(days=self.draw.choice([1, 1, 2, 7]))
        self.now = max(self.now, datetime.combine(self.first, time(), timezone.utc) - timedelta(hours=12))

    def move_clock(self):
        last_moment = datetime.combine(self.first + timedelta(days=self.days - 1), time(20), timezone.utc)
        self.now = min(self.now + timedelta(minutes=self.draw.randrange(1800)), last_moment)

    def edit(self):
        self.draw.choice([self.add, self.add, self.delete, self.reorder, self.retitle, self.move_dates, self.move_clock, self.move_clock])()


def likeness(entry):
    return entry["title"], frozenset(entry["attendees"])


class EditedPlans(PlanCase):
    def test_calendars_follow_the_schedule(self):
        self.checked = 0
        for seed in SEEDS:
            with self.subTest(seed=seed):
                self.follow(seed)
        self.assertGreater(self.checked, 50 * len(SEEDS))

    def follow(self, seed):
        team = Team(random.Random(seed))
        self.out = self.dir / f"out{seed}"
        calendars = {name: ModelCalendar() for name in PEOPLE}
        meanings, rows_before = {}, {}
        for step in range(25):
            for name, calendar in calendars.items():
                calendar.export(self.dir / f"{name}.ics")
            dates = {"from": str(team.first), "to": str(team.first + timedelta(days=team.days - 1))}
            self.write_plan(team.rows, [{"name": name, "calendar": f"{name}.ics"} for name in PEOPLE],
                            zone="UTC", hours="9-13", slot="1h", **dates, **({"id": "plan"} if seed % 2 else {}))
            previous = ["--previous", self.out] if step > 0 and team.draw.random() < 0.85 else []
            schedule = self.solve("--now", team.now.strftime("%Y-%m-%dT%H:%MZ"), *previous)
            horizon = max(team.now, datetime.combine(team.first, time(), timezone.utc))
            for name, calendar in calendars.items():
                self.import_and_compare(name, calendar, schedule, horizon)
            self.check_meanings(schedule, team.rows, meanings, rows_before)
            rows_before = {entry["location"]: likeness(entry) for entry in team.rows}
            team.edit()

    def import_and_compare(self, name, calendar, schedule, horizon):
        past = {uid: entry for uid, entry in calendar.entries().items() if entry[1] < horizon}
        calendar.take(self.out / f"agendas/{name}.ics")
        entries = calendar.entries()
        self.assertEqual({uid: entry for uid, entry in entries.items() if entry[1] < horizon}, past, "the past has changed")
        people = {invite["id"]: invite["attendees"] for invite in schedule["invitations"] if not invite["cancelled"]}
        due = [datetime.fromisoformat(entry["begins"]) for entry in schedule["meetings"] if entry["start"] is not None and name in people[entry["id"]]]
        self.assertEqual(sorted(entry[1] for entry in entries.values() if entry[1] >= horizon), sorted(begins for begins in due if begins >= horizon))
        for earlier, later in itertools.pairwise(sorted(entry[1:] for entry in entries.values())):
            self.assertLessEqual(earlier[1], later[0], f"{name} is booked twice")
        self.checked += len(due)

    def check_meanings(self, schedule, rows, meanings, rows_before):
        """A UID stays with its row. Only a row that a person could not tell from that one may take it over."""
        by_place = {entry["location"]: entry for entry in rows}
        by_id = {entry["id"]: rows[position] for position, entry in enumerate(schedule["meetings"])}
        for invite in schedule["invitations"]:
            if invite["cancelled"]:
                continue
            entry = by_id[invite["id"]]
            first = meanings.setdefault(invite["uid"], entry)
            if first is not entry:
                self.assertEqual(rows_before.get(first["location"]), likeness(entry), (first, entry))
                self.assertFalse("id" in first and first["location"] in by_place, (first, entry))
                meanings[invite["uid"]] = entry

    def test_a_row_beyond_the_dates_of_a_rolling_plan_waits_for_them(self):
        rolling = {"id": "rolling", "from": "today", "to": "+3 weeks"}
        rows = [row("Now", "Ann"), row("Later", "Ann", earliest="2027-04-12"), row("Pinned", "Bo", pinned="2027-04-13 10:00"),
                row("Series", "Cy", repeat="weekly", earliest="2027-04-12")]
        self.write_plan(rows, **rolling)
        self.assertEqual([one["title"] for one in self.solve("--now", "2027-03-01")["invitations"]], ["Now"])
        self.assertRegex(self.said, "(?s)Waiting.*Later.*Pinned.*Series")
        self.assertEqual([(one["title"], one["begins"][:10]) for one in self.replan("--now", "2027-03-25")["invitations"]],
                         [("Later", "2027-04-12"), ("Pinned", "2027-04-13"), ("Series", "2027-04-12")])
        self.write_plan(rows[1:2], **{"from": "2027-03-01", "to": "2027-03-21"})
        self.assertIn("leave no time within the plan's dates", launcher("--instance", self.instance, status=2).stderr)

    def test_the_changes_say_when_a_guest_drops_out_and_comes_back(self):
        rows = [row("Talk", "Ann", optional=["Bo"], pinned="2027-02-02 10:00")]
        self.write_plan(rows)
        self.solve()
        self.write_plan(rows, ["Ann", {"name": "Bo", "away": "2027-02-02"}])
        self.assertEqual([(change["change"], change["from"]) for change in self.replan()["changes"]], [("dropped", "Bo")])
        self.assertRegex(self.said, "Talk.*Bo")
        self.write_plan(rows)
        self.assertEqual([(change["change"], change["to"]) for change in self.replan()["changes"]], [("joined", "Bo")])


if __name__ == "__main__":
    main()
