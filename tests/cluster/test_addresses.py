"""Calendars and spreadsheets by address, from servers that misbehave."""
import base64
import threading

from harness import launcher, main
from plans import row, visible_files
from servers import HOST, PASSWORD
from story import StoryCase, moment, own_event

SECRET = "s3cr3t-token"
CALENDAR = own_event("own", moment("2027-02-01T00:00Z"), moment("2027-02-03T00:00Z")).encode()
GOOD = (200, {"ETag": '"1"'}, CALENDAR)


def multistatus(*responses):
    return 207, {}, ('<multistatus xmlns="DAV:" xmlns:c="urn:ietf:params:xml:ns:caldav">' + "".join(responses) + "</multistatus>").encode()


def resource(href, properties):
    return f"<response><href>{href}</href><propstat><prop>{properties}</prop><status>HTTP/1.1 200 OK</status></propstat></response>"


class Addresses(StoryCase):
    def plan_with(self, answer, path=f"/{SECRET}/basic.ics"):
        server = self.stand_in(answer)
        self.write_live_plan([row("Talk", "Ann")], [{"name": "Ann", "calendar": server.root + path}])
        return server

    def assert_reads_the_calendar(self):
        self.assertEqual(self.sync()["meetings"][0]["begins"][:10], "2027-02-03")

    def test_a_feed_is_fetched_again_only_if_it_has_changed_and_its_address_stays_secret(self):
        server = self.plan_with(lambda request: (304, {}, b"") if request.headers["If-None-Match"] == '"1"' else GOOD)
        self.assert_reads_the_calendar()
        self.assert_reads_the_calendar()
        self.assertEqual([request.reply[0] for request in server.requests], [200, 304])
        self.assertNotIn(SECRET, self.said + launcher("convert", "--instance", self.instance, "--output", "-", *self.network).stdout)
        self.solve("--trace", "--report-calendars", *self.network)
        self.assertEqual([path for path in self.out.rglob("*") if path.is_file() and SECRET.encode() in path.read_bytes()], [])

    def test_a_calendar_that_cannot_be_read_is_never_free(self):
        hung = threading.Event()
        self.addCleanup(hung.set)
        self.plan_with(lambda request: GOOD)
        before = self.sync()["invitations"]
        self.network += ["--network-timeout", 1]
        for reply, words in (((200, {}, b"<!DOCTYPE html><html>Sign in</html>"), "login page"), ((404, {}, b""), "status 404"),
                             ((429, {"Retry-After": 9999}, b""), "status 429"), ((500, {}, b""), "status 500"), ((200, {}, b""), "no whole calendar"),
                             ((200, {"Content-Length": 9999}, CALENDAR), "cut off"), ((200, {}, CALENDAR + CALENDAR[:150]), "cut off"),
                             ((302, {"Location": "again.ics"}, b""), "loop"), ((302, {"Location": "file:///etc/passwd"}, b""), "not HTTP"),
                             ((304, {}, b""), "status 304"), (None, "did not answer")):
            with self.subTest(words):
                self.plan_with(lambda request, own=reply: own or (hung.wait() and None))
                self.assertEqual(self.sync(status=1)["invitations"], before)
                self.assertRegex(self.said, f"plan.yaml:1: the calendar of Ann could not be read: .*{words}")
                self.assertNotIn(SECRET, self.said)
                self.assertEqual([name for name, text in visible_files(self.out).items() if SECRET.encode() in text], [])

    def test_a_busy_server_is_asked_again(self):
        replies = [GOOD, (503, {}, b""), (429, {"Retry-After": 1}, b"")]
        self.plan_with(lambda request: replies.pop())
        self.assert_reads_the_calendar()

    def test_a_password_follows_a_redirect_only_to_a_host_that_netrc_names(self):
        other = self.stand_in(lambda request: GOOD, "127.0.0.2")
        first = self.plan_with(lambda request: (307, {"Location": other.root + "/moved.ics"}, b""))
        self.assert_reads_the_calendar()
        with open(self.netrc, "a") as netrc:
            netrc.write("machine 127.0.0.2 login other password second\ndefault login any password third\n")
        self.assert_reads_the_calendar()
        sent = [request.headers["Authorization"] for request in first.requests[:1] + other.requests]
        self.assertEqual([header and base64.b64decode(header.split()[1]).decode() for header in sent], [f"ann:{PASSWORD}", None, "other:second"])

    def test_a_caldav_server_that_holds_something_back_or_points_elsewhere_is_refused(self):
        other = self.stand_in(lambda request: GOOD, "127.0.0.2")
        itself = resource("/cal/", "<resourcetype><collection/><c:calendar/></resourcetype>")
        entity = (207, {}, f'<!DOCTYPE x [<!ENTITY e SYSTEM "{other.root}/">]><multistatus>&e;</multistatus>'.encode())
        for listing, words in ((multistatus(itself, resource("/cal/a.ics", "<getetag>1</getetag>")), "1 event that it does not hand out"),
                               (multistatus(itself, resource(other.root + "/a.ics", "<getetag>1</getetag>")), "another host"),
                               (multistatus("<response><href>/cal/</href><status>HTTP/1.1 507 Too many</status></response>"), "status 507"),
                               ((207, {}, multistatus(itself)[2][:-9]), "cut off"), (entity, "DOCTYPE")):
            with self.subTest(words):
                self.plan_with(lambda request, own=listing: own if (request.command, request.headers["Depth"]) == ("PROPFIND", "1") else multistatus(itself),
                               "/cal/")
                self.sync(status=1)
                self.assertIn(words, self.said)
        self.assertEqual(other.requests, [])

    def test_spreadsheets_come_by_address_too(self):
        feed = self.stand_in(lambda request: GOOD)
        (self.dir / "more.ics").write_text(own_event("more", moment("2027-02-03T00:00Z"), moment("2027-02-04T00:00Z")))
        sheets = {"/people?a=1,2": f'Name,Calendar\nAnn,"{feed.root}/a,b;c.ics; more.ics"\n', f"/{SECRET}": "Title;Length;Attendees\nTalk;1h;Ann\n"}
        server = self.stand_in(lambda request: (200, {}, sheets[request.path].encode()))
        self.write_live_plan(f"{server.root}/{SECRET}", [f"{server.root}/people?a=1,2"])
        self.assertEqual(self.sync()["meetings"][0]["begins"][:10], "2027-02-04")
        self.assertEqual(feed.requests[0].path, "/a,b;c.ics")
        for text, status, words in (("Title;Length;Attendees\nTalk;soon;Ann\n", 2, f"{server.root}/...:2: "), ("<html>Sign in</html>", 1, "login page")):
            sheets[f"/{SECRET}"] = text
            self.sync(status=status)
            self.assertIn(words, self.said)
            self.assertNotIn(SECRET, self.said)

    def test_mistakes_name_the_line_and_the_cure(self):
        for person, more, words in (({"calendar": f"https://ann:{SECRET}@{HOST}/"}, {}, "put the password into ~/.netrc"),
                                    ({"calendar": f"ftp://{HOST}/{SECRET}"}, {}, "must begin with"), ({"deliver": "caldav"}, {}, "no calendar to deliver into"),
                                    ({"deliver": "mail", "email": "a@example.test"}, {}, "Add `organizer` and `mail`"), ({"deliver": "pigeon"}, {}, "caldav"),
                                    ({}, {"mail": f"smtp://a:{SECRET}@{HOST}"}, "holds a password"), ({}, {"to": "+3 fortnights"}, "+3 weeks")):
            self.write_live_plan([row("Talk", "Ann")], [{"name": "Ann", **person}], **more)
            self.sync(status=2)
            self.assertIn("plan.yaml:1", self.said)
            self.assertIn(words, self.said)
            self.assertNotIn(SECRET, self.said)

    def test_a_server_that_only_answers_browsers_is_asked_as_one(self):
        for refusal in ((500, {}, b""), (302, {"Location": "/error.aspx"}, b"")):
            server = self.plan_with(lambda request, own=refusal: GOOD if "Chrome/" in request.headers["User-Agent"] else
                                    (200, {}, b"<html>Something went wrong</html>") if "error" in request.path else own)
            self.assert_reads_the_calendar()
            self.assertEqual([server.requests[0].headers["User-Agent"], server.requests[-1].headers["User-Agent"].split()[-1]], ["almanac"] * 2)

    def test_a_plan_that_reaches_beyond_what_outlook_publishes_gets_a_notice(self):
        feed = self.stand_in(lambda request: (200, {}, CALENDAR.replace(b"PRODID:test", b"PRODID:Microsoft Exchange Server 2010")))
        for weeks, is_told in ((17, True), (12, False)):
            self.write_live_plan([row("Talk", "Ann")], [{"name": "Ann", "calendar": feed.root + "/calendar.ics"}], to=f"+{weeks} weeks")
            self.sync()
            self.assertEqual("Outlook publishes only three months ahead" in self.said, is_told)


if __name__ == "__main__":
    main()
