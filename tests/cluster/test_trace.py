"""Traces, and what launcher trace and launcher explain make of them."""
import json
import re
import subprocess
from collections import Counter
from itertools import accumulate

from awkward import MEETINGS, with_awkward_names
from deployments import ENVIRONMENT, DeploymentCase
from harness import LAUNCHER, launcher, main, read_json, run

STRATEGIES = [["alma"], ["alma-learning", "--iterations", 3], ["market"], ["distributed-greedy"], ["dsa"], ["msrac"]]


def messages(directory, *flags):
    return [json.loads(line) for line in launcher("trace", directory, "--format", "jsonl", *flags).stdout.split("\n")[:-1]]


def cause_of(message):
    """The type and round of the message, from the receiver or the synchronizer, that this one answers."""
    me, peer, round_ = message["from"], message["to"], message["round"]
    return {"propose": ("start_round", "synchronizer", me, round_), "collision": ("propose", peer, me, round_),
            "decision": ("collision", peer, me, round_), "answer": ("request", peer, me, round_),
            "confirm": ("finish", peer, me, round_), "outcome": ("finish", peer, me, round_)}.get(message["type"])


class Traces(DeploymentCase):
    def traced(self, *flags):
        launcher("--instance", self.instance, "--trace", "--out", self.dir / "out", *flags)
        return self.dir / "out"

    def assert_tells_the_whole_story(self, trace, result):
        self.assertEqual(len(trace), result["messages"])
        agreed = {message["from"]: message["payload"]["start"] for message in trace if message["type"] == "finish" and "start" in message["payload"]}
        self.assertEqual(agreed, {meeting["id"]: meeting["start"] for meeting in result["meetings"] if meeting["start"] is not None})
        seen = set()
        for message in trace:
            self.assertIn(cause_of(message), seen if cause_of(message) else [None])
            seen.add((message["type"], message["from"], message["to"], message["round"]))
            if "then" in message["payload"]:
                seen.add((message["type"], message["from"], message["to"], message["round"] + 1))
        rounds = [message["round"] for message in trace]
        rounds = rounds[rounds.index(1):] if 1 in rounds else []
        overlap = 2 if result["strategy"] == "market" else 0  # An unreported round runs beside those before and after it.
        self.assertLessEqual(max((highest - own for highest, own in zip(accumulate(rounds, max), rounds)), default=0), overlap)

    def test_every_strategy_in_every_placement(self):
        for strategy in STRATEGIES:
            for placement in ([], ["--processes", 2], ["--in-process"]):
                out = self.traced("--strategy", *strategy, *placement)
                self.assert_tells_the_whole_story(messages(out), read_json(out / "schedule.json"))

    def test_hosts_whose_clocks_are_an_hour_apart(self):
        for strategy in STRATEGIES:
            self.deploy("--force", "--trace", "--strategy", *strategy, hosts=self.hosts_file(east="people: [p0]"))
            self.finish(*(self.start("faketime", "--exclude-monotonic", "-f", skew, self.bundles / name / "run", env=ENVIRONMENT)
                          for name, skew in (("hub", "+0"), ("east", "-1h"), ("west", "+1h"))))
            trace = messages(self.bundles)
            self.assertGreater(max(message["time"] for message in trace) - min(message["time"] for message in trace), 7000)
            self.assert_tells_the_whole_story(trace, self.result())
        heard_and_said = {message["type"] for message in messages(self.bundles / "east/out", "--agent", "p0")}
        self.assertLessEqual({"request", "answer"}, heard_and_said)
        own = read_json(self.bundles / "east/out/agendas/p0.json")["meetings"][0]["id"]
        self.assertIn("knows only its own people", launcher("explain", self.bundles / "east/out", own).stdout)
        self.assertIn(f'"{own}"', launcher("explain", self.bundles / "hub/out", own).stdout)

    def test_filters_and_statistics(self):
        out = self.traced("--in-process")
        everything = messages(out)
        self.assertEqual(messages(out, "--agent", "p1", "--round", "2-4", "--type", "propose,Collision"),
                         [message for message in everything if "p1" in (message["from"], message["to"]) and 2 <= message["round"] <= 4
                          and message["type"] in ("propose", "collision")])
        steps = [message["type"] for message in messages(out, "--agent", "m0", "--round", 1)]
        self.assertEqual(list(dict.fromkeys(steps)), ["start_round", "propose", "collision", "decision", "end_round"])
        statistics = launcher("trace", out, "--stats").stdout
        for kind, count in Counter(message["type"] for message in everything).items():
            self.assertRegex(statistics, rf"(?m)^{kind} +{count:,} ")
        self.assertRegex(launcher("trace", out, "--type", "propose").stdout, r"m\d+ +-> p\d +propose +acquire \w{3} \d\d:00")
        self.assertIn('Did you mean "p1"', launcher("trace", out, "--agent", "P1", status=2).stderr)
        self.assertIn("start_round", launcher("trace", out, "--type", "hello", status=2).stderr)
        self.assertIn("--trace", launcher("trace", self.dir / "nowhere", status=2).stderr)

    def test_perfetto_has_an_arrow_for_each_message_between_slices(self):
        out = self.traced("--processes", 2, "--strategy", "distributed-greedy")
        events = json.loads(launcher("trace", out, "--format", "perfetto").stdout)["traceEvents"]
        slices = {(event["tid"], event["ts"]) for event in events if event["ph"] == "X"}
        starts, ends = ({event["id"]: event for event in events if event["ph"] == phase} for phase in "sf")
        self.assertEqual(len(starts), read_json(out / "schedule.json")["messages"])
        for number, start in starts.items():
            self.assertLess(start["ts"], ends[number]["ts"])
            self.assertLessEqual({(end["tid"], int(end["ts"])) for end in (start, ends[number])}, slices)

    def test_a_file_cut_short_is_read_to_its_last_whole_record(self):
        out = self.traced("--in-process", "--strategy", "market")
        whole = messages(out)
        [file] = (out / "trace").iterdir()
        file.write_bytes(file.read_bytes()[:file.stat().st_size // 2])
        self.assertIn("cut short", launcher("trace", out).stderr)
        half = messages(out)
        self.assertGreater(len(half), len(whole) / 10)
        self.assertEqual(half, whole[:len(half)])
        file.write_text("something else entirely")
        self.assertIn("not a trace", launcher("trace", out, status=2).stderr)

    def test_it_ends_quietly_when_piped_into_head(self):
        done = run("bash", "-o", "pipefail", "-c", '"$0" trace "$1" | head -1', LAUNCHER, self.traced("--in-process", "--strategy", "market"))
        self.assertEqual((done.stdout.split()[0], done.stderr), ("clock", ""))

    def test_follow_sees_a_live_run_to_its_end(self):
        with open(self.dir / "followed", "w+") as output:
            follower = self.start(LAUNCHER, "trace", self.dir / "out", "--follow", "--format", "jsonl", stdout=output, stderr=subprocess.STDOUT)
            out = self.traced("--strategy", "market")
            self.assertEqual(follower.wait(120), 0)
            output.seek(0)
            self.assert_tells_the_whole_story([json.loads(line) for line in output], read_json(out / "schedule.json"))

    def test_explain_tells_more_with_a_trace_and_none_of_an_earlier_run(self):
        def explained():
            return "".join(launcher("explain", self.dir / "out", f"m{number}").stdout for number in range(14))
        self.traced("--in-process")
        self.assertRegex(explained(), r"booked in round \d+\) has p\d")
        launcher("--instance", self.instance, "--in-process", "--out", self.dir / "out")
        self.assertRegex(explained(), r"\d\d:00 works (if|without)")
        self.assertNotIn("round", explained())
        self.assertIn('Did you mean "m13"', launcher("explain", self.dir / "out", "mm13", status=2).stderr)

    def test_control_characters_never_reach_the_terminal(self):
        with_awkward_names(self.instance)
        out = self.dir / "out"
        for done in (launcher("--instance", self.instance, "--trace", "--out", out), launcher("trace", out), launcher("trace", out, "--stats"),
                     launcher("explain", out, MEETINGS[3], "--all")):
            self.assertNotRegex(done.stdout + done.stderr, "[\x00-\x09\x0b-\x1f\u202e]")
            self.assertIn("\\u202e", done.stdout)

    def test_a_round_of_the_player_has_just_the_messages_of_that_round(self):
        out = self.dir / "rounds"
        launcher("--instance", self.office(6, 10), "--strategy", "market", "--trace", "--out", out)
        sent = Counter(json.loads(line)["round"] for line in launcher("trace", out, "--format", "jsonl", "--type", "decision").stdout.splitlines())
        data = json.loads(re.search(r'id="data">(.*?)</script>', (out / "report.html").read_text(), re.DOTALL)[1])
        shown = {frame["round"]: sum(len(to) for _, to, kind, _ in frame["messages"] if kind == "decision")
                 for frame in data["replay"]["frames"] if frame["title"].startswith("Round")}
        self.assertGreater(sum(shown.values()), 0)
        self.assertEqual(shown, {number: sent[number] for number in shown})


if __name__ == "__main__":
    main()
