"""Many clients at once, while the service is killed, tidies, is backed up, or has no room on its disk."""
import concurrent.futures
import contextlib
import http.client
import itertools
import random
import resource
import shutil
import signal
import threading
import time
import uuid

from harness import main, wait_until
from servers import HOST
from service import MONDAY, ServiceCase, begins, person
from story import moment

KILLS = 50


class Colleague:
    """Asks for, edits and cancels meetings, repeats each request until it is answered, and remembers what was acknowledged."""

    def __init__(self, client, name, people, seed):
        self.client, self.name, self.people, self.draw = client, name, people, random.Random(seed)
        self.meetings, self.cancelled, self.numbers, self.answers = {}, set(), (f"{seed}-{nth}" for nth in itertools.count()), 0

    def insist(self, method, path, body, status):
        key = {"Idempotency-Key": str(uuid.uuid4())}
        while True:
            with contextlib.suppress(OSError, http.client.HTTPException):
                answer = self.client.call(method, path, body, headers=key)
                if answer.status != 503:
                    assert answer.status == status, answer.text
                    self.answers += 1
                    return answer.json
            time.sleep(0.02)

    def some_keys(self):
        return {"title": f"Talk {next(self.numbers)}", "length": self.draw.choice(["30m", "45m", "1h"]),
                "attendees": sorted({self.name, *self.draw.sample(self.people, 2)})}

    def act(self):
        standing = sorted(set(self.meetings) - self.cancelled)
        if len(standing) < 2:
            keys = self.some_keys() | ({"repeat": "weekly"} if self.draw.random() < 0.2 else {})
            self.meetings[self.insist("POST", "/meetings", keys, 201)["id"]] = keys
        elif self.draw.random() < 0.7:
            chosen, keys = self.draw.choice(standing), dict(self.draw.sample(sorted(self.some_keys().items()), 2))
            self.insist("PATCH", f"/meetings/{chosen}", keys, 200)
            self.meetings[chosen] |= keys
        else:
            self.insist("DELETE", f"/meetings/{standing[0]}", None, 200)
            self.cancelled.add(standing[0])

    def work_until(self, done):
        while not done.wait(self.draw.uniform(0, 0.5)):
            self.act()


class UnderLoad(ServiceCase):
    USERS = ("ann", "bo", "cy", "dee")

    def setUp(self):
        super().setUp()
        self.live_on(self.radicale(tls=False))

    @contextlib.contextmanager
    def colleagues(self, count):
        names = [user.title() for user in self.USERS]
        self.everyone = [Colleague(self.service.client(names[nth % 4].lower()), names[nth % 4], names, nth) for nth in range(count)]
        done = threading.Event()
        with concurrent.futures.ThreadPoolExecutor(count) as pool:
            self.jobs = [pool.submit(one.work_until, done) for one in self.everyone]
            try:
                yield
            finally:
                done.set()
            for job in self.jobs:
                job.result()

    def wait_for_answers(self, count):
        goal = sum(one.answers for one in self.everyone) + count
        wait_until(lambda: sum(one.answers for one in self.everyone) >= goal or any(job.done() and job.result() for job in self.jobs), "answers")

    def assert_all_is_as_acknowledged(self):
        self.assertEqual(self.sync_service()["problems"], [])
        asked = {id: keys for one in self.everyone for id, keys in one.meetings.items()}
        cancelled = {id for one in self.everyone for id in one.cancelled}
        self.assertEqual({one["id"] for one in self.root.all("/meetings", state="cancelled")}, cancelled)
        found = {one["id"]: one for one in self.root.all("/meetings")}
        self.assertEqual(set(found), set(asked) - cancelled)
        for id, meeting in found.items():
            self.assertEqual(({key: meeting[key] for key in asked[id]}, meeting["state"]), (asked[id], "placed"))
            self.assertEqual({tuple(sorted(one["attendees"])) for one in meeting["occurrences"]}, {tuple(asked[id]["attendees"])})
        self.assert_calendars_agree(self.USERS)
        self.service.admin("doctor")

    def test_no_acknowledged_change_is_lost_to_a_kill(self):
        self.start_service(self.people_on(self.server), to="+20 days", follow_edits=True, quorum="all")
        draw = random.Random(1)
        with self.colleagues(20):
            for _ in range(KILLS):
                self.wait_for_answers(draw.randint(1, 12))
                time.sleep(draw.uniform(0, 0.05))
                self.service.stop(signal.SIGKILL)
                self.service.start()
        self.assert_all_is_as_acknowledged()

    def test_requests_and_tidies_do_not_undo_each_other(self):
        self.start_service(self.people_on(self.server), to="+20 days", moves="freely", notice=0)
        with self.colleagues(12):
            for _ in range(4):
                self.wait_for_answers(10)
                self.root.post("/sync", tidy="true")
        self.assertTrue(self.root.post("/sync", tidy="true")["tidied"])
        self.assert_all_is_as_acknowledged()

    def test_a_backup_is_restored_and_the_calendars_go_back_with_it(self):
        self.start_service(self.people_on(self.server), to="+20 days", follow_edits=True)
        for is_the_folder_lost in (False, True):
            backup = self.dir / f"backup-{is_the_folder_lost}"
            with self.colleagues(12):
                self.wait_for_answers(30)
                before = {id for one in self.everyone for id in list(one.meetings)}
                self.service.admin("backup", backup)
                self.wait_for_answers(15)
            later = self.ann.ask("Later", "Ann", "Bo")
            self.sync_service()
            sent = self.sequences()
            if is_the_folder_lost:
                self.service.stop()
                shutil.rmtree(self.service.data)
            self.service.admin("restore", backup)
            self.assertIn("is sound", self.service.admin("doctor").stdout)
            if is_the_folder_lost:
                self.service.start()
            self.assertEqual(self.sync_service()["problems"], [])
            self.assertLessEqual(before, {one["id"] for one in self.root.all("/meetings") + self.root.all("/meetings", state="cancelled")})
            self.ann.get(f"/meetings/{later['id']}", 404)
            self.assert_calendars_agree(self.USERS)
            for copy, (sequence, content) in self.sequences().items():
                self.assertTrue(copy not in sent or sent[copy][1] == content or sequence > sent[copy][0], copy)
            for one in self.root.all("/meetings"):
                self.root.delete(f"/meetings/{one['id']}", 200)

    def sequences(self):
        return {(user, uid): (max(int(event["sequence"]) for event in content.walk("VEVENT")), [event["dtstart"].dt for event in content.walk("VEVENT")])
                for user in self.USERS for uid, (_, content) in self.stored(self.server.calendar(user)).items()}


class Failing(ServiceCase):
    def test_a_full_disk_is_an_error_and_no_change(self):
        self.live_on(None)
        self.start_service([person("Ann", deliver="mail"), "Bo"], mail=f"smtp://{HOST}:{self.mail_server()}")
        kept = self.ann.ask("Kept", "Ann", "Bo")
        self.sync_service()
        limit = resource.prlimit(self.service.process.pid, resource.RLIMIT_FSIZE, (8192, resource.RLIM_INFINITY))
        for method, path, body in (("POST", "/meetings", {"title": "Lost", "length": 30, "attendees": "Ann"}), ("PATCH", "/me", {"away": "2027-02-01"}),
                                   ("DELETE", f"/meetings/{kept['id']}", None)):
            refusal = self.ann.call(method, path, body)
            self.assertEqual((refusal.status in (503, 507), "nothing was changed" in refusal.text), (True, True), refusal.text)
        self.assertEqual((self.ann.all("/meetings"), self.service.send("GET", "/healthz").json["store"]), ([kept], "failing"))
        resource.prlimit(self.service.process.pid, resource.RLIMIT_FSIZE, limit)
        wait_until(lambda: self.service.send("GET", "/healthz").status == 200, "it to recover by itself")
        new = self.ann.ask("New", "Ann")
        self.service.restart(MONDAY)
        self.sync_service()
        self.read_mail()
        self.assertEqual(self.ann.all("/meetings"), [kept, new])
        self.assertEqual({one[0] for one in self.mail_calendars["ann"].shown()}, {moment(begins(one)[0]) for one in (kept, new)})

    def test_a_restore_revives_no_feed_or_token_that_was_ended(self):
        self.start_service()
        feed = self.ann.get("/me")["feed"].removeprefix(self.service.root)
        self.service.admin("backup", self.dir / "backup")
        self.ann.post("/me/feed")
        self.root.delete("/people/Ann/credentials")
        self.service.admin("restore", self.dir / "backup")
        self.assertEqual((self.service.send("GET", feed).status, self.ann.call("GET", "/me").status), (404, 401))

    def test_a_trace_that_cannot_be_written_stops_no_planning(self):
        self.start_service()
        shutil.rmtree(self.service.data / "runs")
        (self.service.data / "runs").touch()
        self.assertEqual(self.ann.ask("Talk", "Ann", "Bo")["state"], "placed")

    def test_the_doctor_finds_damage_and_no_backup_is_taken_on_trust(self):
        self.start_service()
        self.ann.ask("Talk", "Ann", "Bo")
        backup, database = self.dir / "backup", self.service.data / "almanac.db"
        self.service.admin("backup", backup)
        self.service.stop()
        for content in (b"", b"no database", backup.read_bytes()[:20000]):
            (self.dir / "bad").write_bytes(content)
            self.assertIn("bad", self.service.admin("restore", self.dir / "bad", status=2).stderr)
        self.service.admin("doctor")
        database.write_bytes(database.read_bytes()[:8192] + b"\xff" * (database.stat().st_size - 8192))
        self.assertIn("Fault", self.service.admin("doctor", status=1).stdout)
        self.assertIn("before-restore", self.service.admin("restore", backup).stdout)
        self.service.start()
        self.assertEqual([one["title"] for one in self.ann.all("/meetings")], ["Talk"])


if __name__ == "__main__":
    main()
