"""Every strategy and its flags, and the commands for studying them."""
import csv
import json
import signal

from harness import LAUNCHER, Case, children, launcher, main, read_json, schedule, wait_until


class Strategies(Case):
    def test_real_agents_give_the_simulators_schedule(self):
        office = self.office(6, 8)
        for flags in (["alma-learning", "--iterations", 8], ["distributed-greedy"], ["market"],
                      ["alma", "--privacy", "noise:0.1", "--privacy", "hide-busy", "--privacy", "random:0.1"]):
            expected = schedule(office, "--in-process", "--strategy", *flags)
            self.assertEqual(schedule(office, "--strategy", *flags), expected)
            self.assertEqual(schedule(office, "--processes", 2, "--strategy", *flags), expected)

    def test_msrac_ends_on_real_agents_with_late_meetings(self):
        result = schedule(self.office(), "--strategy", "msrac", "--late", "m0", "--late", "m1")
        self.assertEqual(result["rounds"], 0)
        self.assertGreater(result["welfare"], 0)

    def test_each_alma_flag_changes_the_run(self):
        office = self.office(10, 40)
        variants = [[], ["--gamma", 4], ["--k", 2], ["--flatten", 10], ["--no-monitor-same"], ["--no-monitor-next"], ["--no-revisit"],
                    ["--back-off", "normal"], ["--back-off", "normal", "--mu", 0.2], ["--back-off", "normal", "--sigma", 1],
                    ["--back-off", "linear"], ["--back-off", "linear", "--epsilon", 0.3], ["--back-off", "exponential"],
                    ["--back-off", "exponential", "--lambda", 9], ["--scaling", "most-attendees"], ["--scaling", "own-attendees"],
                    ["--scaling", "none"], ["--max-rounds", 3]]
        results = {json.dumps(schedule(office, "--in-process", *flags)) for flags in variants}
        self.assertEqual(len(results), len(variants))

    def test_a_bad_option_lists_the_valid_ones(self):
        office = self.office()
        for flags, hint in [
                (["--strategy", "best"], "alma, alma-learning, market"),
                (["--privacy", "noise"], "noise:SIGMA"),
                (["--privacy", "top:0"], "top:N"),
                (["--back-off", "cubic"], "logistic, exponential, normal, linear"),
                (["--scaling", "big"], "top-utility"),
                (["--sigma", 1], "--back-off normal"),
                (["--no-monitor-same", "--no-monitor-next"], "deadlock"),
                (["--effort", 2], "It is for market"),
                (["--strategy", "market", "--privacy", "random:0.1"], "It is for alma"),
                (["--strategy", "msrac", "--late", "m111"], 'Did you mean "m11"')]:
            self.assertIn(hint, launcher("--instance", office, *flags, status=2).stderr)

    def test_market_states_its_bound_only_on_true_values(self):
        office = self.office(20, 50)
        self.assertRegex(launcher("--instance", office, "--strategy", "market", "--in-process").stdout, r"at least 9\d\.\d% of the best possible")
        self.assertIsNone(schedule(office, "--strategy", "market", "--in-process", "--privacy", "ranking")["upper_bound"])

    def test_a_time_limit_leaves_the_best_so_far(self):
        office = self.office(30, 120)
        for flags in (["market", "--effort", 100000, "--in-process"], ["market", "--effort", 100000, "--processes", 2],
                      ["alma-learning", "--iterations", 1000000, "--in-process"], ["exact"]):
            result = schedule(office, "--time-limit", 0.5, "--strategy", *flags)
            self.assertTrue(result["cut_short"])
            self.assertGreater(result["welfare"], 0)

    def test_ctrl_c_leaves_markets_best_so_far(self):
        job = self.start(LAUNCHER, "--instance", self.office(30, 60), "--strategy", "market", "--effort", 100000, "--processes", 2,
                         "--log-level", "debug", "--out", self.dir)
        wait_until(lambda: "round" in (line := job.stderr.readline()) and ": 0 placed" not in line, "a schedule")
        self.assertEqual(len(children(job.pid)), 2)
        job.send_signal(signal.SIGINT)
        self.assertIn("cut short", job.communicate()[0])
        self.assertEqual(job.returncode, 130)
        self.assertGreater(read_json(self.dir / "schedule.json")["welfare"], 0)

    def test_compare_says_what_it_measures_against(self):
        table = launcher("compare", "--instance", self.office(), "--runs", 2, "--out", self.dir).stdout
        self.assertIn("% of optimum", table)
        with open(self.dir / "compare.csv") as file:
            shares = {row["strategy"]: float(row["% of optimum"]) for row in csv.DictReader(file)}
        self.assertEqual((len(shares), shares["exact"], max(shares.values())), (9, 100, 100))
        self.assertIn("% of bound", launcher("compare", "--instance", self.office(30, 120), "--strategies", "greedy", "--time-limit", 0.2).stdout)

    def test_tune_gives_flags_that_run(self):
        report = launcher("tune", "--configurations", 6, "--instances", 2, "--people", 8, "--meetings", 12).stdout
        self.assertIn("not tuned on", report)
        self.assertGreater(schedule(self.office(), "--in-process", *report.splitlines()[1].split())["welfare"], 0)

    def test_an_experiment_resumes(self):
        command = [LAUNCHER, "experiment", "rounds", "--quick", "--out", self.dir]
        journal = self.dir / "journal.txt"
        job = self.start(*command)
        wait_until(lambda: journal.exists() and journal.read_text().count("\n") > 3, "some runs")
        job.send_signal(signal.SIGINT)
        self.assertEqual(job.wait(), 130)
        done = journal.read_text().count("\n") - 1
        with open(journal, "a") as file:
            file.write("a line cut sh")
        self.assertIn(f"{done} done before", launcher(*command[1:]).stderr)
        self.assertEqual((self.dir / "rounds-people.png").read_bytes()[:4], b"\x89PNG")
        self.assertIn("alma,100 people,200,", (self.dir / "rounds-people.csv").read_text().replace('"', ""))

    def test_the_journal_of_the_first_release_is_kept_and_not_mixed_in(self):
        old = "almanac experiment journal, version 1\noffice/p10/m10/d7/i100/alma/s1/0 1 0 10 0.1 40 900 0.01\n"
        (self.dir / "journal.txt").write_text(old)
        self.assertIn("0 done before", launcher("experiment", "lying", "--quick", "--instances", 1, "--out", self.dir).stderr)
        self.assertEqual((self.dir / "journal.1.txt").read_text(), old)


if __name__ == "__main__":
    main()
