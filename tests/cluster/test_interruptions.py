"""A run that is interrupted, or loses an agent, leaves nothing behind."""
import json
import os
import signal
import stat

from harness import LAUNCHER, Case, children, is_running, launcher, main, schedule, wait_until


class Interruptions(Case):
    def setUp(self):
        super().setUp()
        self.instance = self.office(10, 30)
        self.temporary = self.dir / "tmp"
        self.temporary.mkdir()

    def launch(self, *flags, out="out"):
        job = self.start(LAUNCHER, "--instance", self.instance, "--json", "--out", self.dir / out, *flags,
                         env={**os.environ, "TMPDIR": str(self.temporary)})
        return job, wait_until(lambda: len(found := children(job.pid)) == 41 and found, "41 agents")

    def launch_and_hold(self, *flags):
        """Stops the last agent to start, so that the run cannot end by itself."""
        job, agents = self.launch(*flags)
        held = self.agent(agents, 'person "p9"')
        os.kill(held, signal.SIGSTOP)
        return job, agents, held

    @staticmethod
    def agent(agents, label):
        return next(pid for pid, words in agents.items() if label in words)

    def assert_nothing_left(self, agents):
        wait_until(lambda: not any(map(is_running, agents)), "the agents to end")
        self.assertEqual(list(self.temporary.iterdir()), [])

    def test_ctrl_c(self):
        job, agents, _ = self.launch_and_hold()
        self.assertEqual([stat.S_IMODE(path.stat().st_mode) for path in self.temporary.iterdir()], [0o700])
        job.send_signal(signal.SIGINT)
        self.assertEqual(job.wait(), 130)
        self.assert_nothing_left(agents)
        self.assertEqual(list((self.dir / "out").iterdir()), [])

    def test_killed_launcher(self):
        job, agents, held = self.launch_and_hold()
        job.kill()
        job.wait()
        if is_running(held):
            os.kill(held, signal.SIGCONT)
        self.assert_nothing_left(agents)

    def test_a_killed_agent_of_any_kind_is_restarted(self):
        expected = schedule(self.instance, "--in-process")
        for label in ("the synchronizer", 'meeting "m0"', 'person "p0"'):
            job, agents, held = self.launch_and_hold()
            os.kill(self.agent(agents, label), signal.SIGKILL)
            os.kill(held, signal.SIGCONT)
            output, log = job.communicate()
            self.assertIn(f"{label} was killed", log)
            self.assertEqual(json.loads(output), expected)
            self.assert_nothing_left(agents)

    def test_an_agent_that_stays_silent_is_named(self):
        for label in ('person "p9"', "the synchronizer"):
            job, agents, held = self.launch_and_hold("--timeout", 8)
            os.kill(self.agent(agents, label), signal.SIGSTOP)
            if label == "the synchronizer":
                os.kill(held, signal.SIGCONT)
            last_line = job.communicate()[1].splitlines()[-1]
            self.assertIn(f"no word from {label}", last_line)
            self.assertNotIn("--skip-missing", last_line)
            self.assertEqual(job.returncode, 1)
            self.assert_nothing_left(agents)

    def test_two_runs_at_once_do_not_meet(self):
        first, _, held = self.launch_and_hold("--seed", 1)
        refused = launcher("--instance", self.instance, "--out", self.dir / "out", status=2)
        self.assertIn("another run", refused.stderr)
        second, _ = self.launch("--seed", 2, out="other")
        os.kill(held, signal.SIGCONT)
        for seed, job in ((1, first), (2, second)):
            self.assertEqual(json.loads(job.communicate()[0]), schedule(self.instance, "--seed", seed, "--in-process"))


if __name__ == "__main__":
    main()
