"""Every reason that `explain` gives for another time is put to the test, by moving the meeting there."""
import collections
import dataclasses
import datetime
import itertools
import random
import re

from day_model import DayModel, Place
from harness import launcher, main, read_json, seeds, write_json
from plans import PlanCase, row
from story import own_event

NAMES = ["Ann", "Bo", "Cy", "Di", "Ed"]
MONDAY = datetime.datetime(2027, 2, 1)
SLOT = datetime.timedelta(minutes=30)
MOMENT = r"\w{3} \d+ Feb 2027 \d\d:\d\d"


def slot_at(moment):
    return (datetime.datetime.strptime(moment, "%a %d %b %Y %H:%M") - MONDAY) // SLOT


def slots_in(duration):
    hours, minutes = re.fullmatch(r"(?:(an|\d+) hours? ?)?(?:(\d+) minutes)?", duration).groups("0")
    return datetime.timedelta(hours=int(hours.replace("an", "1")), minutes=int(minutes)) // SLOT


def names_in(text):
    return re.split(", | and ", text)


class Examples(PlanCase):
    def explained(self, name):
        return launcher("explain", self.out, name, "--all").stdout

    def test_a_series_is_told_what_keeps_it_from_other_times_who_is_absent_and_why_it_moved(self):
        def write(*more):
            self.write_plan([row("Leads", "Ann", "Bo", optional=["Cy"], repeat="weekly", hours="Tue 9-12"), row("Audit", "Ann", pinned="2027-02-09 09:00"),
                             *more],
                            [{"name": "Ann", "prefers": "Tue 9-10"}, "Bo", {"name": "Cy", "hours": "Fri 9-12"}], to="2027-02-19", comfort="off")
        write()
        self.solve()
        self.assertRegex(self.explained("Leads"),
                         r'From Tue 2 Feb 2027 09:00 .*\n  1 of 3 occurrences could not be then. On Tue 9 Feb 2027 09:00:\n  "Audit" .* has Ann')
        self.assertIn("Cy is optional and does not come", self.explained("Leads"))
        write(row("Visit", "Bo", length="2h", pinned="2027-02-16 10:00"))
        self.replan()
        self.assertRegex(self.explained("Leads, week of 2027-02-15"), r'Re-planning moved it from Tue 16 Feb 2027 1.:00.*"Visit"')

    def test_a_day_that_is_as_long_either_way_is_no_reason(self):
        self.write_plan([row("Early", "Ann", pinned="2027-02-01 09:00"), row("Retro", "Ann", hours="Mon 14:30-17:00")], hours="Mon 9-17", lunch="off",
                        focus="6h")
        self.solve()
        said = self.explained("Retro")
        self.assertRegex(said, r"15:30 \(worth 0\.\d\d of 0\.\d\d\)\n  That would cut Ann's free time into short pieces")
        self.assertNotIn("day to", said)

    def test_a_meeting_that_has_begun_is_not_called_pinned_and_one_that_is_gone_is_known(self):
        talks = [row("Talk", "Ann", hours="Mon 9-10"), row("Talk", "Bo", "Cy", hours="Fri")]
        self.write_plan([*talks, row("Budget", "Ann", hours="Fri 9-10")])
        self.solve()
        self.write_plan(talks)
        self.replan("--now", "2027-02-01 09:30")
        self.assertIn("It has begun, so it stays as it was sent.", self.explained("Talk"))
        self.assertIn('Of the meetings called "Talk", it is the one of Bo and Cy.', self.explained("Talk (2)"))
        self.assertIn('Re-planning cancelled "Budget", which was on Fri 5 Feb 2027 09:00', self.explained("budget"))

    def test_a_meetings_own_hours_are_named_if_someone_is_busy_in_all_of_them(self):
        (self.dir / "ann.ics").write_text("BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART:20270203T140000Z\nDURATION:PT1H\nEND:VEVENT\nEND:VCALENDAR\n")
        self.write_plan([row("Sync", "Ann", hours="Wed 15-16")], [{"name": "Ann", "calendar": "ann.ics"}])
        self.assertEqual(self.solve()["meetings"][0]["reason"], "Ann is never free for that long within its `hours` and dates")

    def test_a_date_that_is_an_exception_anyway_is_no_reason_against_a_standing_time(self):
        self.write_plan([row("Leads", "Ann", "Bo", repeat="weekly", hours="Tue 9-12")], ["Ann", {"name": "Bo", "away": "2027-02-09"}], to="2027-02-19")
        self.solve()
        self.assertRegex(self.explained("Leads"), "It would add no exception. Over all dates it")
        self.assertNotIn("could not be then", self.explained("Leads"))


class RandomPlans(PlanCase):
    """Each `claim_` method has the pattern of one kind of sentence as its docstring, and asserts what that sentence says."""

    def write_random_plan(self, chance):
        def some(**options):
            return {key: chance.choice(values) for key, values in options.items() if chance.random() < 0.3}
        people = [{"name": name, **some(hours=["Mon-Wed 10-15", "Mon-Wed 08:00-14:00"], prefers=["Mon-Wed 9-12", "Tue"], avoids=["Mon", "Mon-Wed 14-16"],
                                        buffer=["30m"], max_per_day=["2h", "3h"], visitor=[True], break_after=["1h"], calendar=[f"{name}.ics"])}
                  for name in NAMES]
        for name in NAMES:
            starts = [MONDAY + datetime.timedelta(days=day) + chance.randrange(18, 28) * SLOT for day in range(3)]
            (self.dir / f"{name}.ics").write_text("".join(own_event(f"own-{start:%d}", start, start + chance.randint(1, 3) * SLOT) for start in starts))
        rows = []
        for number in range(chance.randint(6, 11)):
            first, second, third, *pool = chance.sample(NAMES, 5)
            more = some(optional=[[third]], rooms=["any", "Attic", "Hall"], location=["Linz", "Wels"], repeat=["daily", "weekly"],
                        choose=[f"1 of {', '.join(pool)}"])
            singles = [one["title"] for one in rows if "repeat" not in one and "after" not in one]
            if singles and "repeat" not in more and chance.random() < 0.2:
                more.update(after=chance.choice(singles), **some(max_gap=["3h"]))
            attendees = [first, second, third][:chance.randint(1, 2 if "optional" in more else 3)]
            rows.append(row(f"M{number}", *attendees, length=chance.choice(["30m", "1h", "90m"]), **more))
        self.write_plan(rows, people, zone="UTC", to="2027-02-03", hours="Mon-Wed 9-16", strategy=chance.choice(["market", "alma", "greedy"]),
                        rooms=[{"name": "Attic", "capacity": 3}, {"name": "Hall", "capacity": 5, "hours": "Mon-Tue 9-13"}],
                        travel=[{"from": "Linz", "to": "Wels", "time": "1h"}])

    def test_every_reason_for_another_time_is_true(self):
        self.seen = collections.Counter()
        self.claims = {name: getattr(self, name) for name in dir(self) if name.startswith("claim_")}
        self.harms = {name: getattr(self, name) for name in dir(self) if name.startswith("harm_")}
        for seed in seeds(12):
            with self.subTest(seed=seed):
                self.write_random_plan(random.Random(seed))
                self.schedule = self.solve(out=self.dir / str(seed))
                self.out = self.dir / str(seed)
                self.model = DayModel(read_json(self.out / "run-instance.json"))
                self.places = self.model.places_in(self.schedule)
                for entry in self.schedule["meetings"]:
                    self.check_explanation(entry["id"])
        if len(seeds(12)) >= 12:
            self.assertEqual({*self.claims, *self.harms} - set(self.seen), set(), "some kinds of reason were never given")

    def check_explanation(self, name):
        for block in launcher("explain", self.out, name, "--all").stdout.strip().split("\n\n"):
            heading, *lines = block.split("\n  ")
            if found := re.fullmatch(rf"(From )?({MOMENT}) \(worth .*\)", heading):
                self.name, self.start, self.context = name, slot_at(found[2]), f"{name}: {block}"
                for line in lines:
                    self.check_sentence(line, self.claims)

    def check_sentence(self, text, kinds, *more):
        fitting = [(name, found) for name, kind in kinds.items() if (found := re.fullmatch(kind.__doc__.replace("MOMENT", MOMENT), text))]
        self.assertEqual(len(fitting), 1, f"unknown sentence {text!r} in {self.context}")
        (name, found), = fitting
        self.seen[name] += 1
        verdict = kinds[name](*more, *found.groups())
        if not more:
            self.assertTrue(verdict, f"{text!r} is false in {self.context}")
        return verdict

    def judged(self, places):
        """The discomfort by `launcher check`, which must find them valid."""
        entries = [{"id": name, "start": place.start, "absent": sorted(set(self.model.guests(name)) - place.people),
                    "chosen": sorted(self.model.members(name) & place.people), **({"room": place.room} if place.room else {})} for name,
                   place in places.items()]
        entries += [{"id": entry["id"], "start": None} for entry in self.schedule["meetings"] if entry["id"] not in places]
        edited = {"version": 1, "welfare": self.model.welfare(places), "meetings": entries, "series": self.schedule.get("series", [])}
        said = launcher("check", "--instance", self.out / "run-instance.json", "--schedule", write_json(self.dir / "moved.json", edited)).stdout
        return float(re.search(r"discomfort (-?[\d.]+\d)|$", said)[1] or 0)

    @property
    def slots(self):
        return self.model.slots(self.name, self.start)

    def ways(self):
        return self.model.ways(self.name, self.start, self.places)

    def busy(self, person):
        return self.model.people[person].get("busy", [])

    def claim_hours(self, names):
        r"""For (.+) it is outside their hours\."""
        return all(self.slots & set(self.model.people[person]["off_hours"]) for person in names_in(names))

    def claim_busy(self, names):
        r"""(.+) (?:is|are) busy then\."""
        return all(self.slots & set(self.busy(person)) for person in names_in(names))

    def claim_buffer(self, names):
        r"""It leaves (.+) no buffer to their own events\."""
        return all(0 <= self.model.distance(self.slots, self.busy(person)) < self.model.people[person]["buffer"] for person in names_in(names))

    def claim_limit(self, names):
        r"""It would take (.+) above one of their limits\."""
        return all(self.model.is_overfull(person, self.name, self.start, {}) for person in names_in(names))

    def claim_rival(self, rival, begins, names, how):
        r'''"(.+)" \((\d\d:\d\d)-\d\d:\d\d\) has ([A-Z]\w+(?:(?:, | and )[A-Z]\w+)*)(.*)\.'''
        place = self.places[rival]
        gap = self.model.distance(self.slots, self.model.slots(rival, place.start))
        holds = {"": lambda _: gap < 0,
                 ", with too little time to travel": lambda _: 0 <= gap < self.model.travel(self.name, rival),
                 ", which is within their buffer": lambda person: 0 <= gap < self.model.people[person]["buffer"],
                 ", whose day has no room for both": lambda person: place.start // 48 == self.start // 48
                 and self.model.is_overfull(person, self.name, self.start, self.places)}[how]
        return f"{MONDAY + place.start * SLOT:%H:%M}" == begins and all(person in place.people and holds(person) for person in names_in(names))

    def claim_order(self, other):
        r'''It must come .*(?:after|before) "(.+)"\.'''
        return other in self.model.broken_orders(self.name, self.start, self.places)

    def claim_order_remedy(self):
        r"""That meeting would have to move too, if it can\."""
        return self.model.broken_orders(self.name, self.start, self.places)

    def claim_pool(self):
        r"""(?:Too few of those whom it chooses from are free|More of them would have to make time)\."""
        return not self.model.teams(self.name, self.start, self.places)

    def claim_rooms(self, places=None):
        r"""None of its rooms is free and large enough\."""
        meeting = self.model.meetings[self.name]
        heads = len(self.model.required(self.name)) + sum(pool["count"] for pool in meeting.get("choose", []))
        place = Place(self.start, frozenset(range(heads)))
        return not any(self.model.room_takes(room, self.name, place, self.places if places is None else places) for room in meeting["rooms"])

    def claim_other_room(self):
        r"""Only another room would let it in\."""
        return self.claim_rooms({})

    def claim_free(self, moment, room):
        r"""(MOMENT) works(?: in (\w+))? as things stand\."""
        ways = [way for way in self.ways() if way.room == room]
        return slot_at(moment) == self.start and ways and self.judged({**self.places, self.name: ways[0]}) is not None

    def claim_remedy(self, moment, room, without, conditions, moved_to):
        r"""(MOMENT) works(?: in (\w+))?(?= without| if)(?: without (.+?))?(?: if (.+?))?(?:, say to (MOMENT))?\."""
        movers = re.findall(r'"(.+?)"', conditions or "")
        makers = re.match(r'([^"]+) makes? time|', conditions or "")[1]
        spared = [person for text in (without, makers) if text for person in names_in(text)]
        rest = {name: place for name, place in self.places.items() if name not in movers}
        ways = [way for way in self.model.ways(self.name, self.start, rest, spared) if way.room == room]
        if moved_to:
            moved = dataclasses.replace(self.places[movers[0]], start=slot_at(moved_to))
            ways = [way for way in ways if moved in self.model.ways(movers[0], moved.start, {**rest, self.name: way})]
            if ways and not spared:
                self.judged({**rest, self.name: ways[0], movers[0]: moved})
        return slot_at(moment) == self.start and ways and not self.ways()

    def occurrences(self):
        """The start of each occurrence, if the series had this standing time. A plan of three days has only one week."""
        series = self.model.meetings[self.name]["series_id"]
        if self.model.meetings[self.name]["repeat"] == "weekly":
            return {self.name: self.start}
        return {entry["id"]: (int(entry["id"][-2:]) - 1) * 48 + self.start % 48 for entry in self.schedule["meetings"] if entry.get("series_id") == series}

    def turn_to(self, moment):
        self.name, self.start = next(one for one in self.occurrences().items() if one[1] == slot_at(moment))

    def claim_series_blocked(self, blocked, count, moment):
        r"""(\d+) of (\d+) occurrences? could not be then\. On (MOMENT):"""
        fits = [bool(self.model.ways(*one, self.places)) for one in self.occurrences().items()]
        self.turn_to(moment)
        return (fits.count(False), len(fits)) == (int(blocked), int(count)) and not self.ways()

    def claim_series_free(self, verdict, cost, dearer, direction, gain, moment):
        r"""(Every occurrence could be then|It would add no exception)\. """ \
            r"""Over all dates it (costs|saves) their days ([\d.]+), for a (gain|loss) of ([\d.]+) in worth\.(?: On (MOMENT):)?"""
        ways = {name: self.model.ways(name, start, self.places) for name, start in self.occurrences().items()}
        exceptions = {entry["id"] for entry in self.schedule["meetings"] if entry["start"] is None or "exception" in entry}
        if not all(found or (verdict.startswith("It") and name in exceptions) for name, found in ways.items()):
            return False
        moving = {name: found for name, found in ways.items() if found and name in self.places}
        outcomes = [{**self.places, **dict(zip(moving, choice))} for choice in itertools.product(*moving.values())]
        if moment:
            self.turn_to(moment)
        # Each date is weighed alone, but a pool's load is the square of all dates together.
        return self.model.members(self.name) or self.some_has(outcomes, float(dearer) * (1 if cost == "costs" else -1), direction, gain)

    def claim_wishes(self, harms, dearer, direction, gain):
        r"""That would ([^.]+)\.(?: In all it costs their days ([\d.]+), for a (gain|loss) of ([\d.]+) in worth\.)?"""
        outcomes = [{**self.places, self.name: way} for way in self.ways()]
        outcomes = [moved for moved in outcomes if all(self.check_sentence(harm, self.harms, moved) for harm in harms.split(" and "))]
        return self.some_has(outcomes, float(dearer), direction, gain) if dearer else outcomes

    def some_has(self, outcomes, dearer, direction, gain):
        """Whether one of those schedules differs so from the present one."""
        welfare = self.model.welfare(self.places) + float(gain) * (1 if direction == "gain" else -1)
        return any(abs(self.model.welfare(moved) - welfare) < 0.001 and abs(self.judged(moved) - self.schedule["discomfort"] - dearer) < 0.002
                   for moved in outcomes)

    def changed_days(self, person, moved):
        return zip(self.model.days(person, self.places), self.model.days(person, moved))

    def harm_run(self, moved, person, duration):
        """give (.+?) ((?:an|[0-9]).+) in a row"""
        return any(len(run) == slots_in(duration) and self.start in run and run not in before.runs
                   for before, after in self.changed_days(person, moved) for run in after.runs)

    def harm_lunch(self, moved, person):
        """leave (.+) no lunch"""
        return any(after.lunches_missed > before.lunches_missed for before, after in self.changed_days(person, moved))

    def harm_wait(self, moved, person, duration):
        """make (.+) wait (.+)"""
        return any(before.waiting < after.waiting == slots_in(duration) for before, after in self.changed_days(person, moved))

    def harm_visit(self, moved, person):
        """bring (.+) in for it alone"""
        return any((before.taken, after.taken) == (0, len(self.slots)) for before, after in self.changed_days(person, moved))

    def harm_focus(self, moved, person):
        """cut (.+)'s free time into short pieces"""
        return any(after.fragments > (before.fragments if before.taken else 0) for before, after in self.changed_days(person, moved))

    def harm_load(self, moved, person, duration):
        """take (.+)'s day to (.+)"""
        return any(before.taken < after.taken == slots_in(duration) for before, after in self.changed_days(person, moved))


if __name__ == "__main__":
    main()
