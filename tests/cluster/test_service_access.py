"""Who may do and see what, and how people prove who they are."""
import re
import sqlite3

from harness import main, wait_until
from mailboxes import text_in
from servers import HOST
from service import API, Client, ServiceCase, begins, person
from story import moment, own_event

# Ann owns a meeting with Bo, and Cy is her assistant. Di has nothing to do with either.
EVERYONE = {"ann", "bo", "cy", "di", "root"}
ADMITTED = {"anyone": EVERYONE | {"nobody"}, "signed in": EVERYONE, "administrator": {"root"}, "person, assistant or administrator": {"ann", "cy", "root"},
            "person or assistant": {"ann", "cy"}, "sees the meeting": {"ann", "bo", "cy"}, "owner, assistant or administrator": {"ann", "cy", "root"},
            "in the meeting": {"ann", "bo", "cy"}}
# The contract's table, route by route. A route that is not here fails the test.
RULES = {
    "anyone": "GET /healthz, GET /metrics, GET /openapi.json, POST /sign-in, POST /sessions, POST /set-up, GET /, POST /, GET /calendar/{token}, "
              "GET /sign-in/{token}, POST /sign-in/{token}, GET /set-up/{token}, POST /set-up/{token}, GET /service, POST /demo/sessions, "
              "GET /assets/{file}, GET /new, GET /find, GET /meeting/{id}, GET /meeting/{id}/edit, GET /my/{section}, GET /admin/{section}",
    "signed in": "GET /me/data, POST /me/feed, GET /me/sessions, DELETE /me/sessions/{id}, GET /me/tokens, POST /me/tokens, DELETE /me/tokens/{id}, "
                 "GET /changes, GET /meetings, POST /meetings, POST /meetings/preview, GET /settings, GET /people, GET /people/{id}, "
                 "GET /groups, GET /groups/{id}, GET /rooms, GET /rooms/{id}, GET /offices, GET /offices/{id}, POST /meetings/remedies",
    "administrator": "PATCH /settings, POST /sync, GET /problems, GET /audit, GET /runs, POST /people, DELETE /people/{id}, DELETE /people/{id}/credentials, "
                     "GET /runs/{id}/report, GET /workload, POST /people/import, POST /people/{id}/invitation, POST /rooms/{id}/test, "
                     "POST /offices/{id}/test, POST /settings/test, POST /settings/effects, "
                     + ", ".join(f"POST /{kind}, PATCH /{kind}/{{id}}, DELETE /{kind}/{{id}}, POST /{kind}/{{id}}/effects"
                                 for kind in ("groups", "rooms", "offices")),
    "person, assistant or administrator": "PATCH /people/{id}, POST /people/{id}/test, POST /people/{id}/effects",
    "person or assistant": "GET /me, PATCH /me, POST /me/away, GET /schedule, GET /me/habits, GET /me/news, POST /me/news",
    "sees the meeting": "GET /meetings/{id}, GET /meetings/{id}/why, GET /meetings/{id}/history, POST /meetings/{id}/preview, POST /meetings/{id}/remedies",
    "owner, assistant or administrator": "PATCH /meetings/{id}, DELETE /meetings/{id}, DELETE /meetings/{id}/move",
    "in the meeting": "POST /meetings/{id}/decline, DELETE /meetings/{id}/decline, POST /meetings/{id}/move"}
# Anyone may ask these, but only with a link, or only a demo.
NEED_MORE = ("POST /sessions", "POST /set-up", "POST /demo/sessions")
# Each text, and who may read it in a reply.
SECRETS = {"Merger": {"ann", "bo", "cy"}, "Between us": {"ann", "bo", "cy"}, "Open talk": {"ann", "bo", "cy", "root"}, "secret-path": {"ann", "cy"},
           "2027-02-10T03:17": {"ann", "cy"}, "2027-03-17": {"ann", "cy", "root"}, "smtp://": {"root"}, "room-path": {"root"},
           "Dentist": set(), "hunter2": set()}


class Routes(ServiceCase):
    def setUp(self):
        super().setUp()
        calendar = own_event("own", moment("2027-02-10T03:17Z"), moment("2027-02-10T04:00Z")).encode()
        feed = self.stand_in(lambda request: (200, {}, calendar)).root
        self.start_service(["Ann", "Bo", "Cy", "Di", "Ed"], mail=f"smtp://{HOST}:{self.mail_server()}", offices=["North"], groups={"all of us": ["Di"]},
                           rooms=[{"name": "Attic", "capacity": 2, "calendar": feed + "/room-path.ics"}])
        self.ann.patch("/me", assistants=["Cy"], away="2027-03-17", calendar=feed.replace("//", "//ann:hunter2@") + "/secret-path.ics")
        self.window = {"earliest": "2027-02-02 09:00", "latest": "2027-02-02 10:00"}
        self.private = self.ann.ask("Merger", "Ann", "Bo", notes="Between us", private=True, **self.window)
        self.ann.ask("Open talk", "Ann", "Bo")
        self.run_beside_the_private_one = str(self.run_that_placed("Open talk"))
        self.root.ask("Squeezed", "Ann", "Di", **self.window)  # Its reason speaks of the private one.

    def request_for(self, method, path):
        """Changes are void, so that each role meets the same organisation. Those that cannot be are refused after their rule."""
        subjects = {"meetings": self.private["id"], "people": "Ed" if method == "DELETE" else "Ann", "groups": "all of us",
                    "rooms": "Attic", "offices": "North", "runs": self.run_beside_the_private_one}
        target = re.sub(r"\{\w+\}", subjects.get(path.removeprefix(API).split("/")[1], "unknown").replace(" ", "%20"), path)
        query = {**dict.fromkeys(("/schedule", "/away", "/habits", "/news"), "?person=Ann"),
                 "/why": "?at=2027-02-03T09:00:00Z"}.get(path[path.rfind("/"):], "")
        body = {"title": "Try", "length": "1h", "attendees": ["Ann"], **self.window} if path.endswith("preview") else {"unknown": 1} if method == "POST" else {}
        return target + query, body, {"If-Match": '"stale"'} if method == "DELETE" else {}

    def test_every_route_has_its_rule_and_shows_no_role_too_much(self):
        stated = {route: rule for rule, routes in RULES.items() for route in routes.split(", ")}
        clients = {"nobody": Client(self.service), **{user: self.service.client(user) for user in sorted(EVERYONE)}}
        shown = {secret: set() for secret in SECRETS}
        for path, operations in self.service.description.document["paths"].items():
            for method, operation in operations.items():
                name = f"{method.upper()} {path.removeprefix(API)}"
                self.assertEqual(operation.get("x-rule"), stated.pop(name, "a rule that this test states"), name)
                for user, client in clients.items():
                    if name == "GET /changes" and user != "nobody":
                        continue  # It never ends, and has a test of its own.
                    target, body, headers = self.request_for(method.upper(), path)
                    answer = self.service.send(method.upper(), target, None if method == "get" else body, client.headers | headers)
                    is_admitted = user in ADMITTED[operation["x-rule"]] or (name.endswith(" /me") and user != "nobody")
                    is_refused = answer.status in (401, 403, 404) and "unknown" not in target and name not in NEED_MORE
                    if user == "nobody" and not is_admitted:
                        self.assertEqual(answer.status, 401, name)
                    else:
                        self.assertEqual(is_refused, not is_admitted, f"{name} as {user}: {answer.text}")
                    self.assertLess(answer.status, 500, f"{name} as {user}")
                    for secret in filter(answer.text.__contains__, SECRETS):
                        shown[secret].add(user)
        self.assertEqual((stated, shown), ({}, SECRETS))
        self.assertEqual([secret for secret in SECRETS if secret in self.service.log], [])

    def test_a_password_that_breaks_its_address_is_refused_and_not_shown(self):
        for path, key, address in (("/settings", "mail", f"smtp://lo:se/cret@{HOST}"), ("/rooms/Attic", "calendar", f"http://lo:se#cret@{HOST}/")):
            self.assertNotIn("lo:se", self.root.call("PATCH", path, {key: address}, 422).text)

    def test_no_order_and_no_problem_gives_a_private_title_away(self):
        self.assertEqual(self.ann.ask("Next", "me", "Di", after="Merger", status=422)["errors"][0]["field"], "after")
        self.ann.ask("Next", "me", "Bo", after="Merger")
        self.ann.patch(f"/meetings/{self.private['id']}", 422, attendees="Ann")
        later = self.ann.ask("Merger again", "Ann", "Bo", "Ed", private=True, earliest="2027-02-10")
        self.root.patch("/settings", notify="urgent")
        self.root.patch("/people/Ann", leaves="2027-02-03")
        self.service.restart("2027-02-05T06:00Z")
        self.sync_service()
        self.assertEqual([one["To"] for one in self.take_mail() if "Merger" in text_in(one) and re.search("root|planner", one["To"])], [])
        self.assertEqual(self.bo.meeting(later)["owner"], "Bo")

    def test_a_key_for_repeats_is_for_one_subject(self):
        for subject, status in (("Cy", 200), ("Ann", 422)):
            self.service.client("cy").call("PATCH", "/me", {"lunch": "off"}, status, {"Idempotency-Key": "one"}, person=subject)

    def test_each_key_has_its_setters(self):
        cy, path = self.service.client("cy"), f"/meetings/{self.private['id']}"
        for client, keys, status in ((self.ann, {"email": "x@example.test"}, 403), (self.ann, {"role": "administrator"}, 403),
                                     (self.ann, {"name": "everyone"}, 422), (self.root, {"hours": "Mon 9-10"}, 403), (self.root, {"office": "north"}, 200),
                                     (cy, {"assistants": ["Cy", "Di"]}, 403), (cy, {"hours": "Mon-Thu 08:00-17:00"}, 200),
                                     (self.root, {"assistants": ["Root"]}, 403), (self.ann, {"calendar": "/etc/passwd"}, 422)):
            self.assertEqual(client.call("PATCH", "/people/Ann", keys, status).fields, [] if status == 200 else list(keys), keys)
        self.root.patch("/people/Ann", **self.root.get("/people/Ann"))
        self.assertIn("secret-path", self.ann.get("/me")["calendar"][0])
        for keys in ({"private": False}, {"attendees": ["Root"]}, {"title": "Merger"}):
            self.root.patch(path, 403, **keys)
        self.assertEqual(self.root.patch(path, latest=None), {"id": self.private["id"], "state": "placed", "occurrences": []})
        self.assertEqual(cy.ask("For her", "Ann", owner="Ann")["owner"], "Ann")
        cy.ask("For him", "Bo", owner="Bo", status=403)
        self.assertNotEqual(begins(cy.post(path + "/decline")), begins(self.private))
        self.ann.patch("/me", assistants=None)
        cy.get(path, 404)
        self.root.patch("/me", 409, role="member")
        self.root.patch("/me", 409, leaves="2027-03-01")

    def test_the_data_folder_holds_no_password_token_or_foreign_title(self):
        self.service.admin("export", self.dir / "export")
        files = [path for folder in (self.service.data, self.dir / "export") for path in folder.rglob("*") if path.is_file()]
        for secret in ("hunter2", "Dentist", *self.service.tokens.values()):
            self.assertEqual([path.name for path in files if secret.encode() in path.read_bytes()], [], secret)


class SigningIn(ServiceCase):
    def link_for(self, user):
        self.service.send("POST", API + "/sign-in", {"email": f"{user.upper()}@example.test"})
        return re.search(r"/sign-in/\w+", text_in(wait_until(self.take_mail, "the link")[0]))[0]

    def session_by(self, link):
        answer = self.service.send("POST", link, headers={"Origin": self.service.root})
        self.assertEqual(answer.status, 303)
        self.assertRegex(answer.headers["Set-Cookie"], "HttpOnly; SameSite=Lax")
        return Client(self.service, {"Cookie": "theme=dark; " + answer.headers["Set-Cookie"].partition(";")[0]})

    def test_the_first_start_makes_one_administrator_of_a_new_organisation(self):
        self.service = self.new_service().start()
        link = re.search(r"/set-up/\w+", self.service.log)[0]
        form = "name=Ann+%3Cb%3E&email=ann%40example.test&zone="
        self.assertEqual([self.service.send("GET", link).status for _ in range(2)], [200, 200])
        wrong = self.service.send("POST", link, form + "Mars")
        self.assertEqual((wrong.status, 'value="Ann &lt;b&gt;"' in wrong.text), (422, True))
        cookie = {"Cookie": self.service.send("POST", link, form + "Europe/Vienna").headers["Set-Cookie"].partition(";")[0]}
        self.assertEqual(self.service.send("POST", link, form).status, 401)
        self.assertIn("Ann &lt;b&gt;", self.service.send("GET", "/", headers=cookie).text)
        ann = Client(self.service, cookie)
        self.assertLessEqual({"quorum": "most", "follow_edits": True, "notify": "urgent", "zone": "Europe/Vienna"}.items(), ann.get("/settings").items())
        ann.post("/people", person("Bo"), 201)
        self.assertEqual(ann.ask("First", "everyone")["state"], "placed")
        self.service.restart("2027-02-01T07:00Z")
        self.assertEqual(len(re.findall(r"/set-up/\w", self.service.log)), 1)
        self.assertEqual(self.service.log.count("no administrator"), 1)

    def test_links_sessions_and_tokens_end(self):
        self.start_service(mail=f"smtp://{HOST}:{self.mail_server()}")
        self.assertEqual(self.service.send("POST", API + "/sign-in", {"email": "nobody@example.test"}).status, 202)
        link, late = self.link_for("ann"), self.link_for("ann")
        self.assertEqual([self.service.send("GET", link).status for _ in range(2)], [200, 200])
        Client(self.service, {"Authorization": "Bearer " + link.split("/")[2]}).get("/me", 401)
        first = self.session_by(link)
        self.assertEqual([self.service.send(method, link).status for method in ("GET", "POST")], [401, 401])
        second = self.session_by(self.service.admin("sign-in", "ann@example.test").stdout.strip().removeprefix(self.service.root))
        other, = (one for one in second.all("/me/sessions") if not one["current"])
        self.bo.delete(f"/me/sessions/{other['id']}", 404)
        self.assertEqual(first.get("/me")["name"], "Ann")
        second.delete(f"/me/sessions/{other['id']}")
        first.get("/me", 401)
        brief, ended = (second.post("/me/tokens", {"days": days}, 201) for days in (1, 300))
        second.delete(f"/me/tokens/{ended['id']}")
        brief, ended = (Client(self.service, {"Authorization": "Bearer " + one["token"]}) for one in (brief, ended))
        self.assertEqual([one.call("GET", "/me").status for one in (brief, ended)], [200, 401])
        feed = second.get("/me")["feed"]
        feeds = (feed, second.post("/me/feed")["feed"])
        self.assertEqual([self.service.send("GET", one.removeprefix(self.service.root)).status for one in feeds], [404, 200])

        self.service.restart("2027-02-02T07:00Z")
        self.assertEqual((self.service.send("POST", late).status, brief.call("GET", "/me").status, second.call("GET", "/me").status), (401, 401, 200))
        self.root.patch("/people/Bo", leaves="2027-02-01")
        self.bo.get("/me", 401)
        self.service.restart("2027-03-04T07:00Z")
        second.get("/me", 401)
        self.assertEqual([self.service.send("POST", API + "/sign-in", {"email": "x@example.test"}).status for _ in range(6)], [202] * 5 + [429])
        self.assertNotIn(link, self.service.log)

    def test_a_change_with_a_cookie_from_another_site_is_refused(self):
        self.start_service()
        link = self.service.admin("sign-in", "ann@example.test").stdout.strip().removeprefix(self.service.root)
        self.assertEqual(self.service.send("POST", link, headers={"Origin": "https://other.example.test"}).status, 403)
        ann = self.session_by(link)
        for headers in ({"Origin": "https://other.example.test"}, {"Origin": "null"}, {"Sec-Fetch-Site": "cross-site"}, {"Sec-Fetch-Site": "same-site"},
                        {"Origin": self.service.root + "0"}):
            ann.call("PATCH", "/me", {"lunch": "off"}, 403, headers)
        self.assertNotIn("lunch", ann.get("/me"))
        ann.call("PATCH", "/me", {"lunch": "off"}, 200, {"Origin": self.service.root, "Sec-Fetch-Site": "same-origin"})


class Removal(ServiceCase):
    def test_a_removed_person_hands_on_their_meetings_and_leaves_nothing(self):
        self.live_on(None)
        self.start_service(["Ann", "Bo", person("Quentin", deliver="mail", away="2027-03-17")], groups={"solo": ["Quentin"]},
                           mail=f"smtp://{HOST}:{self.mail_server()}")
        quentin = self.service.client("quentin")
        team, pair = quentin.ask("Team", "Ann", "Bo", "solo", repeat="weekly", quorum=3), self.ann.ask("Pair", "Ann", "Quentin")
        self.assertEqual(({one["title"] for one in quentin.get("/me/data")["meetings"]}, quentin.get("/me/data")["groups"]), ({"Team", "Pair"}, ["solo"]))
        self.sync_service()
        self.take_mail()
        self.root.delete("/people/quentin@example.test", heir="Bo")
        quentin.get("/me", 401)
        self.sync_service()
        self.assertEqual(sorted(str(one["Subject"]).split(":")[0] for one in self.read_mail()["quentin"]), ["Cancelled", "No longer needed"])
        self.assertEqual((self.bo.meeting(team)["owner"], begins(self.bo.meeting(team)), self.ann.meeting(pair)["state"]), ("Bo", begins(team), "cancelled"))

        def is_forgotten():
            with sqlite3.connect(self.service.data / "almanac.db") as database:
                return "quentin" not in "".join(database.iterdump()).lower()
        wait_until(is_forgotten, "the database to forget them", 20)

    def test_one_who_is_removed_while_their_meetings_are_held_back_still_hears_of_it(self):
        self.live_on(None)
        statuses = [200]
        feed = self.stand_in(lambda request: (statuses[-1], {}, b"BEGIN:VCALENDAR\r\nEND:VCALENDAR\r\n")).root
        self.start_service(["Ann", person("Bo", calendar=feed + "/bo.ics"), person("Zoe", deliver="mail")], mail=f"smtp://{HOST}:{self.mail_server()}")
        self.ann.ask("Once", "Ann", "Bo", "Zoe")
        self.ann.ask("Weekly", "Ann", "Bo", "Zoe", repeat="weekly")
        statuses.append(404)
        self.sync_service()
        self.root.delete("/people/Zoe")
        for status in (404, 404, 200, 200):
            statuses.append(status)
            self.sync_service()
        self.assertIn("zoe", self.read_mail())
        self.assertEqual(self.mail_calendars["zoe"].shown(), [])

    def take_name(self, client, name):
        wait_until(lambda: client.call("PATCH", "/me", {"name": name}, wait=60).status == 200, f"the name {name} to be free")
        self.assertEqual((client.all("/meetings", state="cancelled"), client.get("/schedule", **{"from": "2027-02-01"})["occurrences"]), ([], []), name)

    def test_whoever_takes_a_freed_name_or_id_inherits_nothing(self):
        self.start_service(["Ann", "Bo", "Cy", person("Di", id="di")], rooms=[{"name": "Oak", "capacity": 4}], groups={"Board": ["Ann", "Bo"]})
        past = self.service.client("di").ask("Past", "Ann", "Di", rooms="Oak", private=True, latest="2027-02-02")
        self.service.restart("2027-02-20T06:00Z")
        self.sync_service()
        dropped, cy = self.ann.ask("Dropped", "Board", private=True), self.service.client("cy")
        self.ann.delete(f"/meetings/{dropped['id']}", 200)
        self.bo.ask("Own", "Bo", private=True)
        for path, name in (("/groups/Board", "Board"), ("/people/Di", "Di")):
            self.root.call("DELETE", path, status=204)
            self.take_name(cy, name)
        self.root.delete("/rooms/Oak")
        self.assertEqual(wait_until(lambda: (status := cy.call("PATCH", "/me", {"name": "Oak"}).status) != 409 and status, "the room to go"), 422)
        self.bo.call("PATCH", "/me", {"name": "Bob"}, 200)
        self.take_name(cy, "Bo")
        self.root.post("/people", {"id": "di", "name": "Ed"}, 409)
        self.assertEqual(self.ann.meeting(past)["occurrences"][0]["attendees"], ["Ann", "a former colleague"])
        self.assertEqual(self.bo.meeting(dropped)["attendees"], ["Ann", "Bob"])


if __name__ == "__main__":
    main()
