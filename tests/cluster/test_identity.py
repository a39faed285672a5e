"""Meetings keep their identity from one version of a plan to the next, and the past is left alone."""
import re

from harness import launcher, main
from plans import PlanCase, events_in, row


def live(schedule):
    return {invite["uid"]: (invite["begins"], invite["attendees"]) for invite in schedule["invitations"] if not invite["cancelled"]}


def cancelled(schedule):
    return [invite["attendees"] for invite in schedule["invitations"] if invite["cancelled"]]


class Identity(PlanCase):
    def test_another_plans_meeting_is_busy_time(self):
        for number, (first_id, second_id) in enumerate([({}, {}), ({"id": "a"}, {"id": "b"})]):
            self.write_plan([row("Stand-up", "Ann", "Bo")], **first_id)
            first = live(self.solve(out=self.dir / f"first{number}"))
            people = [{"name": "Ann", "calendar": f"first{number}/agendas/Ann.ics"}, "Cy"]
            self.write_plan([row("Stand-up", "Ann", "Cy")], people, **second_id)
            second = live(self.solve(out=self.dir / f"second{number}"))
            self.assertFalse(first.keys() & second.keys())
            self.assertNotEqual(*([begins for begins, _ in plan.values()] for plan in (first, second)))

    def test_init_draws_an_id(self):
        for name in "ab":
            (self.dir / name).mkdir()
            launcher("init", cwd=self.dir / name)
        self.assertNotEqual(*(re.search(r"^id: (\S+)", (self.dir / name / "plan.yaml").read_text(), re.M)[1] for name in "ab"))

    def test_another_plans_schedule_is_refused_as_previous(self):
        self.write_plan([row("A", "Ann")], id="a")
        self.solve()
        self.write_plan([row("A", "Ann")], id="b")
        self.assertIn("another plan", launcher("--instance", self.instance, "--previous", self.out, status=2).stderr)

    def test_deleting_a_row_cancels_that_meeting_alone(self):
        by_people = [row("One-to-one", "Lead", name) for name in ("Ann", "Bo", "Cy")]
        by_dates = [row("Sync", "Lead", "Ann", earliest=day, latest=day) for day in ("2027-02-01", "2027-02-02", "2027-02-03")]
        by_length = [row("Sync", "Lead", "Ann", length=length) for length in (30, 60, 90)]
        for number, rows in enumerate((by_people, by_dates, by_length)):
            self.out = self.dir / f"out{number}"
            self.write_plan(rows, ["Lead", "Ann", "Bo", "Cy"])
            before = live(self.solve())
            self.write_plan(rows[:0:-1], ["Lead", "Ann", "Bo", "Cy"])
            after = self.replan()
            self.assertEqual(live(after), dict(list(before.items())[1:]))
            self.assertEqual(cancelled(after), [["Lead", "Ann"]])
            self.assertEqual(len(after["changes"]), 1)
            self.assertRegex(self.said, r"cancelled +(One-to-one with Lead and Ann|Sync)")

    def test_a_meeting_with_an_id_may_change_in_every_other_way(self):
        self.write_plan([row("Old", "Ann", "Bo", id="x")])
        before = live(self.solve())
        self.write_plan([row("Old", "Ann", "Bo"), row("New", "Cy", id="x")])
        self.assertEqual(live(self.replan())[next(iter(before))][1], ["Cy"])
        self.assertIn("CANCELLED", [event["status"] for event in events_in(self.out / "agendas/Ann.ics")])

    def test_what_lies_before_the_first_day_has_been_held(self):
        for number, dates in enumerate(({}, {"latest": "2027-02-01"}, {"pinned": "2027-02-01 10:00"})):
            self.out = self.dir / f"out{number}"
            self.write_plan([row("Kick-off", "Ann", "Bo", **dates)])
            self.solve()
            self.write_plan([row("Kick-off", "Ann", "Bo", **dates), row("New", "Ann", "Bo")], **{"from": "2027-02-03"})
            for _ in range(2):
                self.assertEqual([invite["title"] for invite in self.replan()["invitations"]], ["New"])
                self.assertIn("held on Mon 1 Feb 2027", self.said)

    def test_next_weeks_meetings_are_new_unless_they_have_an_id(self):
        rows = [row("Weekly", "Ann", "Bo"), row("Once", "Ann", id="once")]
        self.write_plan(rows)
        before = live(self.solve())
        self.write_plan(rows, **{"from": "2027-02-08", "to": "2027-02-12"})
        after = self.replan()
        self.assertEqual([(invite["title"], invite["cancelled"]) for invite in after["invitations"]], [("Weekly", False)])
        self.assertFalse(before.keys() & live(after).keys())

    def test_nothing_is_added_or_moved_before_now_and_the_notice(self):
        self.write_plan([row("Begun", "Ann", "Bo"), row("Soon", "Cy", earliest="2027-02-01 11:00")])
        before = self.solve()
        rows = [row("Begun", "Ann", "Bo", "Cy", length="2h"), row("Soon", "Cy"), row("New", "Ann")]
        self.write_plan(rows, notice="1d", comfort="off")
        after = self.replan("--now", "2027-02-01 09:30")
        self.assertEqual(after["now"], "2027-02-01T08:30:00Z")
        self.assertLessEqual(live(before).items(), live(after).items())
        self.assertEqual(after["meetings"][2]["begins"], "2027-02-02T08:30:00Z")
        launcher("check", "--instance", self.instance, "--schedule", self.out / "schedule.json")

    def test_travel_from_a_meeting_that_has_begun_outlasts_its_row(self):
        travel = [{"from": "Linz", "to": "Wels", "time": "1h"}]
        self.write_plan([row("Long", "Ann", length="2h", location="Linz")], travel=travel, comfort="off")
        self.solve(out=self.dir / "first")
        for kept in ([], [row("Long", "Ann", length="2h")]):
            self.write_plan([row("New", "Ann", location="Wels"), *kept], travel=travel, comfort="off")
            after = self.solve("--previous", self.dir / "first", "--now", "2027-02-01 09:40", out=self.dir / f"out{len(kept)}")
            self.assertEqual(after["meetings"][0]["begins"], "2027-02-01T11:00:00Z")
            self.assertIn("has begun", self.said)

    def test_a_host_keeps_its_people_at_a_meeting_that_has_begun(self):
        for number, kept in enumerate(([], [row("Long", "Ann", length="2h")])):
            self.bundles = self.dir / f"bundles{number}"
            self.write_plan([row("Long", "Ann", "Bo", length="2h")], comfort="off")
            self.deploy(hosts=self.hosts_file(east="people: [Bo]"))
            self.finish(*map(self.boot, ("hub", "east", "west")))
            self.write_plan([row("Solo", "Bo"), *kept], comfort="off")
            self.deploy("--force", "--previous", self.bundles / "hub/out", "--now", "2027-02-01 09:20", hosts=self.dir / "hosts.yaml")
            self.finish(*map(self.boot, ("hub", "east", "west")))
            self.assertEqual(self.result()["meetings"][0]["begins"], "2027-02-01T10:00:00Z")

    def test_invitations_in_a_calendar_call_for_previous(self):
        self.write_plan([row("A", "Ann")])
        self.solve()
        self.write_plan([row("A", "Ann")], [{"name": "Ann", "calendar": "out/agendas/Ann.ics"}])
        self.solve(out=self.dir / "other")
        self.assertIn("Add --previous", self.said)

    def test_a_plan_that_is_wholly_past_is_scheduled_with_a_notice(self):
        self.write_plan([row("A", "Ann")])
        self.assertEqual(self.solve("--now", "2028-01-01")["meetings"][0]["begins"], "2027-02-01T10:00:00Z")
        self.assertIn("dates are past", self.said)

    def test_deploy_fixes_the_time_for_all_hosts(self):
        self.write_plan([row("A", "Ann", "Bo")])
        self.deploy("--now", "2027-02-03 12:00")
        self.finish(*map(self.boot, ("hub", "east", "west")))
        self.assertEqual((self.result()["now"], self.result()["meetings"][0]["begins"]), ("2027-02-03T11:00:00Z",) * 2)

    def test_the_folders_record_counts_without_previous(self):
        self.write_plan([row("Sync", "Ann", "Bo"), row("Solo", "Cy")])
        self.solve()
        self.write_plan([row("Sync", "Ann", "Bo", earliest="2027-02-02")], ["Ann", "Bo"])
        self.solve()
        self.assertIn("--previous", self.said)
        for name, status in (("Ann", "CONFIRMED"), ("Cy", "CANCELLED")):
            self.assertEqual([(event["sequence"], event["status"]) for event in events_in(self.out / f"agendas/{name}.ics")], [(1, status)])


if __name__ == "__main__":
    main()
