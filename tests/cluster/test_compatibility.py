"""What users stored with releases e754c02 and d972443, kept in tests/released, still opens, re-plans and runs."""

import json
import shutil

from deployments import DeploymentCase
from harness import ROOT, launcher, main, read_json, schedule
from mailboxes import invitation_in
from released_sync import FOLDER, ReleasedSyncCase


def places(result):
    return [(meeting["id"], meeting.get("begins"), meeting.get("room")) for meeting in result["meetings"]]


def sent(result):
    return [(invitation["uid"], invitation["sequence"], invitation["cancelled"]) for invitation in result["invitations"]]


class Released(DeploymentCase):
    def setUp(self):
        super().setUp()
        self.old = shutil.copytree(ROOT / "tests/released", self.dir / "released")
        self.results = self.old / "results"
        self.before = read_json(self.results / "schedule.json")

    def test_an_instance_gives_the_same_schedule_under_every_strategy(self):
        paths = sorted(self.old.glob("office-*.json"))
        self.assertEqual(len(paths), 7)
        for path in paths:
            stored = read_json(path)
            launcher("check", "--instance", self.old / "office.json", "--schedule", path)
            again = schedule(self.old / "office.json", "--in-process", "--strategy", stored["strategy"])
            if stored["strategy"] == "market":  # It searches differently now, so it need only do as well.
                self.assertGreaterEqual(again["welfare"], stored["welfare"])
                self.assertLessEqual(set(stored), set(again))
                continue
            for old, new in zip(stored["meetings"], again["meetings"]):
                if new.get("reason", "").startswith(old.get("reason", "?")):  # A reason may say more than it did.
                    new["reason"] = old["reason"]
            self.assertEqual({key: again[key] for key in stored}, stored)

    def test_a_plan_gives_the_uids_that_were_sent(self):
        again = schedule(self.old / "plan.yaml", "--in-process")
        self.assertEqual((places(again), sent(again)), (places(self.before), sent(self.before)))

    def test_results_are_checked_and_explained(self):
        for instance in (self.old / "plan.yaml", self.results / "run-instance.json"):
            launcher("check", "--instance", instance, "--schedule", self.results / "schedule.json")
        self.assertRegex(launcher("explain", self.results, "Planning").stdout, r"in Attic.*booked that in round \d")

    def test_a_trace_gives_the_same_fields(self):
        lines = launcher("trace", self.results, "--format", "jsonl").stdout.splitlines()
        stored = [json.loads(line) for line in (self.old / "trace.jsonl").read_text().splitlines()]
        self.assertEqual([{key: json.loads(line)[key] for key in old} for line, old in zip(lines, stored, strict=True)], stored)

    def test_results_are_planned_again_in_place_and_recognised_in_an_export(self):
        with open(self.old / "ana.ics", "ab") as export:
            export.write((self.results / "agendas/Ana.ics").read_bytes())
        launcher("--instance", self.old / "plan.yaml", "--previous", self.results, "--out", self.results)
        after = read_json(self.results / "schedule.json")
        self.assertEqual((places(after), sent(after), after["changes"]), (places(self.before), sent(self.before), []))

    def test_bundles_run(self):
        """Their secret keys are not kept, so each host gets a new one."""
        self.bundles = self.old / "bundles"
        for name in ("hub", "east"):
            old_key = read_json(self.bundles / name / "agents.json")["network"]["public_key"]
            new_key = launcher("keygen", "--output", self.bundles / name / "secret.key").stdout.strip()
            for config in self.bundles.glob("*/agents.json"):
                config.write_text(config.read_text().replace(old_key, new_key))
        self.finish(*(self.boot(name, f"--address=hub=127.0.0.2:{self.port}") for name in ("hub", "east")))
        after = self.result()
        self.assertEqual((places(after), sent(after), after["revision"]), (places(self.before), sent(self.before), 1))
        agenda = (self.bundles / "east/out/agendas/Ana.ics").read_text()
        self.assertEqual([uid in agenda for uid, _, _ in sent(after)], [True] * 3)
        self.assertIn("in Attic", launcher("explain", self.bundles / "east/out", "Planning").stdout)


class ReleasedSync(ReleasedSyncCase):
    def test_nothing_is_delivered_again_and_the_next_change_reaches_what_was_sent(self):
        server = self.start_servers()
        shutil.copytree(FOLDER / "results", self.out)
        for path in FOLDER.glob("*/*.ics"):
            if path.parent.name in self.USERS:
                self.put(server.calendar(path.parent.name), path.name, path.read_bytes().decode())
        before, rows = read_json(self.out / "schedule.json"), read_json(FOLDER / "plan.yaml")["meetings"]
        self.assertIn("nothing to deliver", self.publish("--dry-run"))
        self.write_rows(rows)
        self.assertEqual(sent(self.sync()), sent(before))
        self.assertEqual((self.take_mail(), [request.path for request in self.proxy.requests if request.command in ("PUT", "DELETE")]), ([], []))

        rows[2].update(title="Secret", hours="Fri")
        self.write_rows(rows)
        self.assert_calendars_show(server, self.sync())
        message, = self.take_mail()
        budget = next(one for one in before["invitations"] if one["title"] == "Budget")
        event = invitation_in(message)[1]
        self.assertEqual((message["To"], event["uid"], event["summary"]), ("Cy <cy@example.test>", budget["uid"], "Secret"))
        self.assertGreater(event["sequence"], budget["sequence"])


if __name__ == "__main__":
    main()
