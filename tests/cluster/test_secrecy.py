"""An attack on the hub's trace, and `launcher trace --learned`, with a host for each person."""
import re

import attack
from harness import SHARED, launcher, main, needs_shared, read_json, write_json
from sealed import SealedCase, busy_team


class Secrecy(SealedCase):
    def run_with(self, content, *flags):
        """Returns the hub's results, and what the final schedule tells anyone."""
        self.bundles = self.dir / ("bundles" + "".join(flags))
        self.deploy("--trace", *flags, hosts=self.hosts_for({person["id"]: [person["id"]] for person in content["people"]}))
        self.negotiate()
        return self.bundles / "hub/out", attack.from_the_schedule(content, self.result())

    def learned(self, out, *flags):
        return launcher("trace", out, "--learned", *flags).stdout

    def assert_only_a_plain_hub_learns(self, content):
        free = attack.truly_free(content)
        out, public = self.run_with(content, "--strategy", "market")
        self.assertEqual(attack.from_offered_starts(content, out), free)
        inverted = attack.by_inverting_utilities(content, out)
        self.assertLessEqual(inverted, free)
        self.assertGreater(len(inverted - public), len(free - public) / 2)
        people = len(content["people"])
        self.assertIn(f"Beyond the final schedule: {len(free - public):,} free slots of {people} people.", self.learned(out))
        self.assertIn(f"100% of the free time of the {people} people listed, and all of it for {people} of them.",
                      self.learned(out, "--instance", self.instance))
        self.assertIn("utilities", launcher("trace", out, "--learned", "--type", "end_round", "--instance", self.instance).stdout)

        for strategy in ("market", "alma") if people < 20 else ("market",):
            out, public = self.run_with(content, "--strategy", strategy, "--sealed")
            self.assertEqual({message["type"] for message in attack.received(out) if message["to"] == "synchronizer"}, {"openings", "totals"})
            self.assertEqual(attack.from_offered_starts(content, out), set())
            self.assertEqual(attack.by_inverting_utilities(content, out) - public, set())
            self.assertIn("Nothing beyond the final schedule.", self.learned(out, "--instance", self.instance))

    def test_a_plan(self):
        self.instance = busy_team(self.dir)
        launcher("convert", "--instance", self.instance, "--output", self.dir / "plan.json")
        content = read_json(self.dir / "plan.json")
        self.assert_only_a_plain_hub_learns(content)

        # A person learns the common starts of their meetings, and nothing of those whom they do not meet.
        meetings = [meeting for meeting in content["meetings"] if any(attendee["person"] == "p0" for attendee in meeting["attendees"])]
        met = {attendee["person"] for meeting in meetings for attendee in meeting["attendees"]} - {"p0"}
        self.assertLess(len(met), 11)
        report = self.learned(self.bundles / "p0/out", "--instance", self.instance)
        self.assertEqual(set(re.findall(r"^(\w+) is free$", report, re.M)), met)

    @needs_shared
    def test_the_reference_office(self):
        self.instance = SHARED / "weeks/office.json"
        self.assert_only_a_plain_hub_learns(read_json(self.instance))

    def test_the_one_meeting_that_is_left_out_does_not_show_in_the_totals(self):
        def meeting(name, *people):
            return {"id": name, "length": 1, "attendees": [{"person": person, "starts": starts, "preferences": values} for person, starts, values in people]}
        people = [{"id": name} for name in "abc"]
        content = {"version": 1, "days": 1, "slots_per_day": 8, "people": people, "meetings": [
            meeting("first", ("a", [1], [0.91]), ("b", [1], [0.93])), meeting("second", ("b", [2], [0.87]), ("c", [2], [0.89])),
            meeting("third", ("a", [5], [0.83]), ("b", [5], [0.79])), meeting("loser", ("b", [1, 2], [0.11, 0.13]), ("c", [1, 2], [0.17, 0.19]))]}
        self.instance = write_json(self.dir / "crowded.json", content)
        out, _ = self.run_with(content, "--strategy", "market", "--sealed")
        self.assertIsNone(self.result()["meetings"][3]["start"])
        self.assertNotIn(320_000_000, {figure for _, figure in attack.utilities_heard(out)})

    def test_it_needs_a_hosts_trace_and_the_right_instance(self):
        launcher("--instance", self.instance, "--in-process", "--trace", "--out", self.dir / "local")
        self.assertIn("a host of a deployment", launcher("trace", self.dir / "local", "--learned", status=2).stderr)
        out, _ = self.run_with(read_json(self.instance), "--strategy", "alma", "--sealed")
        self.assertIn("Give the instance", launcher("trace", out, "--learned", "--instance", self.office(9, 13), status=2).stderr)


if __name__ == "__main__":
    main()
