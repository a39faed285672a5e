"""What the API offers for the pages' sake, and how the pages themselves are served."""
import gzip
import http.client
import json
import os
import re
import urllib.request
from pathlib import Path

import openpyxl

from deployments import free_port
from harness import ROOT, launcher, main, run, wait_until
from mailboxes import text_in
from servers import HOST
from service import API, Client, ServiceCase, begins, person
from story import moment, own_event

TUESDAY = {"earliest": "2027-02-02", "latest": "2027-02-02"}


class Remedies(ServiceCase):
    def test_each_is_the_smallest_of_its_kind_and_places_the_meeting(self):
        self.start_service(["Ann", "Bo", person("Cy", hours=["Tue 09:00-10:30", "Fri 9-17"])], slot="15m", groups={"Team": ["Ann", "Bo", "Cy"]})
        request = {"length": "2h", "attendees": ["Team"], **TUESDAY}
        remedies = self.ann.post("/meetings/remedies", request)["items"]
        self.assertEqual([(one["kind"], one["keys"]) for one in remedies],
                         [("shorter", {"length": "90m"}), ("later", {"latest": "2027-02-05"}), ("without", {"optional": ["Cy"]})])
        for remedy in remedies:
            meeting = self.ann.post("/meetings", {"title": "Talk", **request}, 201)
            path = f"/meetings/{meeting['id']}"
            self.assertEqual((meeting["state"], self.bo.post(path + "/remedies")["items"]), ("unplaced", remedies))
            self.assertEqual(begins(self.ann.patch(path, **remedy["keys"])), [remedy["begins"]])
            self.assertEqual(self.ann.post(path + "/remedies")["items"], [])
            self.ann.delete(path, 200)

    def test_a_pin_hours_a_room_and_an_order_can_each_be_lifted(self):
        self.start_service([person("Ann", away="2027-02-03"), "Bo"], rooms=[{"name": "Booth", "capacity": 1}, {"name": "Hall", "capacity": 9}])
        self.ann.ask("Late", "Ann", pinned="2027-02-12 16:00")
        for keys, kinds in (({"pinned": "2027-02-03 10:00"}, ["unpinned"]), ({"hours": "Sat"}, ["any hours"]),
                            ({"rooms": "Booth"}, ["any room", "no room"]), ({"after": "Late"}, ["no order"])):
            remedies = self.ann.post("/meetings/remedies", {"length": 30, "attendees": ["Ann", "Bo"], **keys})["items"]
            self.assertEqual([one["kind"] for one in remedies], kinds, keys)

    def test_a_pinned_request_is_told_what_it_would_override(self):
        self.start_service(["Ann", "Bo", "Cy", "Di"], quorum="most")
        self.ann.ask("Large", "Ann", "Bo", "Cy", "Di", earliest="2027-02-02 10:00", latest="2027-02-02 11:00")
        talk = self.bo.ask("Talk", "Bo", length=30, pinned="2027-02-02 09:30")
        for client, path, request, obstacles in ((self.root, "/meetings", {"length": 30, "attendees": "Bo", "pinned": "2027-02-02 10:00"}, ['"Large" has Bo']),
                                                 (self.bo, f"/meetings/{talk['id']}", {"length": 60}, ['"Large" has Bo']),
                                                 (self.bo, f"/meetings/{talk['id']}", {}, None)):
            self.assertEqual(client.post(path + "/preview", request)["items"][0].get("obstacles"), obstacles, request)

    def test_one_occurrence_has_other_times_within_its_period(self):
        self.start_service()
        series = self.ann.ask("Weekly", "Ann", "Bo", repeat="weekly", pinned="2027-02-03 10:00")
        path, second = f"/meetings/{series['id']}", series["occurrences"][1]
        times = [one["begins"] for one in self.bo.post(path + "/preview", count=4, occurrence=second["date"])["items"]]
        self.assertEqual((len(set(times)), [one for one in times if not "2027-02-08" < one < "2027-02-13"]), (4, []))
        moved = self.ann.patch(path, **{"except": {second["date"]: times[1]}})["occurrences"][1]
        self.assertEqual((moved["begins"], moved["date"]), (times[1], second["date"]))
        self.assertEqual([self.ann.get(path + "/why", at=times[2], unpinned=flag)["reasons"][:1] for flag in (False, True)], [["it is fixed to its time"], []])
        self.assertEqual(self.bo.call("POST", path + "/preview", status=422, occurrence="2029-01-01").fields, ["occurrence"])


class OwnViews(ServiceCase):
    def news(self, client, **query):
        return [(one["title"], one["action"]) for one in client.get("/me/news", **query)["items"]]

    def test_news_are_what_others_did_since_the_last_look(self):
        self.start_service(meetings=[{"title": "Imported", "length": 30, "attendees": ["Ann", "Bo"]}])
        talk = self.ann.ask("Talk", "Ann", "Bo", "Cy")
        self.assertEqual((self.news(self.ann), self.news(self.root), self.news(self.bo)), ([], [], [("Talk", "placed"), ("Talk", "asked")]))
        self.bo.call("POST", "/me/news", {"until": self.bo.get("/me/news")["until"]}, 204)
        self.bo.call("POST", "/me/news", {"until": 10 ** 9}, 422)
        self.service.restart("2027-02-01T06:30Z")
        self.assertEqual((self.news(self.bo), len(self.news(self.bo, after=0))), ([], 2))
        self.ann.patch(f"/meetings/{talk['id']}", title="About Bo", attendees=["Ann", "Cy"])
        self.assertEqual(self.news(self.bo), [("Talk", "taken off")])
        self.assertEqual([one["title"] for one in self.root.all("/meetings", person="Bo")], ["Imported"])

    def test_a_decline_is_shown_until_it_is_taken_back(self):
        self.start_service()
        talk = self.ann.ask("Talk", "Ann", optional="Bo")
        path = f"/meetings/{talk['id']}/decline"
        self.assertEqual(self.bo.post(path)["declined"], [{"person": "Bo", "begins": begins(talk)[0]}])
        self.assertNotIn("declined", self.bo.delete(path, 200))

    def test_a_wish_to_move_is_seen_by_its_author_until_it_is_turned_down(self):
        self.start_service()
        talk = self.ann.ask("Talk", "Ann", "Bo", "Cy")
        path = f"/meetings/{talk['id']}/move"
        self.assertEqual(self.bo.post(path, {"message": "Dentist"})["move_requests"][0]["message"], "Dentist")
        self.assertNotIn("move_requests", self.service.client("cy").meeting(talk))
        self.assertNotIn("move_requests", self.ann.delete(path, 200))
        self.assertEqual(self.news(self.bo)[0], ("Talk", "kept its time"))

    def test_habits_have_one_spelling_that_means_the_same(self):
        self.start_service([person("Ann", office="North"), "Bo"], offices=[{"name": "North", "zone": "W. Europe Standard Time", "lunch": "1h"}],
                           away="2027-02-05")
        self.ann.patch("/me", hours=["mon 9am-1.30pm", "Sun 22-6", "10.2.2027 8-9"], avoids="Fri", away="8 Feb 2027", max_per_day="4.5h")
        habits = self.ann.get("/me/habits")
        self.assertLessEqual({"zone": "Europe/Berlin", "hours": ["Mon 09:00-13:30", "Sun 22:00-06:00", "2027-02-10 08:00-09:00"], "avoids": ["Fri 00:00-24:00"],
                              "away": ["2027-02-08 to 2027-02-08"], "days_off": ["2027-02-05 to 2027-02-05", "2027-02-08 to 2027-02-08"],
                              "lunch": "60m in 12:00-14:00", "max_per_day": "270m"}.items(), habits.items())
        self.ann.patch("/me", **{key: value for key, value in habits.items() if key != "days_off"})
        self.assertEqual(self.ann.get("/me/habits"), habits)


class Administration(ServiceCase):
    def take(self, sheet, status=200, **query):
        return self.root.post("/people/import", sheet, status, name="staff.csv", **query)

    def test_a_sheet_is_taken_whole_or_not_at_all(self):
        self.start_service(offices=["North"])
        sheet = ("Our staff\n\nFirst name;Last name;E-Mail;Office;Role;Hours\n"
                 "Jürgen;Groß;j@example.test;north;Engineer;Mon 9-12\nAnn;Berg;ANN@example.test;;administrator;Tue 9-12\n")
        for row, field in (("Di;Li;j@example.test;;;", "email"), ("Di;Li;d@example.test;South;;", "office"), ("Di;Li;d@example.test;;;soon", "hours"),
                           ("Bo;;namesake@example.test;;;", "email")):
            self.assertEqual([one["field"] for one in self.take((sheet + row).encode(), 422)["errors"]], [f"staff.csv:6: {field}"])
        tried = self.take(sheet.encode("cp1252"), dry_run=True)
        self.assertEqual(len(self.root.all("/people")), 4)
        self.assertEqual(self.take(sheet.encode("cp1252")), tried)
        self.assertEqual((tried["added"], [one["name"] for one in tried["changed"]]), (["Jürgen Groß"], ["Ann"]))
        self.assertEqual([[self.root.get(f"/people/{name}").get(key) for key in ("office", "role", "hours")] for name in ("Jürgen Groß", "Ann Berg")],
                         [["North", "member", "Mon 9-12"], [None, "administrator", None]])
        self.assertEqual(self.take(sheet.encode("utf-16"))["unchanged"], 2)
        self.take(b"id,name,email\nBo,Someone New,new@example.test\n", 409)
        for junk in (b"", b"PK\x03\x04junk", b"\x00\xff" * 99, b"Name\n" + b"".join(b"P%d\n" % nth for nth in range(5001))):
            self.take(junk, 422)

    def test_a_workbook_of_a_thousand_people_is_one_change(self):
        self.start_service()
        book = openpyxl.Workbook()
        for row in [("Name", "Email"), *((f"P{nth}", f"p{nth}@example.test") for nth in range(1000))]:
            book.active.append(row)
        book.save(self.dir / "staff.xlsx")
        self.assertEqual(len(self.take((self.dir / "staff.xlsx").read_bytes())["added"]), 1000)
        self.assertEqual(self.ann.ask("Hello", "me", "P999")["state"], "placed")

    def test_a_link_is_handed_over_only_if_it_opens_no_secret(self):
        self.start_service(["Ann", "Bo", "Cy", "Di", person("Ed", calendar=self.stand_in(lambda request: (404, {}, b"")).root)])
        self.ann.ask("Secret", "Ann", "Bo", private=True)
        self.ann.patch("/me", assistants="Cy")
        for name in ("Ann", "Bo", "Cy", "Ed"):
            self.root.post(f"/people/{name}/invitation", status=409)
        link, spare = (self.root.post("/people/Di/invitation", status=201)["link"] for _ in range(2))
        self.service.restart("2027-02-06T06:00Z")
        self.assertEqual(Client(self.service).post("/sessions", {"token": link.rpartition("/")[2]}, 201)["name"], "Di")
        self.root.post("/people/Di/invitation", status=409)
        Client(self.service).post("/sessions", {"token": spare.rpartition("/")[2]}, 401)
        self.root.post("/people", person("Flo"), 201)
        self.root.patch("/settings", mail=f"smtp://{HOST}:{free_port()}")
        self.assertEqual(set(self.root.post("/people/Flo/invitation", status=201)), {"link", "failure"})
        self.root.post("/people/Ann/invitation", status=409)
        self.root.patch("/settings", mail=f"smtp://{HOST}:{self.mail_server()}")
        self.assertEqual(self.root.post("/people/Ann/invitation", status=201), {})
        self.assertRegex("".join(map(text_in, wait_until(self.take_mail, "the mail"))), r"(?s)within 7 days.*/sign-in/\w+.*Root has invited you")

    def test_a_test_asks_now_and_says_what_it_found(self):
        state = {"status": 200}
        feed = self.stand_in(lambda request: (state["status"], {}, own_event("own", moment("2027-02-03T09:00Z"), moment("2027-02-03T10:00Z")).encode())).root
        self.start_service([person("Ann", calendar=feed), "Bo"], rooms=[{"name": "Attic", "capacity": 2, "calendar": feed}],
                           offices=[{"name": "North", "holidays": feed}])
        for state["status"], works in ((200, True), (404, False)):
            self.assertEqual([self.root.post(f"/{one}/test")["works"] for one in ("people/Ann", "rooms/Attic", "offices/North")], [works] * 3)
        self.assertEqual([one["kind"] for one in self.root.all("/problems")], ["calendar", "calendar", "holidays"])
        self.bo.post("/people/me/test", status=409)
        self.assertFalse(self.root.post("/settings/test")["works"])

    def test_a_pasted_address_allows_its_host(self):
        self.start_service()
        self.assertEqual(self.root.patch("/settings", allowed_hosts=["http://ann@dav.example.test:5232/ann/", "other.example.test"])["allowed_hosts"],
                         ["dav.example.test:5232", "other.example.test"])

    def test_the_effects_of_a_change_are_those_that_it_then_has(self):
        self.start_service(["Ann", "Bo", "Cy", "Di"], quorum="most", rooms=[{"name": "Attic", "capacity": 2}])
        loose = self.ann.ask("Loose", "Ann", "Bo", earliest="2027-02-02", latest="2027-02-03", prefers="Tue", private=True)
        self.ann.ask("Fixed", "Ann", "Bo", pinned="2027-02-02 15:00", rooms="Attic")
        self.bo.ask("Large", "Ann", "Bo", "Cy", "Di", pinned="2027-02-02 16:00")
        before = self.root.all("/audit")
        effects = self.ann.post("/people/me/effects", {"away": "2027-02-02"})["items"]
        self.assertEqual([(one["title"], one["keeps_a_place"], one.get("without")) for one in effects],
                         [("Loose", True, None), ("Fixed", False, None), ("Large", True, ["Ann"])])
        self.assertEqual([one.get("title") for one in self.root.post("/rooms/Attic/effects", {"capacity": 1})["items"]], ["Fixed"])
        self.assertEqual([one.get("title") for one in self.root.post("/settings/effects", {"away": "2027-02-02"})["items"]], ["Fixed", "Large", None])
        self.assertEqual((self.ann.post("/people/me/effects", {"lunch": "off"})["items"], self.root.all("/audit")), ([], before))
        self.ann.patch("/me", away="2027-02-02")
        self.assertEqual(begins(self.ann.meeting(loose)), [effects[0]["to"]])

    def test_workloads_count_meetings_alone(self):
        self.start_service()
        for title, length, time in (("One", "2h", "02 11:00"), ("Two", "1h", "02 13:00"), ("Three", "30m", "04 09:00"), ("Next week", "1h", "09 09:00")):
            self.ann.ask(title, "Ann", length=length, pinned=f"2027-02-{time}", private=True)
        self.assertEqual(self.root.get("/workload")["items"][1],
                         {"name": "Ann", "meetings": 3, "minutes": 210, "longest_day": 180, "longest_run": 180, "lunches_lost": 1})
        self.assertEqual(self.root.get("/workload", week="2027-02-14")["items"][1]["minutes"], 60)
        self.root.get("/workload", 422, week="2027-01-31")

    def test_no_report_shows_a_private_meeting_or_an_offer(self):
        self.start_service([person("Ann", prefers="Tue 9-11"), "Bo", "Cy"])
        window = {"earliest": "2027-02-02 09:00", "latest": "2027-02-02 10:00"}
        first = self.ann.ask('Merger "X" ' + "long " * 20, "Ann", "Bo", private=True, location="Hideout", **window)
        self.ann.ask("Layoffs", "Ann", "Bo", private=True, repeat="weekly", **{"except": {"2027-02-09": "skip"}})
        later = self.ann.ask("Hidden later", "Ann", "Cy")
        renamed = self.ann.ask("Once secret", "Ann", "Cy", private=True)
        self.root.ask("Squeezed", "Ann", "Cy", **window)
        self.ann.patch(f"/meetings/{later['id']}", private=True)
        self.ann.patch(f"/meetings/{renamed['id']}", private=False, title="Open now")
        self.ann.post("/me/away", {"away": "2027-02-02"})
        self.ann.delete(f"/meetings/{first['id']}", 200)
        self.root.ask("Open talk", "Ann", "Cy")
        self.run_that_placed("Open talk")
        titles, messages = set(), []
        answers = [self.root.call("GET", f"/runs/{number}/report") for number in sorted((one["id"] for one in self.root.all("/runs")), reverse=True)]
        # The people of a run for a private request would be that meeting's.
        self.assertEqual([answer.status for answer in answers[-4:]], [200, 404, 404, 404])
        for page in (answer.text for answer in answers if answer.status == 200):
            self.assertEqual(re.findall("Merger|Layoffs|Hidden later|Once secret|Hideout", page), [])
            self.assertNotRegex(page, r'\\"Private meeting')  # A reason would go on to say who is in it.
            data = json.loads(re.search(r'id="data">(.*?)</script>', page, re.S)[1])
            titles |= {meeting["title"] for meeting in data["meetings"]}
            messages += [message for frame in data["replay"]["frames"] for message in frame["messages"]]
            shown = [who for meeting in data["meetings"] if meeting["start"] is not None for who, comes, *_ in meeting["attendees"] if comes]
            self.assertEqual([one["figures"][0] for one in data["people"]], [shown.count(nth) for nth in range(len(data["people"]))])
            for meeting in data["meetings"]:
                self.assertEqual(bool(meeting["attendees"]), not meeting["title"].startswith("Private"), meeting)
                self.assertLessEqual({(value, share) for _, value, _, share in meeting["attendees"]}, {(0, 0), (1, 0)})
        self.assertLessEqual({"Open talk", "Open now", "Private meeting 1"}, titles)
        self.assertEqual(answers[0].text.count('"title":"Open now"'), 1)
        self.assertNotRegex(answers[0].text, r'"start":\d+,"title":"Private')
        self.assertEqual({text for *_, text in messages}, {""})
        self.root.get("/runs/..%2F..%2Fkey/report", 404)


class Serving(ServiceCase):
    def test_the_bundle_is_compressed_cached_and_the_only_script(self):
        self.start_service()
        page = self.service.send("GET", "/meeting/any")
        if "<script" not in page.text:
            self.skipTest("this build has no pages")
        self.assertNotRegex(page.headers["Content-Security-Policy"], r"unsafe|\*|https?:")
        sent = 0
        for path in re.findall(r'(?:src|href)="(/assets/[^"]+)"', page.text):
            with urllib.request.urlopen(urllib.request.Request(self.service.root + path, headers={"Accept-Encoding": "gzip"})) as reply:
                packed = reply.read()
            self.assertEqual((gzip.decompress(packed).decode(), "immutable" in reply.headers["Cache-Control"]), (self.service.send("GET", path).text, True))
            sent += len(packed)
        self.assertTrue(50_000 < sent < 200_000, sent)

    def test_a_person_who_mistypes_an_address_gets_a_page(self):
        self.start_service()
        connection = http.client.HTTPConnection(HOST, self.service.port)
        self.addCleanup(connection.close)
        for path, status in (("/settings", 404), (API + "/runs/1/report", 401)):
            connection.request("GET", path, headers={"Sec-Fetch-Mode": "navigate"})
            reply = connection.getresponse()
            self.assertEqual((reply.status, b'<a href="/">' in reply.read()), (status, True))

    def test_without_npm_the_build_says_so_and_has_no_pages(self):
        build = self.dir / "build"
        said = run("cmake", "-S", ROOT, "-B", build, "-G", "Ninja", "-DALMANAC_NPM=OFF").stderr
        self.assertIn("without the service's pages, since npm is missing", " ".join(said.split()))
        run("ninja", "-C", build, "almanac_embedded")
        self.assertNotIn(".js", (build / "launcher/service/embedded/page_files.cpp").read_text())

    def test_the_demo_is_planned_on_any_day_and_keeps_nothing(self):
        for now in ("2027-03-26T16:00Z", "2027-10-31T12:00Z"):
            demo = self.new_service(now[:10]).start(now, is_a_demo=True, env={**os.environ, "TMPDIR": str(self.dir)})
            folder = Path(re.search(r"Serving (\S+)", demo.log)[1])
            self.assertEqual(Client(demo, {"Host": f"rebound.example.test:{demo.port}"}).call("POST", "/demo/sessions", {"person": "petra"}).status, 404)
            petra = Client(demo, {"Cookie": demo.send("POST", API + "/demo/sessions", {"person": "petra"}).headers["Set-Cookie"].partition(";")[0]})
            self.assertEqual(petra.post("/sync")["problems"], [])
            self.assertGreaterEqual(len(petra.all("/meetings", state="placed")), 13)
            self.assertEqual({one["role"] for one in petra.get("/service")["demo"]}, {"member", "assistant", "administrator"})
            demo.stop()
            self.assertFalse(folder.parent.exists())
        for flags in (("--listen", "0.0.0.0:0"), ("--listen", "127.0.0.1.example.test:80"), ("--data", self.dir), ("--url", "https://meet.example.test")):
            self.assertIn(flags[0], launcher("serve", "--demo", *flags, status=2).stderr)


if __name__ == "__main__":
    main()
