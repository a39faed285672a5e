"""The service as its administrator meets it: its limits, its figures, its end, and the ways in and out."""
import concurrent.futures
import json
import random
import re
import socket
import sqlite3

import jsonschema
from prometheus_client.parser import text_string_to_metric_families

import manual
from harness import launcher, main, seeds, wait_until, write_json
from servers import HOST
from service import API, MONDAY, ServiceCase, begins, person
from story import ORGANIZER


class Connections(ServiceCase):
    def connect(self, text):
        connection = self.enterContext(socket.create_connection((HOST, self.service.port), timeout=60))
        connection.sendall(text.encode())
        return connection

    def test_what_is_too_large_or_no_http_is_refused_at_once(self):
        self.start_service()
        post = f"POST {API}/meetings HTTP/1.1\r\nHost: x\r\n"
        for text, status in ((post + "Content-Length: 99999999999\r\n\r\n", 413), (post + "X: " + "x" * 20000, 431),
                             (post + "Transfer-Encoding: chunked\r\n\r\n", 411), (post + "Content-Length: 1\r\nContent-Length: 2\r\n\r\n", 400),
                             ("\x16\x03\x01 hello\r\n\r\n", 400)):
            self.assertEqual(self.connect(text).recv(12), b"HTTP/1.1 %d" % status, text[:80])
        for body in ("", "{", "[]", "[" * 100000, b'{"title": "\xff"}', '{"title": "a", "title": "b"}'):
            self.assertIn(self.ann.call("POST", "/meetings", body).status, (400, 422), body[:20])
        self.assertEqual(self.root.all("/meetings"), [])

    def test_slow_clients_hold_up_nobody(self):
        self.start_service()
        for _ in range(300):
            self.connect(f"POST {API}/meetings HTTP/1.1\r\nContent-Length: 100\r\n\r\n{{")
        self.assertEqual(self.ann.ask("Talk", "Ann", "Bo")["state"], "placed")

    def test_one_caller_who_asks_too_much_is_refused_alone(self):
        self.start_service()
        refusal = wait_until(lambda: (answer := self.ann.call("POST", "/meetings/preview", "{")).status == 429 and answer, "a refusal")
        self.assertIn("Retry-After", refusal.headers)
        self.bo.post("/meetings/preview", {"length": 30, "attendees": "Bo"})


class Running(ServiceCase):
    def test_a_folder_or_a_port_has_one_service_and_a_later_schema_none(self):
        self.start_service()
        self.assertIn("being served already", launcher("serve", "--data", self.service.data, "--listen", f"{HOST}:0", status=2).stderr)
        self.assertIn("--listen", launcher("serve", "--data", self.dir / "other", "--listen", f"{HOST}:{self.service.port}", status=2).stderr)
        self.service.stop()
        with sqlite3.connect(self.service.data / "almanac.db") as database:
            database.execute("PRAGMA user_version = 99")
        database.close()
        self.assertIn("Upgrade almanac", launcher("serve", "--data", self.service.data, "--listen", f"{HOST}:0", status=2).stderr)

    def test_sigterm_ends_it_while_a_calendar_hangs_and_a_request_waits(self):
        silent = self.enterContext(socket.create_server((HOST, 0)))
        self.start_service()
        self.root.call("POST", "/rooms", {"name": "Attic", "capacity": 4, "calendar": f"http://{HOST}:{silent.getsockname()[1]}/a.ics"}, 201)
        with concurrent.futures.ThreadPoolExecutor() as pool:
            waiting = pool.submit(self.ann.ask, "Talk", "Ann", rooms="Attic")
            wait_until(lambda: self.ann.all("/meetings"), "the request")
            self.service.stop()
            self.assertEqual(waiting.result()["state"], "waiting")
        self.service.start()
        self.assertEqual(len(self.ann.all("/meetings")), 1)

    def test_the_manual_leads_from_the_first_start_to_a_restored_meeting(self):
        self.assertEqual(manual.commands("docs/service.md", "serving").split(), launcher("serve", "--help").stdout.split("Example:")[1].split())
        self.service = self.new_service("service").start()
        self.service.send("POST", re.search(r"/set-up/\w+", self.service.log)[0], "name=Ana&email=ana@example.org")
        token, _, backup = manual.commands("docs/service.md", "with-a-service").partition("\n")
        calls = manual.commands("docs/api.md", "with-a-service").replace("8080", str(self.service.port))
        self.assertIn("is sound", manual.shell("\n".join([token, calls, backup]), self.dir).stdout)
        self.assertRegex(begins(self.service.client("raj", "example.org").get("/meetings/budget"))[0], "2027-02-(04|11|18|25)T1[345]")

    def test_metrics_count_and_name_nobody(self):
        self.start_service(["Ann", "Bo", "Zacharias"])
        self.ann.ask("Merger", "Ann", "Zacharias")
        self.ann.get("/people/Zacharias")
        text = self.service.send("GET", "/metrics").text
        figures = {(one.name, *one.labels.values()): one.value for family in text_string_to_metric_families(text) for one in family.samples}
        self.assertEqual((figures["almanac_people",], figures["almanac_meetings", "placed"]), (4, 1))
        self.assertNotRegex(text + self.service.log, "(?i)Zacharias|Merger|example.test")

    def test_the_description_has_sound_schemas_and_all_its_parameters(self):
        self.start_service()
        document = self.service.description.document
        for schema in document["components"]["schemas"].values():
            jsonschema.Draft202012Validator.check_schema(schema)
        operations = [(path, one) for path, methods in document["paths"].items() for one in methods.values()]
        self.assertEqual(len({one["operationId"] for _, one in operations}), len(operations))
        for path, operation in operations:
            self.assertEqual(path.count("{"), sum(one["in"] == "path" for one in operation.get("parameters", [])), path)


class Moving(ServiceCase):
    def test_a_plan_of_spreadsheets_goes_in_and_out_with_nothing_sent_twice(self):
        self.live_on(None)
        (self.dir / "people.csv").write_text("Name;Email;Office;Deliver\nAnn;ann@example.test;Wien;mail\nBö;bo@example.test;Wien;mail\n", "cp1252")
        (self.dir / "meetings.csv").write_text("Title,Length,Attendees,Repeat,After\nLeads,1h,leads,weekly,\nTalk,30,Ann,,\nTalk,30,Bö,,\nDraft,30,Ann,,\n"
                                               "=Review: <1>,30,Ann; Bö,,Draft\nToo long,12h,Ann,,\n")
        write_json(self.instance, {"id": "team", "from": "today", "to": "+13 days", "zone": "UTC", "organizer": ORGANIZER, "people": "people.csv",
                                   "meetings": "meetings.csv", "groups": {"leads": ["Ann", "Bö"]}, "offices": [{"name": "Wien", "zone": "Europe/Vienna"}],
                                   "mail": f"smtp://{HOST}:{self.mail_server()}"})
        first = self.sync(MONDAY)
        self.assertLessEqual({"ann", "bo"}, set(self.read_mail()))
        self.service = self.new_service().start()
        self.service.admin("import", self.instance, "--results", self.out, "--admin", "ann@example.test")
        self.assertIn("has an organisation already", self.service.admin("import", self.instance, status=2).stderr)
        self.root = self.service.client("ann")
        self.sync_service()
        self.assertEqual((self.read_mail(), sorted(time for one in self.root.all("/meetings") for time in begins(one))),
                         ({}, sorted(one["begins"] for one in first["invitations"])))
        self.root.ask("Secret", "Bö", "Ann", private=True)
        self.sync_service()
        self.read_mail()
        meetings = self.root.all("/meetings")

        self.service.admin("export", self.dir / "exported")
        self.service.stop()
        self.instance, self.out = self.dir / "exported/plan.yaml", self.dir / "exported/results"
        self.assertEqual((self.sync("2027-02-01T07:00Z")["changes"], self.read_mail()), ([], {}))
        self.service = self.new_service("again")
        self.service.admin("import", self.instance, "--results", self.out, "--now", "2027-02-01T07:00Z")
        self.root = self.service.start("2027-02-01T07:00Z").client("ann")
        self.sync_service()
        self.assertEqual((self.root.all("/meetings"), self.read_mail()), (meetings, {}))

    def test_requests_that_were_planned_alone_break_no_rule_of_the_whole(self):
        for seed in seeds(6):
            with self.subTest(seed=seed):
                self.ask_one_by_one(seed)

    def ask_one_by_one(self, seed):
        draw = random.Random(seed)
        rules = [{"buffer": 15}, {"max_per_day": "2h"}, {"max_per_week": "5h"}, {"max_run": "90m"}, {"zone": "Asia/Dubai"}, {}]
        names = [f"P{nth}" for nth in range(6)]
        plan = {"id": "team", "from": "today", "to": "+11 days", "zone": "UTC", "hours": "Mon-Thu 09:00-14:00", "travel": "30m", "meetings": [],
                "people": [person(name, **draw.choice(rules)) for name in names],
                "rooms": [{"name": "Attic", "capacity": 4, "buffer": 15}, {"name": "Hall", "capacity": 9}]}
        self.service = self.new_service(f"data-{seed}")
        self.service.admin("import", write_json(self.dir / "imported.yaml", plan), "--admin", "p0@example.test", "--now", MONDAY)
        self.root = self.service.start().client("p0")
        extras = [{}, {"rooms": "any"}, {"rooms": "Attic"}, {"location": "North"}, {"location": "South"}, {"repeat": "weekly"}, {"latest": "2027-02-02"},
                  {"optional": names[4]}, {"choose": "1 of P4, P5"}]
        for nth in range(25):
            self.root.ask(f"Talk {nth}", *draw.sample(names[:4], draw.randint(1, 3)), length=draw.choice([30, 60]), **draw.choice(extras))
        placed = {one["id"]: begins(one) for one in self.root.all("/meetings", state="placed")}
        self.service.admin("export", exported := self.dir / f"exported-{seed}")
        self.service.stop()
        again = json.loads(launcher("--instance", exported / "plan.yaml", "--previous", exported / "results/schedule.json", "--now", MONDAY,
                                    "--strategy", "market", "--in-process", "--json").stdout)
        self.assertGreater(len(placed), 15)
        self.assertEqual([change for change in again["changes"] if change["change"] != "added"], [])


if __name__ == "__main__":
    main()
