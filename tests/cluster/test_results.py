"""What a folder of results holds, who may read it, and what can never be lost from it."""
import os
import signal
import stat
from pathlib import Path

import icalendar

from deployments import ADDRESSES, ENVIRONMENT
from harness import LAUNCHER, launcher, main, read_json, wait_until
from plans import PlanCase, events_in, row, visible_files

PEOPLE = [{"name": "Ann", "email": "ann@example.org", "zone": "America/New_York", "hours": "3-12"},
          {"name": "Bo", "email": "bo@example.org"}, {"name": "Cy", "email": "cy@example.org", "hours": "Sat 9-10"}, "Idle"]
ORGANIZER = {"name": 'The "Planner"', "email": "planner@example.org"}
SECRET = "BEGIN:VCALENDAR\nBEGIN:VEVENT\nSUMMARY:Dentist\nDTSTART:20270201T080000Z\nDURATION:PT2H\nEND:VEVENT\nEND:VCALENDAR\n"


def starts(schedule):
    return [entry["start"] for entry in schedule["meetings"]]


class LocalResults(PlanCase):
    def test_a_replan_that_is_cut_short_loses_no_place(self):
        self.instance = self.office(20, 80)
        for strategy in ("alma", "alma-learning", "market", "distributed-greedy", "exact"):
            before = self.solve("--strategy", "market")
            after = self.replan("--strategy", strategy, "--time-limit", 0.001)
            self.assertEqual([start is None for old, start in zip(starts(before), starts(after)) if old is not None].count(True), 0, strategy)

    def test_a_failed_run_changes_nothing_and_a_json_run_leaves_no_invitations(self):
        self.write_plan([row("A", "Ann")])
        self.solve("--trace")
        (self.out / "agendas/mine.ics").write_text("mine")
        before = visible_files(self.out)
        launcher("--instance", self.office(), "--trace", "--out", self.out, "--strategy", "alma", "--previous", self.dir / "none", status=2)
        self.assertEqual(visible_files(self.out), before)
        self.instance = self.office()
        self.solve()
        self.assertEqual(sorted(visible_files(self.out)), ["agendas/mine.ics", "report.html", "run-instance.json", "schedule.csv", "schedule.json"])

    def test_a_file_that_almanac_did_not_write_is_not_replaced(self):
        self.write_plan([row("A", "Ann")])
        self.out.mkdir()
        (self.out / "report.html").write_text("mine")
        self.assertIn("did not write", launcher("--instance", self.instance, "--out", self.out, status=2).stderr)
        self.assertEqual(visible_files(self.out), {"report.html": b"mine"})

    def test_signal_handlers_survive_the_partitioner(self):
        job = self.start(LAUNCHER, "--instance", self.office(60, 400), "--processes", 3, "--strategy", "market", "--trace", "--out", self.out)
        wait_until(lambda: list(self.out.rglob("*.trace")), "the agents to start")
        for _ in range(2):
            job.send_signal(signal.SIGTERM)
            wait_until(lambda: job.poll() is not None or "ShdPnd:\t0000000000004000" not in Path(f"/proc/{job.pid}/status").read_text(), "the signal")
        job.communicate()
        self.assertIn(job.returncode, (0, 130))

    def test_a_path_need_not_be_utf8(self):
        folder = self.dir / os.fsdecode(b"caf\xe9")
        folder.mkdir()
        (folder / "ann.ics").write_text(SECRET)
        self.instance = folder / "plan.yaml"
        self.write_plan([row("A", "Ann")], [{"name": "Ann", "calendar": "ann.ics"}], comfort="off")
        launcher("--instance", self.instance, "--trace", "--out", folder / "out", errors="replace")
        launcher("deploy", "--instance", self.instance, "--hosts", self.hosts_file(), "--out", folder / "b", errors="replace")
        hosts = [self.start(folder / "b" / name / "run", env=ENVIRONMENT, errors="replace") for name in ADDRESSES]
        self.assertNotIn("protobuf", "".join(self.finish(*hosts)))
        for schedule in ("out", "b/hub/out"):
            self.assertEqual(read_json(folder / schedule / "schedule.json")["meetings"][0]["begins"], "2027-02-01T10:00:00Z")

    def test_files_with_busy_time_are_private(self):
        (self.dir / "ann.ics").write_text(SECRET)
        self.write_plan([row("A", "Ann")], [{"name": "Ann", "calendar": "ann.ics"}], comfort="off")
        self.solve()
        for name in ("report.html", "run-instance.json"):
            self.assertEqual(stat.S_IMODE((self.out / name).stat().st_mode), 0o600)
        report = (self.out / "report.html").read_text()
        (self.dir / "ann.ics").write_text(SECRET.replace("END:VEVENT", "RDATE:20270204T120000Z\nEND:VEVENT"))
        self.solve(out=self.dir / "busier")
        self.assertEqual((self.dir / "busier/report.html").read_text(), report)
        self.solve("--report-calendars", out=self.dir / "full")
        self.assertNotEqual((self.dir / "full/report.html").read_text(), report)

    def test_invitations_are_valid(self):
        self.write_plan([row("A", "Ann", optional=["Bo"])], PEOPLE)
        self.solve()
        self.assertNotIn("attendee", events_in(self.out / "schedule.ics")[0])
        self.assertEqual([part.name for part in icalendar.Calendar.from_ical((self.out / "agendas/Idle.ics").read_bytes()).subcomponents], ["VTIMEZONE"])
        self.write_plan([row("A", "Ann", optional=["Bo"])], PEOPLE, organizer=ORGANIZER)
        self.replan()
        event = events_in(self.out / "schedule.ics")[0]
        self.assertEqual((event["organizer"], event["sequence"]), ("mailto:planner@example.org", 1))
        self.assertEqual([attendee.params["role"] for attendee in event["attendee"]], ["REQ-PARTICIPANT", "OPT-PARTICIPANT"])

    def test_file_names_can_be_read_and_saved_and_the_released_ones_stay(self):
        self.write_plan([row("A", "Zoë Müller", "CON")], ["Zoë Müller", "CON"])
        self.solve()
        files = visible_files(self.out / "agendas")
        self.assertEqual(files["Zoë Müller.ics"], files["Zoë%20Müller.ics"])
        self.assertEqual(len([name for name in files if "CON" in name.upper() and name != "CON.ics"]), 1)


class DeployedResults(PlanCase):
    def run_all(self, *more):
        return self.finish(*map(self.boot, [*ADDRESSES, *more]))

    def test_agendas_are_those_of_a_local_run(self):
        rows = [row("A", "Ann", "Idle", optional=["Bo", "Cy"], rooms=["Attic"]), row("B", "Bo")]
        self.write_plan(rows, PEOPLE, organizer=ORGANIZER, rooms=[{"name": "Attic", "capacity": 4}], comfort="off")
        homes = {"Ann": "east", "Bo": "west", "Cy": "west", "Idle": "hub", "Attic": "west"}
        hosts = self.hosts_file(hub="people: [Idle]", east="people: [Ann]", west="people: [Bo, Cy], rooms: [Attic]")
        self.solve()
        self.deploy(hosts=hosts)
        self.run_all()
        self.assertRegex((self.bundles / "east/out/agendas/Ann.txt").read_text(), r"America/New_York.\n.*Mon 1 Feb 2027 +0[34]:00-0[45]:00 +A +in Attic")
        for _ in range(2):
            for name, host in homes.items():
                self.assertEqual((self.bundles / host / f"out/agendas/{name}.ics").read_text(), (self.out / f"agendas/{name}.ics").read_text())
            rows[0]["optional"] = []
            self.write_plan(rows, PEOPLE, organizer=ORGANIZER, rooms=[{"name": "Attic", "capacity": 4}])
            self.replan()
            self.deploy("--force", "--previous", self.bundles / "hub/out", hosts=hosts)
            self.run_all()

    def test_skip_missing_never_replaces_a_result_with_less(self):
        self.write_plan([row("A", "Ann"), row("B", "Bo")])
        hosts = self.hosts_file(east="people: [Ann]", west="people: [Bo]")
        self.deploy("--skip-missing", hosts=hosts)
        self.assertIn("nobody has joined", self.finish(self.boot("hub", "--timeout", 1), status=1)[0])
        self.assertEqual(visible_files(self.bundles / "hub/out"), {})
        self.run_all()
        finished = {name: visible_files(self.bundles / name / "out") for name in ADDRESSES}
        self.assertIn("that result stays", self.finish(self.boot("hub", "--timeout", 3), self.boot("east"), status=1)[0])
        self.deploy("--skip-missing", "--force", "--previous", self.bundles / "hub/out", hosts=hosts)
        self.assertIn("would cancel", self.finish(self.boot("hub", "--timeout", 3), self.boot("east"), status=1)[0])
        self.assertEqual({name: visible_files(self.bundles / name / "out") for name in ADDRESSES}, finished)

    def test_skip_missing_takes_no_meeting_from_a_guest(self):
        self.write_plan([row("A", "Ann", optional=["Bo"])])
        hosts = self.hosts_file(east="people: [Ann], meetings: [A]", west="people: [Bo]")
        self.solve()
        self.deploy("--skip-missing", "--previous", self.out, hosts=hosts)
        self.assertIn("would cancel", self.finish(self.boot("hub", "--timeout", 3), self.boot("east"), status=1)[0])

    def test_bundles_hold_times_and_no_titles(self):
        (self.dir / "ann.ics").write_text(SECRET)
        self.write_plan([row("A", "Ann")], [{"name": "Ann", "calendar": "ann.ics"}], comfort="off")
        self.assertRegex(self.deploy().stdout, r"\w+ gets the busy times and preferences of Ann")
        self.assertEqual([name for name, content in visible_files(self.bundles).items() if b"Dentist" in content], [])
        self.run_all()
        self.assertEqual(self.result()["meetings"][0]["begins"], "2027-02-01T10:00:00Z")

    def test_noise_outlives_the_keys(self):
        self.instance = self.office()
        welfares = []
        for pins in ({"east": "people: [p0, p1]"}, {"east": "people: [p0, p1]"}, {"west": "people: [p0, p1]"}):
            self.deploy("--force", "--privacy", "noise:0.2", hosts=self.hosts_file(**pins))
            self.run_all()
            welfares.append(self.result()["welfare"])
        self.deploy("--privacy", "noise:0.2", out=self.dir / "afresh")
        self.bundles = self.dir / "afresh"
        self.run_all()
        self.assertEqual(len(set(welfares)), 1)
        self.assertNotIn(self.result()["welfare"], welfares)


if __name__ == "__main__":
    main()
