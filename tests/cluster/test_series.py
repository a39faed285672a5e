"""`repeat`: series, as their people and an independent reader of calendars see them."""
import collections
import datetime
import json
import zoneinfo

import icalendar
import recurring_ical_events

from harness import SHARED, launcher, main, needs_shared
from plans import PlanCase, events_in, row

BERLIN = zoneinfo.ZoneInfo("Europe/Berlin")
SPRING = {"id": "spring", "from": "2027-03-01", "to": "2027-04-09"}  # America changes its clocks on 14 March, Europe on the 28th.


def moment(text):
    return datetime.datetime.fromisoformat(text.replace("Z", "+00:00"))


def placed(schedule):
    return [meeting for meeting in schedule["meetings"] if meeting["start"] is not None]


def local_times(schedule, layout="%a %H:%M"):
    """For each series, when its occurrences begin."""
    times = collections.defaultdict(list)
    for meeting in placed(schedule):
        if "series" in meeting:
            times[meeting["series_id"]].append(moment(meeting["begins"]).astimezone(BERLIN).strftime(layout))
    return dict(times)


def spans(schedule):
    return sorted((moment(meeting["begins"]), moment(meeting["ends"])) for meeting in placed(schedule))


def expanded(path):
    """What a calendar shows of the file."""
    events = recurring_ical_events.of(icalendar.Calendar.from_ical(path.read_bytes())).between((2026, 1, 1), (2030, 1, 1))
    return sorted((event.decoded("dtstart"), event.decoded("dtend")) for event in events if event["status"] != "CANCELLED")


class Series(PlanCase):
    def busy(self, *stretches):
        """Gives Ann a calendar with those events, and returns the people."""
        events = "".join(f"BEGIN:VEVENT\nUID:{nth}\nDTSTART:{begins:%Y%m%dT%H%M%S}Z\nDTEND:{ends:%Y%m%dT%H%M%S}Z\nEND:VEVENT\n"
                         for nth, (begins, ends) in enumerate(stretches))
        (self.dir / "ann.ics").write_text(f"BEGIN:VCALENDAR\nVERSION:2.0\n{events}END:VCALENDAR\n")
        return [{"name": "Ann", "calendar": "ann.ics"}, "Bo", "Cy"]

    def assert_calendars_show(self, expected):
        for path in (self.out / "schedule.ics", self.out / "agendas" / "Ann.ics"):
            self.assertEqual(expanded(path), expected, path.name)

    def test_a_series_keeps_its_local_time_across_clock_changes_and_replans(self):
        rows = [row("Leads", "Ann", "Bo", repeat="weekly")]
        far = {"name": "Bo", "zone": "America/New_York"}
        self.write_plan(rows, ["Ann", far], **SPRING)
        first = self.solve()
        standing, = set(local_times(first)["Leads"])
        self.assertEqual(len(spans(first)), 6)
        self.assert_calendars_show(spans(first))
        master, = events_in(self.out / "schedule.ics")
        self.assertEqual(master["rrule"]["freq"], ["WEEKLY"])
        self.assertEqual(self.said.count("Leads"), 1)

        self.write_plan(rows, [self.busy(spans(first)[1])[0], {**far, "away": "2027-03-29 to 2027-04-02"}], **SPRING)
        second = self.replan()
        self.assertEqual(sorted(change["change"] for change in second["changes"]), ["cancelled", "moved"])
        self.assertEqual([time == standing for time in local_times(second)["Leads"]], [True, False, True, True, True])
        self.assert_calendars_show(spans(second))
        events = events_in(self.out / "schedule.ics")
        self.assertEqual({str(event["uid"]) for event in events}, {str(master["uid"])})
        self.assertTrue(all(event["sequence"] > master["sequence"] for event in events))

        self.assertEqual(self.replan()["changes"], [])
        self.assertEqual([event["sequence"] for event in events_in(self.out / "schedule.ics")], [event["sequence"] for event in events])

    def test_a_series_goes_on_when_the_dates_do_and_its_past_stays(self):
        self.write_plan([row("Leads", "Ann", "Bo", repeat="weekly")], id="p", to="2027-02-12")
        first = self.solve()
        uid = events_in(self.out / "schedule.ics")[0]["uid"]
        keen = [{"name": "Ann", "prefers": "Thu 15:00-16:00"}, "Bo"]
        self.write_plan([row("Leads", "Ann", "Bo", repeat="weekly")], keen, **{"id": "p", "from": "2027-02-15", "to": "2027-02-26"})
        second = self.replan("--now", "2027-02-14")
        self.assertEqual(local_times(second), local_times(first))
        self.assertEqual({event["uid"] for event in events_in(self.out / "schedule.ics")}, {uid})
        self.assert_calendars_show(spans(first) + spans(second))

        self.write_plan([row("Leads", "Ann", "Bo", repeat="weekly", hours="Thu 15:00-16:00")], **{"id": "p", "from": "2027-03-01", "to": "2027-03-12"})
        third = self.replan("--now", "2027-02-28")
        self.assertEqual(local_times(third), {"Leads": ["Thu 15:00"] * 2})
        self.assert_calendars_show(spans(first) + spans(second) + spans(third))

        self.write_plan([row("Other", "Cy")], **{"id": "p", "from": "2027-03-01", "to": "2027-03-12"})
        self.replan("--now", "2027-03-07")
        self.assertEqual(expanded(self.out / "agendas" / "Ann.ics"), spans(first) + spans(second) + spans(third)[:1])

    def test_a_new_pin_moves_the_series_and_a_new_repeat_keeps_its_time(self):
        self.write_plan([row("Sync", "Ann", "Bo", pinned="2027-02-01 15:00")], id="p", to="2027-02-28")
        self.solve()
        self.write_plan([row("Sync", "Ann", "Bo", repeat="weekly")], id="p", to="2027-02-28")
        self.assertEqual(local_times(self.replan("--now", "2027-02-01 17:00"), "%d %H:%M"), {"Sync": ["08 15:00", "15 15:00", "22 15:00"]})
        self.write_plan([row("Sync", "Ann", "Bo", repeat="weekly", pinned="2027-02-10 09:00")], id="p", to="2027-02-28")
        self.assertEqual(local_times(self.replan("--now", "2027-02-02"), "%d %H:%M"), {"Sync": ["10 09:00", "17 09:00", "24 09:00"]})
        self.write_plan([row("Sync", "Ann", "Bo", repeat="every 2 weeks")], id="p", to="2027-02-28")
        self.assertEqual(local_times(self.replan("--now", "2027-02-11"), "%d %H:%M"), {"Sync": ["24 09:00"]})

    def test_a_series_that_rolls_on_keeps_its_people_and_room_and_outlives_its_longest_gap(self):
        rows = [row("Kick-off", "Ann", id="k", pinned="2027-02-01 09:00"),
                row("Sync", "Ann", repeat="weekly", after="k", max_gap="3d", choose="1 of Bo, Cy", rooms="any")]
        rooms = [{"name": name, "capacity": 4} for name in ("Attic", "Den", "Hall")]
        self.write_plan(rows, id="p", rooms=rooms)
        _, first = self.solve()["meetings"]
        other, = {"Bo", "Cy"} - set(first["chosen"])
        keen = [{"name": name, "prefers": "Mon-Fri"} if name == other else name for name in ("Ann", "Bo", "Cy")]
        self.write_plan(rows, keen, rooms=rooms[::-1], **{"id": "p", "from": "2027-02-08", "to": "2027-02-19"})
        second = self.replan("--now", "2027-02-07")
        self.assertEqual([(meeting["room"], meeting["chosen"]) for meeting in placed(second)], [(first["room"], first["chosen"])] * 2)
        self.assertEqual({change["why"] for change in second["changes"]}, {"its series goes on"})

    def test_two_series_in_order_get_standing_times_in_that_order_under_alma(self):
        self.write_plan([row("Plan", "Ann", "Bo", repeat="weekly"), row("Review", "Ann", "Cy", repeat="weekly", after="Plan", min_gap="1d")], to="2027-02-26")
        for seed in range(1, 7):
            times = local_times(self.solve("--strategy", "alma", "--seed", seed, out=self.dir / str(seed)))
            self.assertEqual([(len(each), len(set(each))) for each in times.values()], [(4, 1)] * 2)

    def test_an_export_with_the_series_in_it_does_not_block_it(self):
        rows = [row("Stand-up", "Ann", "Bo", repeat="daily")]
        self.write_plan(rows, id="p")
        first = self.solve()
        (self.dir / "ann.ics").write_bytes((self.out / "agendas" / "Ann.ics").read_bytes())
        self.write_plan(rows, [{"name": "Ann", "calendar": "ann.ics"}, "Bo"], id="p")
        self.assertEqual(spans(self.replan()), spans(first))

    def test_each_way_to_repeat(self):
        part_time = {"name": "Bo", "hours": "Tue-Thu 09:00-17:00"}
        for keys, days in (({"repeat": "daily", "latest": "2027-02-10"}, ["02-02", "02-03", "02-04", "02-09", "02-10"]),
                           ({"repeat": "Tue, Thu", "latest": "2027-02-10"}, ["02-02", "02-04", "02-09"]),
                           ({"repeat": "every 2 weeks", "pinned": "2027-02-10 10:00"}, ["02-10", "02-24", "03-10", "03-24", "04-07"]),
                           ({"repeat": "monthly", "pinned": "2027-02-09 10:00"}, ["02-09", "03-09"]),
                           ({"repeat": "weekly", "hours": "Tue", "earliest": "2027-03-24"}, ["03-30", "04-06"])):
            with self.subTest(**keys):
                self.write_plan([row("Sync", "Ann", "Bo", **keys)], ["Ann", part_time], to="2027-04-09")
                self.out = self.dir / keys["repeat"]
                schedule = self.solve()
                self.assertEqual(local_times(schedule, "%m-%d"), {"Sync": days})
                self.assertEqual((len(set(local_times(schedule, "%H:%M")["Sync"])), len(schedule["meetings"])), (1, len(days)))
                self.assert_calendars_show(spans(schedule))

    def test_spellings_give_one_instance(self):
        def instance(repeat):
            self.write_plan([row("Sync", "Ann", repeat=repeat)])
            return launcher("convert", "--instance", self.instance, "--output", "-").stdout
        for clean, *others in (("every 2 weeks", "Fortnightly", "bi-weekly", "every other week"), ("Mon, Thu", ["Thursday", "mon"], "every Mon/Thu")):
            for other in others:
                self.assertEqual(instance(other), instance(clean), other)

    def test_mistakes_name_the_line_and_the_cure(self):
        weekly = row("Leads", "Ann", repeat="weekly")
        for rows, words in (([row("Sync", "Ann", repeat="often")], "Write daily, weekly"), ([row("Sync", "Ann", repeat="every 0 weeks")], "1 to 52"),
                            ([row("Sync", "Ann", repeat="Mon, Thu", pinned="2027-02-02 10:00")], "does not fit `repeat: Mon, Thu`"),
                            ([weekly, row("Once", "Ann", after="Leads")], "Make this repeat too"),
                            ([weekly, row("Sync", "Ann", repeat="daily", after="Leads")], "repeat")):
            self.write_plan(rows)
            said = launcher("--instance", self.instance, status=2).stderr
            self.assertIn("plan.yaml:1", said)
            self.assertIn(words, said)

    def test_the_converted_instance_gives_the_same_schedule_and_check_judges_it(self):
        self.write_plan([row("Leads", "Ann", "Bo", repeat="weekly"), row("Notes", "Cy", repeat="weekly", after="Leads", max_gap="2h")], to="2027-02-19")
        schedule = self.solve()
        converted = self.dir / "converted.json"
        launcher("convert", "--instance", self.instance, "--output", converted)
        self.assertEqual(json.loads(launcher("--instance", converted, "--in-process", "--json").stdout)["meetings"], schedule["meetings"])
        launcher("check", "--instance", converted, "--schedule", self.out / "schedule.json")
        first, second = schedule["meetings"][:2]
        first["start"] = second["start"] + 4  # In the next week.
        (self.dir / "wrong.json").write_text(json.dumps(schedule))
        self.assertIn(first["id"], launcher("check", "--instance", converted, "--schedule", self.dir / "wrong.json", status=1).stdout)

    def test_every_result_tells_of_an_exception(self):
        self.write_plan([row("Stand-up", "Ann", "Bo", repeat="daily")], ["Ann", {"name": "Bo", "away": "2027-02-03"}])
        skipped, = [meeting for meeting in self.solve()["meetings"] if meeting["start"] is None]
        self.assertEqual((skipped["id"], skipped["series"]), ("Stand-up, 2027-02-03", "Stand-up"))
        self.assertIn("Bo", skipped["reason"])
        for text in (self.said, launcher("explain", self.out, "Stand-up").stdout, (self.out / "report.html").read_text()):
            self.assertRegex(text, "Wed 3 Feb.*skipped")
        self.assertIn(",series", (self.out / "schedule.csv").read_text())

    def test_a_deployment_gives_the_local_results_also_in_a_replan(self):
        rows = [row("Stand-up", "Ann", "Bo", repeat="daily"), row("Leads", "Ann", repeat="weekly", choose="1 of Bo, Cy"), row("Once", "Bo", "Cy")]
        hosts = self.hosts_file(east="people: [Ann]", west="people: [Bo, Cy]")
        flags = []
        for people in (["Ann", "Bo", "Cy"], ["Ann", {"name": "Bo", "away": "2027-02-09"}, "Cy"]):
            self.write_plan(rows, people, id="p", to="2027-02-12")
            local = self.replan() if flags else self.solve()
            self.deploy(*flags, hosts=hosts)
            self.finish(*[self.boot(name) for name in ("hub", "east", "west")])
            self.assertEqual(spans(self.result()), spans(local))
            for host, name in (("east", "Ann"), ("west", "Bo"), ("west", "Cy")):
                self.assertEqual(next((self.bundles / host / "out").rglob(f"{name}.ics")).read_text(), (self.out / "agendas" / f"{name}.ics").read_text())
            flags = ["--force", "--previous", self.bundles / "hub/out"]

    @needs_shared
    def test_a_product_team_gets_a_fortnight_that_it_could_live_with(self):
        self.instance = SHARED / "weeks" / "team.yaml"
        for seed in range(1, 6):
            schedule = self.solve("--seed", seed, out=self.dir / str(seed))
            launcher("check", "--instance", self.instance, "--schedule", self.dir / str(seed) / "schedule.json")
            self.assertEqual(len(placed(schedule)), 46)
            self.assertEqual(len(set(local_times(schedule, "%H:%M")["Stand-up"])), 1)
            self.assertEqual({name: times for name, times in local_times(schedule).items() if len(set(times)) > 1 and name != "Stand-up"}, {})
            by_id = {meeting["id"]: meeting for meeting in schedule["meetings"]}
            self.assertGreaterEqual(moment(by_id["Sprint review"]["begins"]) - moment(by_id["Sprint planning"]["ends"]), datetime.timedelta(days=7))
            self.assertRegex(self.said, r"Longest run +(2 hours|3 hours:)")
            self.assertRegex(self.said, "No lunch +nobody")

    def test_a_first_day_that_changes_nothing_leaves_a_fortnightly_series_as_it_was(self):
        review = row("Review", "Ann", "Bo", id="review", repeat="every 2 weeks")
        self.write_plan([review], **SPRING)
        before = self.solve()
        for earliest in ("2027-02-22", "2027-03-01"):
            self.write_plan([{**review, "earliest": earliest}], **SPRING)
            after = self.replan()
            self.assertEqual((after["changes"], after["invitations"]), ([], before["invitations"]), earliest)


if __name__ == "__main__":
    main()
