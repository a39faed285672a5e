"""Offices, their holidays and rooms, and one time for all trips."""
from harness import launcher, main, read_json
from plans import row
from story import StoryCase

HOLIDAYS = ("BEGIN:VCALENDAR\r\nVERSION:2.0\r\nBEGIN:VEVENT\r\nUID:day\r\nDTSTART;VALUE=DATE:20200202\r\nRRULE:FREQ=YEARLY\r\nTRANSP:TRANSPARENT\r\n"
            "END:VEVENT\r\nEND:VCALENDAR\r\n")
PEOPLE = [{"name": "Ann", "office": "berlin"}, {"name": "Bo", "office": "New York"}, {"name": "Cy"}]
ROOMS = [{"name": "Spree", "capacity": 9, "office": "Berlin", "features": ["video", "Board"]}, {"name": "Havel", "capacity": 9, "office": "Berlin"},
         {"name": "Hudson", "capacity": 9, "office": "New York", "features": "video"}]


class Offices(StoryCase):
    def setUp(self):
        super().setUp()
        (self.dir / "germany.ics").write_text(HOLIDAYS)
        self.offices = [{"name": "Berlin", "holidays": "germany.ics", "away": "2027-02-04"},
                        {"name": "New York", "zone": "America/New_York", "hours": "Mon-Fri 10-12", "max_per_day": "1h"}]

    def converted(self, rows, people=PEOPLE, **more):
        self.write_plan(rows, people, **{"offices": self.offices, **more})
        launcher("convert", "--instance", self.instance, "--output", self.dir / "plan.json", *self.network)
        return read_json(self.dir / "plan.json")

    def test_an_office_is_the_same_as_its_keys_on_each_of_its_people(self):
        rows = [row("Talk", "everyone")]
        spelt_out = [{"name": "Ann", "away": ["2027-02-02", "2027-02-04", "2027-02-05"]}, {**self.offices[1], "name": "Bo", "hours": "Mon 9-12"}, "Cy"]
        by_office = self.converted(rows, [{**PEOPLE[0], "away": "2027-02-05"}, {**PEOPLE[1], "hours": "Mon 9-12"}, "Cy"])
        self.assertEqual([person.pop("office", None) for person in by_office["people"]], ["Berlin", "New York", None])
        self.assertEqual(by_office, self.converted(rows, spelt_out, offices=[]))

    def test_sheets_have_the_columns_and_one_without_offices_still_opens(self):
        rows = [row("Talk", "Ann", rooms="any", needs="board")]
        (self.dir / "people.csv").write_text("Name;Office\nAnn;berlin\nBo;New York\nCy;\n")
        (self.dir / "rooms.csv").write_text('name,capacity,office,features\nSpree,9,Berlin,"video, Board"\nHavel,9,Berlin,\nHudson,9,New York,video\n')
        (self.dir / "rows.csv").write_text("title,length,attendees,rooms,needs\nTalk,1h,Ann,any,board\n")
        self.assertEqual(self.converted(["rows.csv"], ["people.csv"], rooms="rooms.csv"), self.converted(rows, rooms=ROOMS))
        self.write_plan([row("Talk", "Ann")], ["people.csv"])
        self.solve()
        self.assertIn("the plan has no `offices`", self.said)

    def test_any_room_is_one_in_their_offices_that_has_what_is_needed(self):
        rows = [row("Local", "Ann", optional=["Bo"], rooms="any"), row("Both", "Ann", "Bo", rooms="any", needs=["Video"]), row("Free", "Cy", rooms="any")]
        self.assertEqual([one["rooms"] for one in self.converted(rows, rooms=ROOMS)["meetings"]],
                         [["Spree", "Havel"], ["Spree", "Hudson"], ["Spree", "Havel", "Hudson"]])

    def test_an_office_says_how_meetings_reach_its_people(self):
        self.offices[0]["deliver"] = "mail"
        people = [{**person, "email": f"{person['name']}@example.test"} for person in PEOPLE]
        self.write_live_plan([row("Talk", "Ann", "Cy")], people, offices=self.offices, mail=f"smtp://127.0.0.1:{self.mail_server()}")
        self.sync()
        self.assertEqual([message["To"].addresses[0].username for message in self.take_mail()], ["Ann"])

    def test_holidays_that_cannot_be_fetched_hold_back_only_that_office(self):
        replies = [(404, {}, b""), (200, {}, HOLIDAYS.encode())]
        self.offices[0]["holidays"] = self.stand_in(lambda request: replies[-1]).root + "/germany.ics"
        rows = [row("Talk", "Ann", hours="Tue-Wed")]
        self.write_live_plan(rows, PEOPLE, offices=self.offices)
        sent = self.sync()["invitations"]
        self.assertEqual(sent[0]["begins"][:10], "2027-02-03")
        replies.pop()
        self.write_live_plan([*rows, row("New", "Ann"), row("Other", "Cy")], PEOPLE, offices=self.offices)
        invitations = self.sync(status=2)["invitations"]
        self.assertEqual((invitations[0], [one["title"] for one in invitations]), (sent[0], ["Talk", "Other"]))
        self.assertIn("the holidays could not be read", self.said)

    def test_a_persons_own_file_on_their_host_adds_to_their_office(self):
        self.write_plan([row("Talk", "Ann", hours="Tue-Fri")], PEOPLE, offices=self.offices)
        (self.dir / "ann.yaml").write_text("name: Ann\naway: 2027-02-03\n")
        self.deploy(hosts=self.hosts_file(east="people: [Ann]"))
        self.finish(self.boot("hub"), self.boot("east", "--calendar", self.dir / "ann.yaml"), self.boot("west"))
        self.assertEqual(self.result()["meetings"][0]["begins"][:10], "2027-02-05")

    def test_one_time_for_all_trips_leaves_single_pairs_alone(self):
        rows = [row(place, "Cy", location=place) for place in "ABC"] + [row("Call", "Cy")]
        travel = self.converted(rows, travel=["20m", {"from": "A", "to": "B", "time": "1h"}])["travel"]
        self.assertEqual([(trip["from"], trip["to"], trip["slots"]) for trip in travel], [("A", "B", 2), ("A", "C", 1), ("B", "C", 1)])
        self.assertEqual(len(self.converted(rows, travel="5m")["travel"]), 3)

    def test_a_day_off_is_the_reason_for_a_meeting_with_hours_on_that_day(self):
        self.write_plan([row("Talk", "Ann", hours="Tue 10-12")], PEOPLE, offices=self.offices)
        self.assertEqual(self.solve()["meetings"][0]["reason"], "Ann is away or not working on the days of its `hours`")

    def test_a_wrong_value_names_its_place_and_the_cure(self):
        talk = row("Talk", "Ann", rooms="any")
        for more, words in (({"people": [{"name": "Ann", "office": "Berln"}]}, 'unknown office "Berln". Did you mean "Berlin"'),
                            ({"meetings": [{**talk, "needs": "vidio"}]}, 'unknown feature "vidio". Did you mean "video"'),
                            ({"meetings": [{**talk, "rooms": "Havel", "needs": "video"}]}, "none of the rooms that it may use has video"),
                            ({"meetings": [row("Talk", "Ann", needs="video")]}, "Add `rooms: any`"),
                            ({"rooms": ROOMS[2:]}, "no room is in an office of its attendees"),
                            ({"offices": [*self.offices, "berlin"]}, "another office is called"),
                            ({"offices": [{"name": "Berlin", "holidays": "2027-02-02"}, "New York"]}, "dates go under `away`"),
                            ({"travel": "soon"}, "1h30"), ({"travel": ["5m", "10m"]}, "Keep one")):
            with self.subTest(words):
                self.write_plan([talk], **{"people": PEOPLE, "offices": self.offices, "rooms": ROOMS, **more})
                self.assertRegex(launcher("--instance", self.instance, status=2).stderr, f"plan.yaml:1: .*{words}")


if __name__ == "__main__":
    main()
