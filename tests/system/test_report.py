"""The report in headless Chromium, and diagrams in Mermaid's own parser."""
import json

from awkward import MEETINGS, PEOPLE, with_awkward_names
from harness import ROOT, Case, launcher, main, run, write_json
from plans import WEEK, row


def node(script, *arguments, **options):
    return run("node", ROOT / "tests/web" / script, *arguments, **options)


class Report(Case):
    def traced(self, instance, *flags):
        launcher("--instance", instance, "--in-process", "--out", self.dir, *flags)
        return self.dir

    def test_a_reader_picks_a_person_opens_a_meeting_and_steps_the_player(self):
        instance = with_awkward_names(self.office(8, 60))
        for strategy in ("alma", "market", "msrac"):
            out = self.traced(instance, "--trace", "--strategy", strategy)
            share = 2 / 3 if strategy == "market" else 1 / 3  # Of the steps, by when something is held. market first finds its prices.
            node("drive_report.mjs", out, json.dumps(PEOPLE), json.dumps(MEETINGS), share)

    def test_a_report_without_a_trace_or_without_meetings(self):
        for instance, flags in ((self.office(8, 12, "--days", 20), ["--strategy", "greedy"]), (self.office(1, 0), ["--trace"])):
            self.assertEqual(json.loads(node("open_report.mjs", self.traced(instance, *flags) / "report.html").stdout)["problems"], [])

    def test_a_team_and_an_evening_of_short_talks_are_legible_and_pass_axe(self):
        team = json.loads(node("audit_report.mjs", self.traced(ROOT / "docs/examples/team/plan.yaml", "--trace") / "report.html").stdout)
        self.assertEqual(team["problems"], [])
        people = [f"Teacher {i}" for i in range(12)] + [{"name": f"Parent {i}", "visitor": True} for i in range(30)]
        people.append({"name": "Far", "zone": "Asia/Tokyo", "hours": "Tue 02:00-02:10"})
        talks = [row(f"Talk {i}", f"Parent {i // 3}", f"Teacher {i % 12}", length="10m") for i in range(90)] + [row("Call", "Far", "Teacher 0", length="10m")]
        plan = write_json(self.dir / "evening.yaml", {**WEEK, "name": "<b>Evening", "slot": "10m", "hours": "Mon 18-20", "people": people, "meetings": talks})
        evening = json.loads(node("audit_report.mjs", self.traced(plan) / "report.html").stdout)
        self.assertEqual(evening, {"problems": [], "title": "<b>Evening", "layout": "people", "times": ["02:00–02:10"],
                                   "whose": "The meetings of Far, in their own time zone, Asia/Tokyo."})

    def test_mermaid_accepts_the_diagram_and_keeps_the_names(self):
        out = self.traced(with_awkward_names(self.office(6, 6)), "--trace", "--strategy", "market")
        diagram = launcher("trace", out, "--format", "mermaid")
        self.assertIn("left out", diagram.stderr)
        self.assertLess(len(diagram.stdout), 50_000)
        parsed = json.loads(node("parse_mermaid.mjs", input=diagram.stdout).stdout)
        self.assertEqual(len(parsed["actors"]), 13)
        self.assertLessEqual({PEOPLE[0], PEOPLE[1], PEOPLE[2], PEOPLE[4], MEETINGS[0], MEETINGS[1]}, set(parsed["actors"]))
        self.assertEqual(parsed["arrows"], diagram.stdout.count("->>"))
        node("parse_mermaid.mjs", input="sequenceDiagram\n  a->>b: x;y", status=1)


if __name__ == "__main__":
    main()
