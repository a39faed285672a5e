"""Which CalDAV calendars are read and written, and what a misbehaving server cannot do. Radicale stands behind a proxy."""
import re
import xml.etree.ElementTree as xml

from deployments import free_port
from harness import launcher, main
from plans import row
from story import StoryCase, meetings_of, moment, own_event

DAV, CALDAV = "{DAV:}", "{urn:ietf:params:xml:ns:caldav}"
MONDAY = moment("2027-02-01T00:00Z"), moment("2027-02-02T00:00Z")
TALK = row("Talk", "Ann", "Bo", id="talk")


def nested(*tags, text=None):
    element = xml.Element(tags[0])
    if tags[1:]:
        element.append(nested(*tags[1:], text=text))
    else:
        element.text = text
    return element


READ_ONLY = nested(DAV + "current-user-privilege-set", DAV + "privilege", DAV + "read")
TRANSPARENT = nested(CALDAV + "schedule-calendar-transp", CALDAV + "transparent")
SHARED_BY_CY = nested(DAV + "owner", DAV + "href", text="/cy/")


def multistatus(content):
    return 207, {}, f'<multistatus xmlns="DAV:">{content}</multistatus>'.encode()


class Caldav(StoryCase):
    def setUp(self):
        super().setUp()
        self.faults, self.claims = [], {}
        self.server, self.front = self.behind_a_stand_in(self.answer, [TALK])
        self.office = self.server.calendar("ann")

    def answer(self, request):
        """The first of the `faults` that has an answer is used up. Else `claims` gives, by path, a property to be reported."""
        for fault in self.faults:
            if reply := fault(request):
                self.faults.remove(fault)
                return reply
        status, _, body = reply = request.passed_to(self.server.root)
        if request.command != "PROPFIND" or status != 207:
            return reply
        tree = xml.fromstring(body)
        for response in tree:
            if (claim := self.claims.get(response.findtext(DAV + "href"))) is not None:
                for properties in response.iter(DAV + "prop"):
                    properties[:] = [one for one in properties if one.tag != claim.tag]
                response.extend([nested(DAV + "propstat", DAV + "status", text="HTTP/1.1 200 OK")])
                xml.SubElement(response[-1], DAV + "prop").append(claim)
        return status, {}, xml.tostring(tree)

    def use_anns_whole_account(self, *rows):
        self.people[0]["calendar"] = self.people[0]["calendar"].removesuffix("office/")
        self.write_live_plan(list(rows), self.people)

    def test_one_wrong_answer_does_not_make_busy_time_free(self):
        def lost_event(request):
            paths = re.findall(r"href>([^<]*own[^<]*)<", request.body.decode())
            return paths and multistatus(f"<response><href>{paths[0]}</href><status>HTTP/1.1 404 Not Found</status></response>")

        def no_changes(request):
            token = re.search(r"sync-token>([^<]+)<", request.body.decode())
            return token and "ann" in request.path and multistatus(f"<sync-token>{token[1]}</sync-token>")
        self.sync()
        for day, fault in enumerate((lost_event, no_changes), 1):
            with self.subTest(fault.__name__):
                self.put(self.office, f"own{day}.ics", own_event(f"own{day}", MONDAY[0], moment(f"2027-02-0{day + 1}T00:00Z")))
                self.faults.append(fault)
                self.assertEqual([self.sync()["meetings"][0]["begins"][:10] for _ in range(2)], [f"2027-02-0{day + 1}"] * 2)
                self.assertEqual(self.faults, [])

    def test_a_control_character_stops_nothing(self):
        self.put(self.office, "own.ics", own_event("own", *MONDAY).replace("Dentist", "Den\x0btist\x01"))
        self.assertEqual(self.sync()["meetings"][0]["begins"][:10], "2027-02-02")

    def test_meetings_go_into_a_calendar_of_their_own_that_can_be_written(self):
        for name, claim in (("birthdays", READ_ONLY), ("colleague", SHARED_BY_CY), ("holidays", TRANSPARENT)):
            self.server.make_calendar("ann", name)
            self.claims[f"/ann/{name}/"] = claim
        self.use_anns_whole_account(TALK)
        self.assert_calendars_show(self.server, self.sync())
        self.assertEqual([request.path for request in self.front.requests if request.command == "PUT" and "/office/" not in request.path], [])

    def test_the_first_delivery_goes_into_the_calendar_that_the_server_calls_the_default(self):
        self.server.make_calendar("ann", "aaa")
        self.claims["/ann/"] = nested(CALDAV + "schedule-default-calendar-URL", DAV + "href", text="/ann/office/")
        self.use_anns_whole_account(TALK)
        self.assert_calendars_show(self.server, self.sync())

    def test_a_new_calendar_does_not_become_the_target(self):
        self.use_anns_whole_account(TALK)
        self.sync()
        newer = self.server.make_calendar("ann", "aaa")
        for rows in ([{**TALK, "notes": "Bring tea"}, row("More", "Ann")], [row("More", "Ann")]):
            self.write_live_plan(rows, self.people)
            self.assert_calendars_show(self.server, self.sync())
            self.assertEqual(self.stored(newer), {})

    def test_copies_are_moved_out_of_a_calendar_that_turns_out_to_be_a_colleagues(self):
        shared = self.server.make_calendar("ann", "aaa")
        self.use_anns_whole_account(TALK)
        self.sync()
        self.assertEqual(len(self.stored(shared)), 1)
        self.claims["/ann/aaa/"] = SHARED_BY_CY
        self.write_live_plan([TALK, row("More", "Ann")], self.people)
        self.assert_calendars_show(self.server, self.sync())
        self.assertEqual(self.stored(shared), {})

    def test_shared_and_transparent_calendars_count_only_if_they_are_named(self):
        for day, (name, claim) in enumerate((("mine", None), ("colleague", SHARED_BY_CY), ("holidays", TRANSPARENT)), 1):
            self.put(self.server.make_calendar("ann", name), "own.ics", own_event(name, moment(f"2027-02-0{day}T08:00Z"), moment(f"2027-02-0{day}T09:00Z")))
            self.claims[f"/ann/{name}/"] = claim

        def busy(path):
            done = launcher("busy", self.people[0]["calendar"].replace("office/", path), "--from", "2027-02-01", "--to", "2027-02-09", *self.network)
            return re.findall(r"^2027-02-0(\d)", done.stdout, re.M), re.findall(r'"(?:ann/)?(\w+)" is not read', done.stderr)
        self.assertEqual([busy(path) for path in ("", "colleague/", "holidays/")], [(["1"], ["colleague", "holidays"]), (["2"], []), (["3"], [])])

    def test_an_invitation_that_has_vanished_is_told_of_once(self):
        self.write_live_plan([{**TALK, "earliest": "2027-02-03"}], self.people)
        self.sync()
        self.sync()
        (url, _), = self.stored(self.office).values()
        self.office.client.delete(str(url))
        self.sync()
        self.assertIn('The calendar of Ann no longer shows "Talk" on Wed 3 Feb 2027', self.said)
        self.sync()
        self.assertNotIn("no longer shows", self.said)

    def test_a_meeting_that_comes_and_goes_never_gets_a_name_twice(self):
        """Nextcloud keeps a deleted event under its name, and refuses to delete a third of that name."""
        for attendees in (["Ann", "Bo"], ["Bo"]) * 3:
            self.write_live_plan([{**TALK, "attendees": attendees}], self.people)
            self.assert_calendars_show(self.server, self.sync())
        self.assertEqual(len({request.path for request in self.front.requests if request.command == "DELETE"}), 3)

    def test_a_meeting_that_may_not_be_deleted_is_marked_as_cancelled(self):
        self.sync()
        self.faults.append(lambda request: request.command == "DELETE" and (403, {}, b""))
        self.write_live_plan([{**TALK, "attendees": ["Bo"]}], self.people)
        self.assert_calendars_show(self.server, self.sync())
        self.assertEqual(len(self.stored(self.office)), 1)

    def test_what_was_written_is_corrected_even_if_the_new_time_has_passed(self):
        self.write_live_plan([{**TALK, "pinned": "2027-02-12 10:00"}], self.people)
        self.sync()
        self.write_live_plan([{**TALK, "pinned": "2027-02-01 10:00"}], self.people)
        self.faults.append(lambda request: request.command == "PUT" and (507, {}, b""))
        self.sync(status=1)
        self.assert_calendars_show(self.server, self.sync("2027-02-02 07:00"))

    def test_one_who_has_left_with_their_calendar_is_told_of_once(self):
        self.sync()
        self.office.client.delete(str(self.office.url))
        self.write_live_plan([{**TALK, "attendees": ["Bo"]}], self.people[1:])
        self.sync()
        self.assertIn("Ann has left the plan, and cannot be reached", self.said)
        self.sync()
        self.assertNotIn("Ann", self.said)

    def test_one_who_has_left_and_whose_server_is_down_is_given_up_after_a_week(self):
        self.write_live_plan([{**TALK, "earliest": "2027-02-12"}], self.people)
        self.sync()
        ledger = self.out / ".almanac-delivered/Ann.json"
        ledger.write_text(ledger.read_text().replace(str(self.front.server_port), str(free_port())))
        self.write_live_plan([{**TALK, "earliest": "2027-02-12", "attendees": ["Bo"]}], self.people[1:])
        for day, status in (("01", 1), ("07", 1), ("08", 0), ("09", 0)):
            self.sync(f"2027-02-{day} 07:00", status)
            self.assertEqual("not tried again" in self.said, day == "08")

    def run_on_hosts(self, rows, *flags_of_west):
        """Bo, who is on the host `west`, has told the planner neither a calendar nor a zone."""
        self.write_live_plan(rows, ["Ann", "Bo"])
        again = ["--force", "--previous", self.bundles / "hub/out"] if self.bundles.exists() else []
        self.deploy("--now", "2027-02-01", *again, hosts=self.hosts_file(east="people: [Ann]", west="people: [Bo]"))
        self.finish(self.boot("hub"), self.boot("east"), self.boot("west", *flags_of_west, *self.network))
        self.out = self.bundles / "west/out"

    def assert_bo_has(self, *titles):
        self.assertEqual(sorted(title for _, _, title in self.delivered_to(self.server.calendar("bo"))), list(titles))

    def test_a_host_remembers_an_address_until_it_is_taken_back(self):
        self.run_on_hosts([TALK])
        self.publish("--to", "Bo=" + self.people[1]["calendar"])
        self.run_on_hosts([TALK, row("More", "Ann", "Bo")])
        self.publish()
        self.assert_bo_has("More", "Talk")
        self.publish("--to", "Bo=")
        self.run_on_hosts([TALK, row("More", "Ann", "Bo"), row("Third", "Bo")])
        self.publish()
        self.assert_bo_has("More", "Talk")

    def test_a_persons_own_file_may_say_where_their_meetings_go(self):
        (self.dir / "bo.yaml").write_text(f"name: Bo\nzone: Europe/Lisbon\ndeliver: caldav\ncalendar: {self.people[1]['calendar']}\n")
        self.run_on_hosts([{**TALK, "pinned": "2027-02-02 11:00"}], "--calendar", self.dir / "bo.yaml")
        self.assertRegex(self.publish(), "Bo .* Tue 2 Feb 2027 10:00 +Talk")
        self.assert_bo_has("Talk")

    def test_a_given_address_is_told_of_in_its_readers_zone(self):
        self.write_live_plan([{**TALK, "pinned": "2027-02-02 11:00"}], ["Ann", {"name": "Bo", "zone": "Asia/Kolkata"}])
        schedule = self.solve("--now", "2027-02-01")
        said = self.publish(*(f"--to={person['name']}={person['calendar']}" for person in self.people))
        self.assertRegex(said, "Ann .* Tue 2 Feb 2027 11:00 +Talk\n +Bo .* Tue 2 Feb 2027 15:30 +Talk")
        self.assertEqual(self.delivered_to(self.office), meetings_of("Ann", schedule))


if __name__ == "__main__":
    main()
