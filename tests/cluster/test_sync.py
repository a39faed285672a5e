"""`sync` and `publish`, against a real CalDAV server and a real mail server."""
import signal
import threading

import recurring_ical_events

import manual
from deployments import free_port
from harness import BIN, LAUNCHER, launcher, main, run
from mailboxes import invitation_in
from plans import row
from servers import HOST
from story import StoryCase, decline_as_bo, moment, own_event

AWKWARD = 'Über\nBcc: x@example.test "<b>" & =?UTF-8?Q?x?= ' + "long " * 30


class Sync(StoryCase):
    def test_the_story_against_radicale(self):
        self.tell_the_story(self.radicale())

    def test_the_manual_takes_a_team_to_a_synced_week(self):
        port = str(free_port())
        (self.dir / "team.yaml").write_text(manual.commands("docs/live.md", "team.yaml", "yaml").replace("5232", port))
        said = manual.shell("trap 'kill $!' EXIT\n" + manual.commands("docs/live.md", "live").replace("5232", port), self.dir).stdout
        self.assertRegex(said, "(?s)Would deliver 4 changes.*Delivered 4 changes")

    def test_an_account_is_discovered_from_its_server_or_its_home(self):
        server = self.radicale()
        self.put(server.calendar("ann"), "own.ics", own_event("own", moment("2027-02-01T08:00Z"), moment("2027-02-01T09:00Z")))
        for path in ("", "/", "/ann", "/ann/office"):
            busy = launcher("busy", server.address("ann", path), "--from", "2027-02-01", "--to", "2027-02-02", *self.network).stdout
            self.assertEqual(busy, "2027-02-01T08:00:00Z/2027-02-01T09:00:00Z\n", path)

    def test_a_wrong_password_or_certificate_changes_nothing(self):
        server = self.radicale()
        self.write_live_plan([row("Talk", "Ann", "Bo")], self.people_on(server))
        before, (netrc, ca_file) = self.sync()["invitations"], (self.network[:2], self.network[2:])
        (self.dir / "wrong").write_text(f"machine {HOST} login ann password no\ndefault login bo password no")
        for self.network, words in ((netrc, ["--ca-file"]), (["--netrc", self.dir / "wrong", *ca_file], ["Ann.*refused the password", "Bo.*wants a password"])):
            self.assertEqual(self.sync(status=1)["invitations"], before)
            for pattern in words:
                self.assertRegex(self.said, pattern)

    def test_people_come_and_go_and_a_room_stands_idle(self):
        server = self.radicale()
        ann, bo = self.people_on(server)
        idle = [{**ann, "name": "Attic", "capacity": 4, "email": "attic@example.test"}]

        def sync_with(*people, now="2027-02-01 07:00"):
            names = [person["name"] for person in people]
            self.write_live_plan([row("Leads", *names, id="l", repeat="weekly"), row("Once", *names, id="o", latest="2027-02-05")], people, rooms=idle)
            schedule = self.sync(now)
            return sorted(event.decoded("dtstart").day for _, content in self.stored(server.calendar("bo")).values()
                          for event in recurring_ical_events.of(content).between((2027, 1, 1), (2028, 1, 1))), schedule
        days, _ = sync_with(ann, bo)
        self.assertEqual(len(days), 3)
        renamed = {**bo, "name": "Bo Lind"}
        self.assertEqual(sync_with(ann, renamed)[0], days)
        self.assertEqual(sync_with(ann, now="2027-02-07")[0], days[:2])

    def test_a_held_meeting_stays_held_after_a_long_pause_and_a_guest_stays_out_of_a_declined_series(self):
        server = self.radicale()
        self.write_live_plan([row("Once", "Ann"), row("Demo", "Ann", optional=["Bo"], repeat="weekly")], self.people_on(server))
        demo = next(one for one in self.sync()["invitations"] if one["title"] == "Demo")
        self.edit_own_copy(server.calendar("bo"), demo["uid"], decline_as_bo)
        self.sync()
        self.assertEqual({(change["change"], change["id"][:4]) for change in self.sync("2027-03-01")["changes"]}, {("added", "Demo")})
        self.assertEqual(self.stored(server.calendar("bo")), {})

    def test_nobody_is_mailed_because_another_has_joined(self):
        keys = self.by_mail(self.mail_server(), "Ann", "Bo")
        for attendees in (["Ann"], ["Ann", "Bo"]):
            self.write_live_plan([row("Talk", *attendees, id="t")], **keys)
            self.sync()
            self.assertEqual([message["X-RcptTo"] for message in self.take_mail()], [f"{attendees[-1].lower()}@example.test"])

    def test_a_plain_run_and_a_dry_run_deliver_nothing(self):
        self.write_live_plan([row("Talk", "Ann")], **self.by_mail(self.mail_server(), "Ann"))
        self.solve()
        self.assertRegex(self.publish("--dry-run"), "Would deliver 1 change.*\n +Ann +mail to ann@example.test +new .* Talk")
        self.assertEqual(self.take_mail(), [])
        self.publish()
        self.assertEqual(len(self.take_mail()), 1)

    def test_mail_invites_updates_and_cancels_each_once(self):
        keys = self.by_mail(self.mail_server(), "Ann", "Bo")
        leads = row("Leads", "Ann", repeat="weekly", hours="Mon")
        self.write_live_plan([row(AWKWARD, "Ann", "Bo", id="a"), leads], **keys)
        self.sync()
        messages = self.take_mail()
        self.assertEqual(sorted(message["X-RcptTo"] for message in messages), ["ann@example.test"] * 2 + ["bo@example.test"])
        to_bo, = (message for message in messages if message["X-RcptTo"] == "bo@example.test")
        method, first = invitation_in(to_bo)
        self.assertEqual((method, first["organizer"], to_bo.get_content_type(), to_bo["Bcc"]),
                         ("REQUEST", "mailto:planner@example.test", "multipart/alternative", None))
        self.assertEqual(to_bo["From"].addresses[0].addr_spec, "planner@example.test")
        self.assertEqual(to_bo["Subject"].rpartition(f", {first['dtstart'].dt:%a %-d %b %Y} ")[0], "Invitation: " + str(first["summary"]).replace("\n", " "))
        self.assertIn("mailto:bo@example.test", first["attendee"])
        self.assertIn("nothing to deliver", self.publish())
        self.assertEqual(self.take_mail(), [])

        self.write_live_plan([row(AWKWARD, "Ann", "Bo", id="a", pinned="2027-02-12 16:00"), leads], **keys)
        self.sync()
        moved = [invitation_in(message) for message in self.take_mail()]
        self.assertEqual([(method, event["uid"], event["sequence"] > first["sequence"]) for method, event in moved], [("REQUEST", first["uid"], True)] * 2)

        self.write_live_plan([leads], **{**keys, "people": keys["people"][:1]})  # Bo has left.
        self.sync()
        cancelled = [invitation_in(message) for message in self.take_mail()]
        self.assertEqual([(method, event["uid"], event["sequence"] > moved[0][1]["sequence"]) for method, event in cancelled],
                         [("CANCEL", first["uid"], True)] * 2)

    def test_one_failure_holds_up_nobody_else_and_the_next_publish_makes_it_good(self):
        server, port = self.radicale(), free_port()
        keys = self.by_mail(port, "Cy")
        self.write_live_plan([row("Talk", "Ann", "Bo", "Cy")], self.people_on(server) + keys["people"], mail=keys["mail"])
        self.sync(status=1)
        self.assertRegex(self.said, "(?s)Delivered 2 changes.*Cy, 1 change left: smtp://.* could not be reached")
        self.mail_server(port)
        self.assertIn("Delivered 1 change", self.publish())

    def test_a_conflict_hidden_in_a_multistatus_is_no_success(self):
        hidden = (207, {}, b'<multistatus xmlns="DAV:"><response><href>x</href><status>HTTP/1.1 412 Precondition Failed</status></response></multistatus>')
        refusals = []
        server, _ = self.behind_a_stand_in(lambda request: request.command == "PUT" and "ann" in request.path and refusals and refusals.pop(),
                                           [row("Talk", "Ann", "Bo")])
        refusals += [hidden] * 4
        self.sync(status=1)
        self.assertRegex(self.said, "Ann, 1 change left.*conflict")
        self.assert_calendars_show(server, self.sync())

    def test_a_publish_that_is_killed_is_finished_by_the_next(self):
        halfway, killed = threading.Event(), threading.Event()

        def answer(request):
            if request.command == "PUT" and sum(one.command == "PUT" for one in front.requests) > 5:
                halfway.set()
                killed.wait()
        server, front = self.behind_a_stand_in(answer, [row(f"M{nth}", "Ann", "Bo") for nth in range(6)])
        schedule = self.solve("--now", "2027-02-01", *self.network)
        job = self.start(LAUNCHER, "publish", self.out, *self.network)
        self.assertTrue(halfway.wait(120))
        job.send_signal(signal.SIGKILL)
        job.wait()
        killed.set()
        self.publish()
        self.assert_calendars_show(server, schedule)

    def test_only_changes_are_fetched_and_the_cache_is_private(self):
        server, front = self.behind_a_stand_in(lambda request: None, [row("Talk", "Ann", "Bo")])
        for nth in range(60):
            self.put(server.calendar("ann"), f"own{nth}.ics", own_event(f"own{nth}", moment("2026-02-01T08:00Z"), moment("2026-02-01T09:00Z")))

        def bytes_of_a_sync():
            front.requests.clear()
            self.sync()
            return sum(len(request.body) + len(request.reply[2]) for request in front.requests)
        first, _, third = (bytes_of_a_sync() for _ in range(3))
        self.assertLess(third, first / 10)
        self.assertEqual({request.command for request in front.requests}, {"PROPFIND"})
        private = [*(self.out / ".almanac-cache").iterdir(), *(self.out / ".almanac-delivered").iterdir(), self.out / "deliveries.json"]
        self.assertEqual({path.stat().st_mode & 0o777 for path in private}, {0o600})

    def test_in_a_deployment_each_host_fetches_and_delivers_for_its_own_people(self):
        server = self.radicale()
        for user, first, last in (("ann", "01", "02"), ("bo", "03", "04")):
            days = moment(f"2027-02-{first}T00:00Z"), moment(f"2027-02-{last}T23:00Z")
            self.put(server.calendar(user), "own.ics", own_event("own", *days, "RRULE:FREQ=WEEKLY\r\n"))
        people = self.people_on(server)
        self.write_live_plan([row("Talk", "Ann", "Bo")], people)
        key = launcher("keygen", "--output", self.dir / "bo.key").stdout.strip()
        self.deploy("--now", "2027-02-01", hosts=self.hosts_file(east="people: [Ann]", west=f"people: [Bo], public_key: '{key}'"))
        holders = {path.relative_to(self.bundles).parts[0] for path in self.bundles.rglob("*") if path.is_file() and b"/office/" in path.read_bytes()}
        self.assertEqual(holders, {"east"})
        self.finish(self.boot("hub"), self.boot("east", *self.network),
                    self.boot("west", "--key", self.dir / "bo.key", "--calendar", people[1]["calendar"], *self.network))
        begins = moment(self.result()["meetings"][0]["begins"])
        self.assertEqual(begins.strftime("%a"), "Fri")
        launcher("publish", self.bundles / "east/out", *self.network)
        launcher("publish", self.bundles / "west/out", "--to", "Bo=" + people[1]["calendar"], *self.network)
        for user in self.USERS:
            self.assertEqual([content.walk("VEVENT")[0].decoded("dtstart") for uid,
                              (_, content) in self.stored(server.calendar(user)).items() if uid != "own"], [begins])

    def test_no_agent_loads_a_library_for_the_network(self):
        self.assertEqual([path.name for path in BIN.iterdir() if "libcurl" in run("ldd", path).stdout], ["launcher"])

    def test_dates_roll(self):
        for begins, ends, expected in (("today", "+3 weeks", ["02-02", "02-24"]), ("Next Monday", "+4 days", ["02-07", "02-12"]),
                                       ("this mon", "next Wed", ["01-31", "02-10"]), ("2027-03-01", "+1w", ["02-28", "03-08"])):
            self.write_plan([row("Talk", "Ann")], **{"from": begins, "to": ends})
            self.out = self.dir / begins
            plan = self.solve("--now", "2027-02-03 00:30")["plan"]
            self.assertEqual([plan["from"], plan["to"]], [f"2027-{day}T23:00:00Z" for day in expected])
            launcher("check", "--instance", self.instance, "--schedule", self.out / "schedule.json")


if __name__ == "__main__":
    main()
