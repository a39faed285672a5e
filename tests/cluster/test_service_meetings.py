"""What members do with meetings through the API."""
import json
import socket

from harness import launcher, main, wait_until
from mailboxes import text_in
from service import ServiceCase, begins, person
from servers import HOST

TUESDAY = {"earliest": "2027-02-02 09:00", "latest": "2027-02-02 11:00"}


class Asking(ServiceCase):
    def test_a_request_is_placed_and_each_attendee_has_it(self):
        self.start_service(rooms=[{"name": "Attic", "capacity": 3}], groups={"pair": ["Bo", "Cy"]})
        answer = self.ann.call("POST", "/meetings", {"Title": " Budget <b> ", "length": 45, "attendees": "ANN@example.test; pair", "rooms": "any"},
                               201, wait=60)
        meeting = answer.json
        self.assertEqual((meeting["title"], meeting["state"], meeting["owner"], meeting["attendees"]), ("Budget <b>", "placed", "Ann", ["Ann", "pair"]))
        self.assertEqual([(one["room"], one["attendees"]) for one in meeting["occurrences"]], [("Attic", ["Ann", "Bo", "Cy"])])
        self.assertEqual(self.bo.get(answer.headers["Location"]), meeting)
        self.assertEqual([(one["title"], one["begins"]) for one in self.bo.get("/schedule")["occurrences"]], [("Budget <b>", begins(meeting)[0])])
        self.assertEqual(self.root.get("/schedule")["occurrences"], [])
        self.assertEqual(self.ann.patch(f"/meetings/{meeting['id']}", **meeting), meeting)  # A reply can be sent back.
        self.service.restart("2027-02-01T06:30Z")
        self.sync_service()
        self.assertEqual(self.ann.meeting(meeting), meeting)

    def test_real_agents_negotiate_and_leave_a_trace(self):
        self.start_service()
        self.ann.ask("First", "Ann", "Bo")
        self.ann.ask("Second", "Ann", "Bo")
        run = wait_until(lambda: self.root.all("/runs")[1:] and self.root.all("/runs")[0], "the run to be kept")
        folder = self.service.data / "runs" / str(run["id"])
        self.assertEqual(run["kind"], "requests")
        self.assertIn("Second", {json.loads(line)["from"] for line in launcher("trace", folder, "--format", "jsonl").stdout.splitlines()})
        self.assertIn('"Second"', launcher("explain", folder, "Second").stdout)

    def test_others_make_way_and_a_freed_time_is_taken(self):
        self.start_service()
        loose = self.bo.ask("Loose", "Ann", "Bo", length="2h", **TUESDAY)
        self.bo.patch(f"/meetings/{loose['id']}", latest=None)
        preview = self.ann.post("/meetings/preview", {"length": "2h", "attendees": ["Ann"], **TUESDAY})["items"]
        self.assertEqual([(one["begins"], [move["title"] for move in one["moves"]]) for one in preview], [("2027-02-02T09:00:00Z", ["Loose"])])
        self.assertEqual(begins(self.ann.meeting(loose)), begins(loose))
        tight = self.ann.ask("Tight", "Ann", length="2h", **TUESDAY)
        self.assertEqual(begins(tight), begins(loose))
        moved = self.bo.get(f"/meetings/{loose['id']}/history")["items"][0]
        self.assertEqual((moved["action"], moved["from"], moved["why"]), ("moved", begins(loose)[0], "it makes way for another meeting"))

        late = self.bo.ask("Late", "Ann", "Bo", **TUESDAY)
        self.assertEqual(late["state"], "unplaced")
        self.assertIn("another meeting has Ann", late["reason"])
        self.assertIn('"Tight" has Ann', self.ann.meeting(late)["reason"])
        self.assertEqual(self.ann.delete(f"/meetings/{tight['id']}", 200)["state"], "cancelled")
        self.assertEqual(self.bo.meeting(late)["state"], "placed")
        self.assertEqual([one["title"] for one in self.ann.all("/meetings", limit=1)], ["Loose", "Late"])

    def test_a_sick_day_is_added_to_a_holiday(self):
        self.start_service([person("Ann", away="2027-02-08 to 2027-02-12"), person("Bo", zone="America/New_York")])
        talk = self.ann.ask("Talk", "me", "Bo")
        self.ann.patch(f"/meetings/{talk['id']}", pinned="2027-02-01 15:00")
        self.assertEqual(begins(self.ann.patch(f"/meetings/{talk['id']}", pinned=None)), ["2027-02-01T15:00:00Z"])
        self.assertEqual(self.ann.post("/me/away", {"away": "Today"})["away"], ["2027-02-08 to 2027-02-12", "2027-02-01"])
        self.assertRegex(begins(self.ann.meeting(talk))[0], "2027-02-0[2-5]")
        self.assertRegex(self.bo.ask("Early", "me", pinned="2027-02-02 09:00")["reason"], r"09:00.*\(times in UTC\)")
        self.ann.patch(f"/meetings/{talk['id']}", 422, state="cancelled")
        self.assertEqual(self.ann.call("GET", "/meetings", status=422, stat="placed").fields, ["stat"])

    def test_previews_and_reasons_book_nothing(self):
        self.start_service(["Ann", person("Bo", avoids="Tue 09:00-11:00", away="2027-02-03")])
        times = self.ann.post("/meetings/preview", {"length": "1h", "attendees": ["Ann", "Bo"], **TUESDAY}, count=5)["items"]
        self.assertEqual((times[0]["costs"], len(times) > 1), (["take hours that Bo would rather keep free"], True))
        none = self.ann.post("/meetings/preview", {"length": "1h", "attendees": ["Bo"], "earliest": "2027-02-03", "latest": "2027-02-03"})
        self.assertRegex(none["reason"], "Bo is away")
        self.assertEqual(self.root.all("/meetings"), [])
        talk = self.ann.ask("Talk", "Ann", "Bo", **TUESDAY | {"latest": None})
        self.bo.ask("Doctor", "Bo", pinned="2027-02-05 10:00")
        for at, reasons in (("2027-02-05T10:30:00.000Z", ["another meeting has Bo"]), ("2027-02-05T15:00:00+01:00", []),
                            ("2027-02-03 10:00", ["that is on a day when Bo is away or not working"]),
                            ("2027-02-05 14:10", ["meetings start only every 30 minutes"]),
                            ("2028-01-01 10:00", ["that is outside the dates that are planned"])):
            self.assertEqual(self.ann.get(f"/meetings/{talk['id']}/why", at=at)["reasons"], reasons, at)

    def test_only_an_administrator_pins_over_other_people(self):
        self.start_service()
        theirs, own = self.bo.ask("Theirs", "Bo", "Cy"), self.ann.ask("Own", "Ann", earliest="2027-02-04")
        refusal = self.ann.ask("Mine", "Ann", "Bo", pinned=begins(theirs)[0], status=403)
        self.assertEqual(refusal["errors"][0]["field"], "pinned")
        self.assertNotIn("Theirs", str(refusal))
        self.ann.ask("Mine", "Ann", "Bo", pinned=begins(theirs)[0], repeat="weekly", status=403)
        alone = self.ann.ask("Alone", "Ann", pinned=begins(theirs)[0])
        self.ann.patch(f"/meetings/{alone['id']}", 403, attendees=["Ann", "Bo"])
        self.ann.patch(f"/meetings/{alone['id']}", 422, pinned="2027-02-06 10:00")
        self.assertEqual(begins(self.ann.ask("Over my own", "Ann", pinned=begins(own)[0])), begins(own))
        self.ann.ask("Vital", "Ann", priority="must", status=403)
        self.assertEqual(begins(self.root.ask("Order", "Bo", pinned=begins(theirs)[0])), begins(theirs))
        self.assertNotIn(begins(self.bo.meeting(theirs)), ([], begins(theirs)))

    def test_declining_and_asking_to_move(self):
        self.start_service(["Ann", "Bo", "Cy", "Di"], quorum="most", mail=f"smtp://{HOST}:{self.mail_server()}")
        team, pair = self.ann.ask("Team", "Ann", "Bo", "Cy", "Di", repeat="weekly"), self.ann.ask("Pair", "Ann", "Bo", repeat="weekly")
        self.assertEqual(self.bo.post(f"/meetings/{team['id']}/decline", status=422)["errors"][0]["field"], "occurrence")
        without = self.bo.post(f"/meetings/{team['id']}/decline", {"occurrence": begins(team)[1][:10]})
        self.assertEqual((begins(without), [one.get("absent") for one in without["occurrences"]]), (begins(team), [None, ["Bo"]]))
        self.sync_service()
        self.assertEqual(self.bo.meeting(team), without)
        self.assertEqual(self.bo.delete(f"/meetings/{team['id']}/decline", 200), team)
        self.assertNotEqual(begins(self.bo.post(f"/meetings/{pair['id']}/decline", {"occurrence": begins(pair)[0]}))[0], begins(pair)[0])

        for wanted in ("2027-02-12T16:00:00Z", "2027-02-11T16:00:00Z"):
            moved = self.bo.post(f"/meetings/{pair['id']}/move", {"occurrence": begins(self.bo.meeting(pair))[1], "to": wanted})
            self.assertEqual(begins(moved)[1], wanted)
        asked = self.bo.post(f"/meetings/{team['id']}/move", {"occurrence": begins(team)[0], "to": "2027-02-05 16:00", "message": "I fly <then>"})
        self.assertEqual((asked.pop("move_requests")[0]["person"], asked), ("Bo", team))
        self.assertEqual(self.ann.meeting(team)["move_requests"][0]["person"], "Bo")
        self.sync_service()
        self.assertRegex(text_in(self.read_mail()["ann"][0]), '"Team".*Bo asks to move it to Fri 5 Feb 2027 16:00, and writes: I fly <then>')

    def test_a_wrong_value_names_its_field_and_changes_nothing(self):
        self.start_service()
        hidden = self.bo.ask("Hidden", "Bo")
        for field, value in (("title", " "), ("title", "a\nb"), ("title", {"a": 1}), ("length", "soon"), ("length", 0), ("attendees", ["Anne"]),
                             ("attendees", []),
                             ("attendees", [["Bo"]]), ("optional", "Nobody"), ("priority", "urgent"), ("latest", "2020-01-01"), ("earliest", "31/31/2027"),
                             ("pinned", "2027-02-02 10:07"), ("repeat", "sometimes"), ("quorum", 9), ("choose", "5 of Bo, Cy"), ("rooms", ["Attic"]),
                             ("link", "javascript:alert(1)"), ("notes", "x" * 10_001), ("zone", "Mars/Base"), ("private", "perhaps"), ("colour", "red"),
                             ("except", {"2027-02-02": "skip"}), ("after", "Hidden"), ("after", hidden["id"]), ("owner", "Nobody"), ("id", "a/b")):
            answer = self.ann.call("POST", "/meetings", {"title": "Talk", "length": "1h", "attendees": ["Ann"], field: value}, 422)
            self.assertEqual(answer.fields, [field], answer.text)
        self.assertIn('Did you mean \\"Ann\\"', self.ann.call("POST", "/meetings", {"title": "T", "length": 5, "attendees": ["Anne"]}).text)
        for body in ('{"title": ', '{"a": 1, "a": 2}', "[" * 100, b'{"title": "\xff\xfe\xfd"}'):
            self.ann.call("POST", "/meetings", body, 400)
        self.assertEqual(self.ann.call("POST", "/meetings", {"title": "T", "length": 5, "attendees": ["Ann"]}, 422, wait="soon").fields, ["wait"])
        self.assertEqual([one["title"] for one in self.root.all("/meetings")], ["Hidden"])

    def test_a_repeat_and_a_stale_edit_change_nothing(self):
        self.start_service()
        request, key = {"title": "Once", "length": "1h", "attendees": ["Ann"]}, {"Idempotency-Key": "k"}
        first = self.ann.call("POST", "/meetings", request, 201, key)
        self.service.restart("2027-02-01T06:10Z")
        again = self.ann.call("POST", "/meetings", request, 201, key, wait=60)
        self.assertEqual((again.json["id"], again.json["state"], len(self.ann.all("/meetings"))), (first.json["id"], "placed", 1))
        self.ann.call("POST", "/meetings", request | {"title": "Twice"}, 422, key)
        self.assertNotEqual(self.bo.call("POST", "/meetings", request, 201, key).json["id"], first.json["id"])
        path, version = first.headers["Location"], {"If-Match": first.headers["ETag"]}
        self.ann.call("PATCH", path, {"title": "Mine"}, 200, version)
        self.root.call("PATCH", path, {"title": "Theirs"}, 412, version)
        self.root.call("DELETE", path, None, 412, version)
        self.assertEqual(self.ann.get(path)["title"], "Mine")

    def test_orders_panels_and_words_for_days(self):
        self.start_service(["Ann", "Bo", "Cy", "Di"])
        coding = self.ann.ask("Coding", "Ann", choose="1 of bo@example.test, Cy", earliest="tomorrow")
        self.assertEqual((coding["earliest"], coding["choose"]), ("2027-02-02", ["1 of Bo, Cy"]))
        design = self.ann.ask("Design", "Ann", choose="1 of Bo, Cy", different_from="coding")
        debrief = self.ann.ask("Debrief", "Di", with_chosen_of=["Coding", "Design"], after=[coding["id"]], min_gap="1d")
        self.assertEqual(debrief["occurrences"][0]["attendees"], ["Di", "Bo", "Cy"])
        self.assertGreater(begins(debrief)[0][:10], begins(self.ann.meeting(coding))[0][:10])
        self.ann.delete(f"/meetings/{coding['id']}", 200)
        self.sync_service()
        self.assertEqual((self.ann.meeting(debrief)["with_chosen_of"], self.ann.meeting(debrief)["state"]), ([design["id"]], "placed"))

    def test_series_roll_on_and_the_past_leaves_memory_but_not_the_schedule(self):
        self.start_service()
        single, series = self.ann.ask("Single", "Ann", "Bo"), self.ann.ask("Weekly", "Ann", "Bo", repeat="weekly")
        for day in ("02-08", "02-15", "02-22", "03-01", "03-08"):
            self.service.restart(f"2027-{day}T06:00Z")
            self.sync_service()
        self.ann.patch("/me", name="Anna")
        self.assertEqual([one["title"] for one in self.ann.all("/meetings")], ["Weekly"])
        self.assertEqual(self.bo.meeting(single)["occurrences"], [single["occurrences"][0] | {"attendees": ["Anna", "Bo"]}])
        self.service.client("cy").get(f"/meetings/{single['id']}", 404)
        self.ann.patch(f"/meetings/{single['id']}", 409, title="Late")
        past = self.ann.get("/schedule", **{"from": "2027-02-01"})["occurrences"]
        self.assertEqual(([one["title"] for one in past].count("Weekly"), len(past)), (7, 8))
        self.assertEqual({one["begins"][10:] for one in past if one["title"] == "Weekly"}, {begins(series)[0][10:]})
        feed = self.service.send("GET", self.ann.get("/me")["feed"].removeprefix(self.service.root)).text
        self.assertEqual((feed.count("BEGIN:VEVENT"), feed.count("EXDATE"), feed.count("With Ann ")), (2, 0, 0), feed)

    def test_the_stream_tells_only_of_what_its_reader_may_see(self):
        self.start_service()
        with socket.create_connection((HOST, self.service.port), timeout=60) as connection, connection.makefile() as lines:
            connection.sendall(f"GET /api/v1/changes HTTP/1.1\r\nAuthorization: {self.bo.headers['Authorization']}\r\n\r\n".encode())
            self.assertIn("X-Accel-Buffering: no\n", list(iter(lines.readline, "\n")))
            self.ann.ask("Hers", "Ann")
            shared = self.ann.ask("Shared", "Ann", "Bo")
            self.assertEqual(next(line for line in lines if line.startswith("data:")), f'data: {{"id":"{shared["id"]}"}}\n')
            self.root.delete("/people/Bo/credentials")
            later = self.ann.ask("Later", "Ann", "Bo")
            self.assertNotIn(later["id"], lines.read())

    def test_the_nightly_tidy_moves_only_what_may_move(self):
        self.start_service([person("Ann", avoids="Mon"), "Bo"])
        free, firm = (self.ann.ask(moves, "Ann", "Bo", moves=moves, earliest="2027-02-08", latest="2027-02-08") for moves in ("freely", "if needed"))
        for meeting in (free, firm):
            self.ann.patch(f"/meetings/{meeting['id']}", latest=None)
        self.service.restart("2027-02-02T02:30Z")
        self.sync_service()
        self.assertEqual(begins(self.ann.meeting(free)), begins(free))
        self.root.patch("/settings", tidy=True)
        wait_until(lambda: begins(self.ann.meeting(free)) != begins(free), "the tidy")
        self.assertEqual(begins(self.ann.meeting(firm)), begins(firm))


if __name__ == "__main__":
    main()
