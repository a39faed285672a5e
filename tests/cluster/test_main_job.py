"""launcher --instance, check and generate, as a user runs them."""
import os
import pty
from collections import Counter
from pathlib import Path

from harness import BIN, LAUNCHER, Case, children, launcher, main, read_json, run, schedule, wait_until, write_json


def attendee(person, *starts):
    return {"person": person, "starts": starts, "preferences": [0.5] * len(starts)}


class MainJob(Case):
    def test_a_process_for_each_agent_gives_the_schedule_of_every_placement(self):
        office = self.office(30, 50)
        job = self.start(LAUNCHER, "--instance", office, "--seed", 3, "--out", self.dir / "out")
        agents = wait_until(lambda: len(found := children(job.pid)) == 81 and found, "81 agents")
        self.assertEqual(Counter(Path(words[0]).name for words in agents.values()),
                         {"representation_agent": 30, "event_agent": 50, "synchronizer_agent": 1})
        self.assertRegex(job.communicate()[0], r"(?s)^Mon  \d\d:00-.*Placed .*Welfare .*Gini .*Rounds .*Messages .*Time")
        spread = read_json(self.dir / "out/schedule.json")
        for placement in (["--processes", 1], ["--processes", 2], ["--processes", 7], ["--in-process"]):
            self.assertEqual(schedule(office, "--seed", 3, *placement), spread)
        self.assertNotEqual(schedule(office, "--seed", 4, "--in-process")["meetings"], spread["meetings"])

    def test_many_agents_are_packed_with_a_notice(self):
        self.assertIn("agent_host", launcher("--instance", self.office(200, 56)).stderr)

    def test_corner_cases_are_ordinary(self):
        instance = {"version": 1, "days": 1, "slots_per_day": 4, "people": [], "meetings": []}
        self.assertEqual(schedule(write_json(self.dir / "empty.json", instance))["meetings"], [])
        instance["people"] = [{"id": "ana"}, {"id": "raj"}, {"id": "idle"}]
        instance["meetings"] = [
            {"id": "alone", "length": 1, "attendees": [attendee("ana", 2)]},
            {"id": "apart", "length": 1, "attendees": [attendee("ana", 0), attendee("raj", 1)]},
            {"id": "endless", "length": 5, "attendees": [attendee("raj", 0)]}]
        self.assertEqual(schedule(write_json(self.dir / "odd.json", instance))["meetings"], [
            {"id": "alone", "start": 2, "absent": []},
            {"id": "apart", "start": None, "reason": "ana and raj offer no start in common"},
            {"id": "endless", "start": None, "reason": "it is longer than the calendar"}])

    def test_check_tells_valid_from_broken(self):
        office = self.office()
        result = schedule(office, "--in-process")
        path = write_json(self.dir / "s.json", result)
        self.assertIn("is valid", launcher("check", "--instance", office, "--schedule", path).stdout)
        for meeting in result["meetings"]:
            meeting["start"] = 9
        write_json(path, result)
        self.assertIn("overlaps", launcher("check", "--instance", office, "--schedule", path, status=1).stdout)

    def test_bad_usage_exits_with_2_and_says_why(self):
        office = self.office()
        for arguments, hint in [
                ([], "--instance is required"),
                (["--instanse", office], 'Did you mean "--instance"'),
                (["genrate"], 'Did you mean "generate"'),
                (["--instance", self.dir / "none.json"], "none.json: cannot read"),
                (["--instance", self.dir], "cannot read"),
                (["--instance", office, "--seed", "-1"], "whole number"),
                (["--instance", office, "--processes", 2, "--in-process"], "exclude"),
                (["--instance", office, "--out", office], "cannot write there"),
                (["generate", "--people", 0, "--meetings", 1, "--output", "-"], "from 1 to")]:
            done = launcher(*arguments, status=2)
            self.assertIn(hint, done.stderr)
            self.assertEqual(done.stdout, "")

    def test_a_huge_file_is_refused_unread(self):
        with open(self.dir / "huge.json", "wb") as file:
            file.truncate(1 << 36)
        self.assertIn("limit", launcher("--instance", file.name, status=2).stderr)

    def test_every_program_has_help_and_version(self):
        programs = sorted(path.name for path in BIN.iterdir())
        self.assertEqual(programs, ["agent_host", "event_agent", "launcher", "representation_agent", "synchronizer_agent"])
        for program in programs:
            self.assertIn("Example:", run(BIN / program, "--help").stdout)
            self.assertRegex(run(BIN / program, "--version").stdout, r"^almanac \d")

    def test_libsodium_is_started_before_it_draws_a_key(self):
        """The dynamic linker binds each function as it is first called, and can say so."""
        said = launcher("keygen", "--output", self.dir / "key", env={**os.environ, "LD_DEBUG": "bindings"}).stderr
        self.assertRegex(said, r"(?s)file \S*launcher [^\n]*`sodium_init'.*file \S*launcher [^\n]*`randombytes_buf'")

    def test_progress_shows_on_a_terminal_only(self):
        office = self.office()
        self.assertEqual(launcher("--instance", office, "--in-process").stderr, "")
        terminal, line = pty.openpty()
        self.start(LAUNCHER, "--instance", office, "--in-process", stderr=line).communicate()
        self.assertIn(b"of 12 meetings placed", os.read(terminal, 4096))


if __name__ == "__main__":
    main()
