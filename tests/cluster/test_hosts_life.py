"""A schedule has the same life on deployed hosts as in a local run."""
import random
import re
from datetime import timedelta

from harness import launcher, main, read_json, write_json
from plans import PlanCase, events_in, row
from story import ORGANIZER, moment, own_event

NAMES = {"Ann": "east", "Bo": "east", "Cy": "west"}
EMPTY = "BEGIN:VCALENDAR\r\nVERSION:2.0\r\nEND:VCALENDAR\r\n"
# Each has one best start whatever the strategy, so that a local run and the hosts can be compared.
ROWS = [row("Kick-off", "Ann", "Cy", hours="Mon 9-10"), row("Budget", "Ann", "Cy", hours=["Tue 9-10", "Wed 14-15"]),
        row("Review", "Bo", "Cy", hours=["Mon 11-12", "Thu 9-10", "Fri 14-15"], earliest="2027-02-02"),
        row("Leads", "Ann", "Bo", repeat="weekly", hours="Fri 9-10")]


def calendar_of(file):
    return sorted((str(event["uid"]), str(event["summary"]), event.decoded("dtstart"), str(event["status"]), int(event["sequence"]))
                  for event in events_in(file))


class HostsLife(PlanCase):
    def setUp(self):
        super().setUp()
        self.people = [{"name": name, "email": f"{name.lower()}@example.test", "calendar": f"{name}.ics"} for name in NAMES]
        for name in NAMES:
            self.hold(name, EMPTY)

    def hold(self, name, text):
        (self.dir / f"{name}.ics").write_text(text)

    def deploy_plan(self, rows, *flags):
        self.write_plan(rows, self.people, id="team", organizer=ORGANIZER, comfort="off")
        again = ["--force", "--previous", self.bundles / "hub/out"] if self.bundles.exists() else []
        names = [person["name"] for person in self.people]
        self.deploy(*again, *flags, hosts=self.hosts_file(east=f"people: [{names[0]}, {names[1]}]", west=f"people: [{names[2]}]"))

    def run_hosts(self, now):
        def calendars(host):
            return [f"--calendar={person['name']}={self.dir / person['calendar']}" for person, home in zip(self.people, NAMES.values()) if home == host]
        self.finish(*(self.boot(host, "--now", now, *calendars(host)) for host in ("hub", "east", "west")))
        return [(change["change"], change["id"]) for change in self.result().get("changes", [])]

    def invitation(self, title):
        return next(one for one in self.result()["invitations"] if one["title"] == title)

    def both(self, now, *flags):
        """Runs the plan locally and the bundles as they are, and returns the changes once everyone's calendars agree."""
        local = self.solve("--now", now, *(["--previous", self.out] if self.out.exists() else []), *flags)
        changes = self.run_hosts(now)
        for name, host in NAMES.items():
            self.assertEqual(calendar_of(self.bundles / host / f"out/agendas/{name}.ics"), calendar_of(self.out / f"agendas/{name}.ics"), name)
        self.assertEqual(changes, [(change["change"], change["id"]) for change in local.get("changes", [])])
        return changes

    def test_one_story_gives_the_same_calendars(self):
        self.deploy_plan(ROWS, "--now", "2027-01-25")
        self.both("2027-01-25")
        self.assertEqual(self.both("2027-01-26"), [])

        budget = self.invitation("Budget")
        self.hold("Ann", own_event(budget["uid"], moment(budget["begins"]), moment(budget["ends"]), "ATTENDEE;PARTSTAT=DECLINED:mailto:ann@example.test\r\n"))
        self.assertEqual(self.both("2027-01-27"), [("moved", "Budget")])
        self.assertEqual([change["why"] for change in read_json(self.bundles / "east/out/host-schedule.json")["changes"]], ["Ann declined its old time"])

        # The decline is remembered, and Kick-off stays although Cy is now busy during it.
        self.hold("Ann", EMPTY)
        self.hold("Cy", own_event("own", moment("2027-02-01T08:00Z"), moment("2027-02-01T09:00Z"), "RDATE:20270204T080000Z\r\n"))
        self.assertEqual(self.both("2027-02-01 09:30"), [("moved", "Review")])

        hurry = "--strategy", "alma", "--move-cost", 0.5, "--time-limit", 0.001
        self.deploy_plan(ROWS, "--now", "2027-02-01 12:00", *hurry)
        self.assertEqual(self.both("2027-02-01 12:00", *hurry), [])

    def test_only_open_meetings_are_negotiated_when_a_bundle_is_run_again(self):
        rows = [row("Talk", "Ann", "Cy", hours=["Mon 9-10", "Tue 9-10"], optional=["Bo"]), row("Other", "Cy", hours="Wed 9-10"),
                row("Out", "Ann", "Cy", hours="Thu 9-10")]
        for flags in ([], ["--sealed"]):
            with self.subTest(flags):
                self.bundles = self.dir / f"bundles{len(flags)}"
                self.hold("Ann", own_event("own", moment("2027-02-04T08:00Z"), moment("2027-02-04T09:00Z")))
                self.hold("Bo", own_event("own", moment("2027-02-01T08:00Z"), moment("2027-02-02T18:00Z")))
                self.deploy_plan(rows, "--now", "2027-01-25", *flags)
                self.run_hosts("2027-01-25")
                first = self.result()
                self.assertEqual((self.run_hosts("2027-01-25"), self.result()["messages"]), ([], 0))
                self.assertEqual([self.result()[key] for key in ("welfare", "score")], [first[key] for key in ("welfare", "score")])
                self.hold("Bo", EMPTY)
                self.assertEqual((self.run_hosts("2027-01-25"), self.result()["messages"]), ([("joined", "Talk")], 0))
                self.assertIn("Talk", (self.bundles / "east/out/agendas/Bo.txt").read_text())
                self.hold("Ann", EMPTY)
                self.assertEqual(self.run_hosts("2027-01-25"), [("added", "Out")])
                self.assertLessEqual(self.result()["rounds"], 6)

    def test_the_hub_names_the_meeting_that_another_makes_way_for(self):
        self.deploy_plan(ROWS, "--now", "2027-01-25")
        self.run_hosts("2027-01-25")
        self.deploy_plan(ROWS + [row("Visit", "Cy", pinned="2027-02-02 09:00")], "--now", "2027-01-25")
        self.assertEqual(self.run_hosts("2027-01-25"), [("moved", "Budget"), ("added", "Visit")])
        self.assertEqual(self.result()["changes"][0]["why"], 'it makes way for "Visit"')

    def test_a_host_that_has_lost_its_results_has_every_meeting_negotiated(self):
        self.deploy_plan(ROWS, "--now", "2027-01-25")
        self.run_hosts("2027-01-25")
        places = self.bundles / "west/out/host-places.json"
        places.write_text(places.read_text().replace('"start": ', '"start": 9999'))
        self.assertIn("host-places.json: this file is damaged", self.boot("west", "--calendar", self.dir / "Cy.ics").communicate()[1])
        places.unlink()
        self.assertEqual(self.run_hosts("2027-01-25"), [])
        self.assertGreater(self.result()["messages"], 0)

    def test_a_stale_bundle_moves_nothing_into_the_past(self):
        self.deploy_plan([row("Talk", "Ann", "Cy", hours=["Mon 9-10", "Thu 9-10", "Fri 9-10"])], "--now", "2027-01-25")
        self.run_hosts("2027-02-03")
        self.assertEqual(self.invitation("Talk")["begins"], "2027-02-04T08:00:00Z")
        self.hold("Cy", own_event("own", moment("2027-02-04T08:00Z"), moment("2027-02-04T09:00Z")))
        self.assertEqual(self.run_hosts("2027-02-03T12:00Z"), [("moved", "Talk")])
        self.assertEqual(self.invitation("Talk")["begins"], "2027-02-05T08:00:00Z")
        self.hold("Ann", own_event("own", moment("2027-02-05T08:00Z"), moment("2027-02-05T09:00Z")))
        self.assertEqual(self.run_hosts("2027-06-01"), [])

    def test_a_bundle_that_is_run_again_goes_on_from_its_own_result(self):
        self.deploy_plan([row(f"Talk {number}", "Ann", "Cy") for number in range(4)] + [row("Leads", "Bo", "Cy", repeat="weekly")], "--now", "2027-01-25")
        self.hold("Cy", own_event("own", moment("2027-02-01T00:00Z"), moment("2027-02-03T00:00Z")))
        self.run_hosts("2027-01-25")
        self.hold("Cy", EMPTY)
        self.assertEqual(self.run_hosts("2027-01-26"), [])
        talk = self.invitation("Talk 2")
        self.hold("Ann", own_event("own", moment(talk["begins"]), moment(talk["ends"])))
        self.assertEqual(self.run_hosts("2027-01-26"), [("moved", "Talk 2")])

    def test_an_occurrence_that_is_over_has_no_say_in_the_standing_time(self):
        self.deploy_plan([row("Stand-up", "Ann", "Cy", repeat="daily", hours=["9-10", "14-15"])], "--now", "2027-01-25")
        self.both("2027-01-25")
        first = moment(self.result()["invitations"][3]["begins"])
        self.hold("Cy", own_event("own", first, first + timedelta(hours=1), "RRULE:FREQ=DAILY;COUNT=2\r\n"))
        before = self.result()["series"][0]["standing"]
        self.assertEqual([kind for kind, _ in self.both("2027-02-03 18:00")], ["moved", "moved"])
        self.assertNotEqual(self.result()["series"][0]["standing"], before)
        self.assertEqual(self.result()["series"], read_json(self.out / "schedule.json")["series"])

    def test_the_hub_tells_of_a_guest_who_joins_but_not_of_one_who_is_no_longer_asked(self):
        talk = row("Talk", "Ann", optional=["Bo", "Cy"], hours="Tue 9-10")
        for name in ("Bo", "Cy"):
            self.hold(name, own_event("own", moment("2027-02-02T08:00Z"), moment("2027-02-02T09:00Z")))
        self.deploy_plan([talk], "--now", "2027-01-25")
        self.both("2027-01-25")
        self.hold("Cy", EMPTY)
        self.assertEqual(self.both("2027-01-26"), [("joined", "Talk")])
        self.deploy_plan([{**talk, "optional": ["Cy"]}], "--now", "2027-01-26")
        self.assertEqual(self.run_hosts("2027-01-26"), [])

    def test_a_new_name_changes_nothing_else(self):
        self.deploy_plan([row("Talk", "Cy"), row("Talk", "Ann", "Cy")], "--now", "2027-01-25")
        self.run_hosts("2027-01-25")
        before = calendar_of(self.bundles / "west/out/agendas/Cy.ics")
        self.people[2]["name"] = "Cyril"
        self.deploy_plan([row("Talk", "Cyril"), row("Talk", "Ann", "Cyril")], "--now", "2027-01-25")
        self.assertEqual(self.run_hosts("2027-01-25"), [])
        self.assertEqual(calendar_of(self.bundles / "west/out/agendas/Cyril.ics"), before)

    def test_a_series_keeps_its_standing_time_while_places_are_kept(self):
        def talks(title):
            return [row(f"{title} {number}", "Ann", "Cy", latest="2027-02-02") for number in range(16)]
        rows = [row("Leads", "Ann", "Bo", repeat="weekly", hours="Thu 9-10"), *talks("Talk")]
        self.deploy_plan(rows, "--now", "2027-01-25")
        self.run_hosts("2027-01-25")
        before, sent = self.result(), calendar_of(self.bundles / "east/out/agendas/Bo.ics")
        urgent = [{**talk, "priority": "must"} for talk in talks("Urgent")]
        self.deploy_plan(rows + urgent, "--now", "2027-01-25", "--strategy", "market", "--move-cost", 0, "--time-limit", 0.001)
        self.run_hosts("2027-01-25")
        self.assertEqual(self.result()["series"], before["series"])
        self.assertEqual(calendar_of(self.bundles / "east/out/agendas/Bo.ics"), sent)

    def test_a_replan_that_is_cut_short_keeps_every_valid_place(self):
        self.instance = self.office(200, 600)
        whole = read_json(self.instance)
        random.Random(1).shuffle(whole["meetings"])
        earlier = write_json(self.dir / "earlier.json", {**whole, "meetings": whole["meetings"][:450]})
        launcher("--instance", earlier, "--strategy", "greedy", "--out", self.out)
        places = {one["id"]: one["start"] for one in read_json(self.out / "schedule.json")["meetings"] if one["start"] is not None}
        for flags in (["alma"], ["market"], ["market", "--sealed"]):
            with self.subTest(flags):
                self.bundles = self.dir / "".join(flags)
                hosts = self.hosts_file(**{host: f"people: [{', '.join(one['id'] for one in whole['people'][nth::2])}]" for nth,
                                           host in enumerate(("east", "west"))})
                self.deploy("--previous", self.out, "--move-cost", 0.01, "--time-limit", 0.001, "--strategy", *flags, hosts=hosts)
                self.finish(*map(self.boot, ("hub", "east", "west")))
                result = self.result()
                self.assertTrue(result["cut_short"])
                self.assertEqual([one["id"] for one in result["meetings"] if one["id"] in places and one["start"] is None], [])
                self.assertTrue(re.search("is valid",
                                          launcher("check", "--instance", self.instance, "--schedule", self.bundles / "hub/out/schedule.json").stdout))


if __name__ == "__main__":
    main()
