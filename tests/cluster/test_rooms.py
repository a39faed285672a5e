"""Rooms in several offices, and rooms that people stay in."""
import itertools

from harness import launcher, main
from plans import PlanCase, events_in, row

OFFICES = {"offices": ["Berlin", "Bonn"],
           "people": [{"name": name, "office": office} for office, names in (("Berlin", ["Ann", "Bo", "Cy"]), ("Bonn", ["Di", "Ed"])) for name in names],
           "rooms": [{"name": "Spree", "capacity": 3, "office": "Berlin"}, {"name": "Rhine", "capacity": 2, "office": "Bonn"}]}
TWO_ROOMS = [{"name": "East", "capacity": 9}, {"name": "West", "capacity": 9}]
MORNING = {"to": "2027-02-01", "slot": "1h", "hours": "Mon 09:00-12:00", "rooms": TWO_ROOMS}
SCHOOL = [{"name": "Huber", "keeps_room": True}, {"name": "Okafor", "keeps_room": True}, "Berger", "Novak"]
TALKS = [row(f"{teacher} {family}", family, teacher, rooms="any") for teacher in ("Huber", "Okafor") for family in ("Berger", "Novak")]


def rooms_by_subject(schedule):
    return [{meeting["room"] for meeting in meetings} for _, meetings in itertools.groupby(schedule["meetings"], lambda meeting: meeting["id"].split()[0])]


class Rooms(PlanCase):
    def check(self):
        launcher("check", "--instance", self.instance, "--schedule", self.out / "schedule.json")

    def test_each_office_books_a_room_in_each_and_tells_everyone(self):
        self.write_plan([row("All hands", "everyone", rooms="each office"), row("Pair", "Ann", "Bo", "Di", rooms="Each Office")], **OFFICES)
        all_hands, pair = self.solve()["meetings"]
        self.check()
        self.assertEqual([(one["room"], one.get("further_rooms")) for one in (all_hands, pair)], [("Spree", ["Rhine"]), ("Spree", None)])
        event, = events_in(self.out / "agendas/Rhine.ics")
        self.assertRegex(event["location"], "Spree.*Rhine")

    def test_its_rooms_stay_when_another_office_becomes_the_larger(self):
        rows = [row("All hands", "everyone", rooms="each office")]
        rooms = [{**room, "capacity": 9} for room in OFFICES["rooms"]]
        self.write_plan(rows, **{**OFFICES, "rooms": rooms})
        self.solve()
        self.write_plan(rows, **{**OFFICES, "rooms": rooms, "people": [{"name": "Ann", "office": "Bonn"}, *OFFICES["people"][1:]]})
        self.assertEqual(self.replan()["changes"], [])

    def test_people_stay_in_one_room_and_a_re_plan_changes_none(self):
        rows = [row(f"{subject} {nth}", *people, rooms="any") for subject, people in (("Maths", ("Ann", "Bo")), ("Law", ("Cy", "Di"))) for nth in (1, 2, 3)]
        self.write_plan(rows, ["Ann", "Bo", "Cy", "Di"], **MORNING)
        for strategy, seed in itertools.product(("market", "alma", "anneal"), (1, 2, 3)):
            schedule = self.solve("--strategy", strategy, "--seed", seed, out=self.dir / f"{strategy}{seed}")
            self.assertCountEqual(rooms_by_subject(schedule), [{"East"}, {"West"}])
        self.solve()
        self.assertEqual(self.replan()["changes"], [])

    def test_others_come_to_one_who_keeps_a_room(self):
        (self.dir / "people.csv").write_text("Name,Keeps room,Max run,Max per week\nHuber,yes,1h,3h\nOkafor,yes,,\nBerger,,,\nNovak,no,,\n")
        self.write_plan(TALKS, **MORNING)
        self.instance.write_text(self.instance.read_text().replace('["Ann", "Bo", "Cy"]', '"people.csv"'))
        schedule = self.solve()
        self.check()
        self.assertCountEqual(rooms_by_subject(schedule), [{"East"}, {"West"}])
        self.assertEqual(abs(schedule["meetings"][0]["start"] - schedule["meetings"][1]["start"]), 2)

    def test_one_whose_room_is_gone_or_closed_gets_one_that_nobody_keeps(self):
        rooms = [{"name": name, "capacity": 9} for name in ("East", "West", "North")]
        self.write_plan(TALKS, SCHOOL, **{**MORNING, "rooms": rooms})
        (hubers,), (okafors,) = rooms_by_subject(self.solve())
        others = [room for room in rooms if room["name"] != hubers]
        for nth, left in enumerate((others, [*others, {"name": hubers, "capacity": 9, "away": "2027-02-01"}])):
            self.write_plan(TALKS, SCHOOL, **{**MORNING, "rooms": left})
            schedule = self.solve("--previous", self.out, out=self.dir / f"again{nth}")
            self.assertEqual(rooms_by_subject(schedule), [{"East", "West", "North"} - {hubers, okafors}, {okafors}])

    def test_one_visitors_needs_do_not_put_two_teachers_into_one_room(self):
        rows = [{**talk, "needs": "ramp"} if "Berger" in talk["attendees"] else talk for talk in TALKS]
        self.write_plan(rows, SCHOOL, **{**MORNING, "rooms": [{**TWO_ROOMS[0], "features": "ramp"}, TWO_ROOMS[1]]})
        self.assertEqual([meeting["room"] for meeting in self.solve()["meetings"]], ["East", "East", "East", "West"])
        self.assertIn("Okafor has `keeps_room`, and gets West. That does not suit Okafor Berger", self.said)
        self.assertEqual(self.replan()["changes"], [])

    def test_one_time_for_all_trips_says_that_rooms_are_no_locations(self):
        self.write_plan(TALKS, SCHOOL, **MORNING, travel="5m")
        self.solve()
        self.assertRegex(self.said, "plan.yaml:1: .*to walk between rooms, give people a `buffer`")

    def test_a_wrong_value_names_its_place_and_the_cure(self):
        panel = row("Panel", "Di", choose="2 of Ann, Bo, Ed", rooms="any", in_person=True)
        for talk, more, words in (
                (row("Talk", "everyone", rooms="each office"), {"rooms": TWO_ROOMS}, "no room has an `office`. Give the rooms theirs"),
                (row("Talk", "everyone", rooms="each office"), {"rooms": [{**OFFICES["rooms"][0], "capacity": 2}]}, "no room in Berlin seats the 3.*Add such"),
                ({**panel, "rooms": "each office"}, {}, "Take one of them out"), (panel, {}, "too few of those to choose from work in Bonn.*Add people"),
                (panel, {"rooms": TWO_ROOMS}, "Give them an `office`"), ({**panel, "in_person": "perhaps"}, {}, "true"),
                (row("Talk", "Ann", rooms="every office"), {}, "Write `any` or `each office`"), (row("Talk", "Ann", rooms="Berlin"), {}, "is not a room"),
                (row("Talk", "Ann", rooms="any", needs="piano"), {"rooms": [OFFICES["rooms"][0], {**OFFICES["rooms"][1], "features": "piano"}]},
                 "such as Rhine in Bonn"),
                (row("Talk", "Ann"), {"rooms": [{**TWO_ROOMS[0], "buffer": "short"}]}, "1h30"), (row("Talk", "Ann"), {"max_run": "long"}, "1h30")):
            with self.subTest(words):
                self.write_plan([talk], **{**OFFICES, **more})
                self.assertRegex(launcher("--instance", self.instance, status=2).stderr, f"plan.yaml:1: .*{words}")


if __name__ == "__main__":
    main()
