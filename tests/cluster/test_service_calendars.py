"""The service and people's calendars: which it may fetch, what it makes of them, and whom it tells when they fail."""
import datetime

from harness import main, wait_until
from mailboxes import text_in
from servers import HOST, PASSWORD
from service import ServiceCase, begins, person
from story import moment, own_event

HOUR = datetime.timedelta(hours=1)
BUSY = own_event("own", moment("2027-02-02T09:00Z"), moment("2027-02-02T12:00Z")).encode()


class Addresses(ServiceCase):
    def test_a_member_reaches_a_private_host_only_once_it_is_allowed(self):
        self.start_service()
        inner = self.stand_in(lambda request: (200, {}, BUSY))
        outer = self.stand_in(lambda request: (302, {"Location": inner.root + "/own.ics"}, b""), host="127.0.0.2")
        self.root.patch("/settings", allowed_hosts=[outer.root.removeprefix("http://")])
        port = inner.server_port
        for address in (inner.root, f"http://localhost:{port}", f"http://[::ffff:{HOST}]:{port}", f"http://2130706433:{port}", outer.root):
            refusal = self.ann.call("PATCH", "/me", {"calendar": address + "/own.ics"}, 422)
            self.assertEqual((refusal.fields, "allowed_hosts" in refusal.text), (["calendar"], True), address)
        self.assertEqual((len(inner.requests), len(outer.requests)), (0, 1))
        self.assertNotIn("calendar", self.ann.get("/me"))

        self.root.patch("/settings", allowed_hosts=["127.0.0.2", f"{HOST}:{port}"])
        self.assertEqual(self.ann.patch("/me", calendar=outer.root + "/own.ics")["calendar_status"]["state"], "read")
        self.assertEqual(self.ann.get("/schedule")["busy"], [{"begins": "2027-02-02T09:00:00Z", "ends": "2027-02-02T12:00:00Z"}])
        self.root.patch("/settings", allowed_hosts=["127.0.0.2"])
        self.sync_service()
        asked = len(inner.requests)
        self.assertEqual(([one["name"] for one in self.sync_service()["problems"]], len(inner.requests)), (["Ann"], asked))

    def test_a_member_has_only_their_own_password(self):
        self.live_on(self.radicale(tls=False))
        address = self.server.address("ann", "/ann/office/")
        self.start_service([person("Ann", calendar=address, deliver="caldav"), "Bo"])
        self.assertIn("wants a password", self.bo.patch("/me", calendar=address)["calendar_status"]["failure"])
        own = self.server.address("bo", "/bo/office/")
        self.assertIn("refused the password", self.bo.patch("/me", calendar=own, calendar_password="wrong", deliver="caldav")["calendar_status"]["failure"])
        self.bo.patch("/me", calendar_password=PASSWORD)
        for corrected in (own + "mistyped/", own):
            self.bo.patch("/me", calendar=corrected)
        self.ann.ask("Talk", "Ann", "Bo")
        self.assertEqual(self.sync_service()["problems"], [])
        self.assertEqual([one.title for one in self.entries("bo")], ["Talk"])
        self.root.delete("/people/Bo")
        self.sync_service()
        self.assertEqual(self.entries("bo"), [])


class Living(ServiceCase):
    def test_attendees_are_read_again_just_before_a_meeting_is_placed(self):
        self.live_on(self.radicale(tls=False))
        self.start_service(self.people_on(self.server), follow_edits=True)
        self.be_busy("bo", moment("2027-02-01T00:00Z"), moment("2027-02-11T00:00Z"))
        talk = self.ann.ask("Talk", "Ann", "Bo")
        self.assertGreater(begins(talk)[0], "2027-02-11")
        wait_until(lambda: self.entries("ann"), "the delivery, without a sync")

    def test_a_refused_drag_is_put_back_and_told_once_each_time(self):
        self.live_on(self.radicale(tls=False))
        self.start_service(self.people_on(self.server), follow_edits=True, notify="urgent", mail=f"smtp://{HOST}:{self.mail_server()}")
        talk = self.ann.ask("Talk", "Ann", "Bo", earliest="2027-02-08")
        self.sync_service()
        for _ in range(2):
            self.drag("bo", self.entry("bo", "Talk"), moment("2027-02-09T03:00Z"))
            self.sync_service()
            self.ann.patch("/me", lunch=f"{len(self.root.all('/audit'))}m")
            self.sync_service()
            self.assertEqual({user: [str(one["Subject"])[:8] for one in box] for user, box in self.read_mail().items()}, {"bo": ["Put back"]})
            self.assert_calendars_agree(self.USERS)
        self.assertEqual(self.ann.meeting(talk), talk)

    def test_each_problem_is_mailed_once_to_one_who_can_mend_it(self):
        answers = {"/ann.ics": (200, {}, BUSY), "/bo.ics": (200, {}, BUSY)}
        feed = self.stand_in(lambda request: answers.get(request.path, (404, {}, b""))).root
        self.start_service(["Ann", person("Bo", calendar=feed + "/bo.ics"), "Cy"], mail=f"smtp://{HOST}:{self.mail_server()}")
        self.ann.patch("/me", calendar=feed + "/ann.ics")
        kept = self.bo.ask("Kept", "Ann", "Bo")

        def told():
            self.sync_service()
            self.service.restart("2027-02-01T06:30Z")
            self.sync_service()
            return {user: [text_in(one) for one in box] for user, box in self.read_mail().items()}
        self.ann.ask("Secret", "Ann", private=True, earliest="2027-02-02 09:00", latest="2027-02-02 12:00")
        (user, (text,)), = told().items()
        self.assertEqual((user, '"Secret": it has no place' in text), ("ann", True))
        del answers["/ann.ics"]
        self.assertEqual({user: ["calendar of Ann could not be read" in text for text in box] for user, box in told().items()}, {"ann": [True]})
        waiting = self.root.ask("Waiting", "Ann", "Cy")
        self.assertEqual((waiting["state"], waiting["reason"]), ("waiting", "it waits, since the calendar of Ann could not be read"))
        self.assertEqual(begins(self.bo.meeting(kept)), begins(kept))
        answers["/ann.ics"] = answers.pop("/bo.ics")
        last = told()
        self.assertEqual(set(last), {"planner", "root"}, last)
        self.assertEqual(self.root.meeting(waiting)["state"], "placed")

    def test_calendars_are_read_and_mail_is_tried_again_without_being_asked(self):
        self.live_on(None)
        events = [BUSY]
        feed = self.stand_in(lambda request: (200, {}, events[-1])).root
        port = self.new_service("unused").port
        self.start_service([person("Ann", calendar=feed + "/ann.ics"), person("Bo", deliver="mail")], mail=f"smtp://{HOST}:{port}")
        talk = self.ann.ask("Talk", "Ann", "Bo")
        wait_until(lambda: self.root.all("/problems"), "the delivery to fail")
        self.mail_server(port)
        events.append(own_event("own", moment(begins(talk)[0]), moment(begins(talk)[0]) + HOUR).encode())
        self.service.restart("2027-02-01T06:30Z")
        moved = wait_until(lambda: begins(self.ann.meeting(talk)) != begins(talk) and self.ann.meeting(talk), "the meeting to move")

        def invited_to():
            self.read_mail()
            return [f"{one[0]:%FT%TZ}" for one in self.mail_calendars["bo"].shown()]
        wait_until(lambda: invited_to() == begins(moved), "the invitation")


if __name__ == "__main__":
    main()
