"""Plans, spreadsheets and calendars in; invitations out."""
import csv
import json
import random
import shutil
from datetime import date, datetime, time, timedelta, timezone
from zoneinfo import ZoneInfo

import icalendar

from deployments import ADDRESSES, DeploymentCase
from harness import ROOT, launcher, main, read_json, schedule

HEAD = "from: 2027-03-22\nto: 2027-03-26\nzone: Europe/Vienna\npeople: [Ana, Zoë, {name: 'Rossi, Ugo', email: ugo@example.org}]\n"
ROWS = [["title", "length", "attendees", "earliest"], ["Café; talk", "90", "Ana; Zoë", "2027-03-23"], ["Review", "30", "ugo@example.org", ""]]


def events(path):
    return {str(event["summary"]): event for event in icalendar.Calendar.from_ical(path.read_bytes()).walk("VEVENT")}


def utc(text):
    return datetime.fromisoformat(text)


class Plans(DeploymentCase):
    def setUp(self):
        super().setUp()
        self.team = shutil.copytree(ROOT / "docs/examples/team", self.dir / "team")
        self.plan = self.team / "plan.yaml"

    def write(self, name, text, encoding="utf-8"):
        (self.dir / name).write_bytes(text.encode(encoding))
        return self.dir / name

    def converted(self, plan, **options):
        return launcher("convert", "--instance", plan, "--output", "-", **options)

    def from_sheet(self, rows, separator=",", encoding="utf-8", end="\r\n", **options):
        with open(self.dir / "m.csv", "w", encoding=encoding, newline="") as file:
            csv.writer(file, delimiter=separator, lineterminator=end).writerows(rows)
        return self.converted(self.write("plan.yaml", HEAD + "meetings: m.csv\n"), **options)

    def run_plan(self, out, *flags):
        launcher("--instance", self.plan, "--out", self.dir / out, *flags)
        return read_json(self.dir / out / "schedule.json")

    def test_init_gives_a_plan_that_runs_with_its_comments_switched_on_too(self):
        launcher("init", cwd=self.dir)
        self.assertIn("there already", launcher("init", cwd=self.dir, status=2).stderr)
        text = (self.dir / "plan.yaml").read_text()
        self.assertEqual(schedule(self.dir / "plan.yaml")["strategy"], "market")
        for comment in ("# rooms", "# travel", "#   - ", "# pinned", "# location"):
            text = text.replace(comment, comment[2:])
        self.assertEqual(schedule(self.write("plan.yaml", text))["meetings"][1]["room"], "Attic")

    def test_spreadsheets_saved_in_other_ways_read_alike(self):
        clean = self.from_sheet(ROWS).stdout
        self.assertEqual(self.converted(self.write("listed.yaml", HEAD + """meetings:
- {title: Café; talk, length: 1h30, attendees: [ana, ZOË], earliest: 23 Mar 2027}
- {title: Review, length: 30 min, attendees: "Rossi, Ugo"}""", "utf-16")).stdout, clean)
        for separator, encoding, end in [(";", "cp1252", "\r\n"), ("\t", "utf-16", "\r\n"), (",", "utf-8-sig", "\n"), (",", "mac_roman", "\r")]:
            self.assertEqual(self.from_sheet(ROWS, separator, encoding, end).stdout, clean, encoding)
        self.assertEqual(self.converted(self.write("old_mac.yaml", (HEAD + """meetings:
- {title: Cafe\u0301;\u00a0talk, length:\u00a090, attendees: [Ana, Zoë], earliest: 2027-03-23}
- {title: Review, length: 30, attendees: ugo@example.org}""").replace("\n", "\r"))).stdout, clean)
        messy = [["Our meetings, week 12"], [], ["TITLE", "Duration (min)", " Attendees ", "Earliest", "Remarks"], ["", "", "", ""],
                 ["Café; talk", "1:30", "ana,\nzoe\u0308", "23/03/2027", "two\nlines"], ["Review", "0:30:00", "Ugo <UGO@example.org>"]]
        self.assertEqual(self.from_sheet(messy, ";").stdout, clean)

    def test_a_phone_column_is_no_typing_mistake_and_a_missing_column_is_one_mistake(self):
        self.write("people.csv", "Name,Phone\nAna,0664 1234\n")
        plan = self.write("evening.yaml", "from: 2027-03-22\nto: 2027-03-22\nzone: UTC\npeople: people.csv\nmeetings: [{title: A, length: 30, attendees: Ana}]")
        self.assertIn('the column "Phone" is not read', self.converted(plan).stderr)
        errors = self.from_sheet([["Family", "Subject", "Minutes"], ["Ana", "A", "10"], ["Ana", "B", "10"]], status=2).stderr
        self.assertEqual(errors.count("attendees"), 1, errors)
        self.assertIn('m.csv:1: there is no column "attendees"', errors)

    def test_all_mistakes_come_at_once_with_their_lines(self):
        errors = self.from_sheet(ROWS + [["A\nB", "long", "Anna", ""], ["C", "30", "Ana", "03/04/2027"]], status=2).stderr
        for hint in ['m.csv:4: "long" is not a length', 'm.csv:4: unknown person "Anna". Did you mean "Ana"', "m.csv:6:", "2027-04-03 or 2027-03-04"]:
            self.assertIn(hint, errors)
        self.assertIn("never closes", self.converted(self.write("m.csv", 'title,length,attendees\n"A,30,Ana\n').with_name("plan.yaml"), status=2).stderr)
        plan = self.write("plan.yaml", HEAD.replace("Vienna", "Viena") + "slot: 7m\nhours: [Mon, Tue 9-17]\nmeetings: [{title: A, lenght: 30, attendees: Ana}]")
        errors = self.converted(plan, status=2).stderr
        for hint in ['plan.yaml:3: unknown time zone "Europe/Viena". Did you mean "Europe/Vienna"', ":5: a slot must divide", ':6: "Mon" has no times',
                     ':7: unknown key "lenght". Did you mean "length"']:
            self.assertIn(hint, errors)

    def test_a_mistake_in_yaml_drops_nothing_in_silence(self):
        rows = 'meetings:\n- title: "A\n  length: 30\n  attendees: Ana\n- title: B\n  length: 30\n  attendees: Ana\n'
        self.assertRegex(self.converted(self.write("open.yaml", HEAD + rows), status=2).stderr, r"open.yaml:6.*quot")
        self.assertIn("comma.yaml:1", self.converted(self.write("comma.yaml", ",\n" + HEAD), status=2).stderr)
        spaced = self.converted(self.write("space.yaml", HEAD + 'meetings: [{title: "A\\_B", length: 30, attendees: Ana}]'))
        self.assertEqual(json.loads(spaced.stdout)["meetings"][0]["title"], "A B")

    def test_preferences_follow_the_rule(self):
        plan = self.write("plan.yaml", "from: 2027-03-22\nto: 2027-03-22\nslot: 1h\nzone: UTC\nhours: Mon 9-12\n"
                          "people: [{name: Ana, prefers: Mon 10-11, avoids: Mon 11:30-13}]\n"
                          "meetings: [{title: A, length: 45m, attendees: Ana, priority: high}]")
        offers = json.loads(self.converted(plan).stdout)["meetings"][0]["attendees"][0]
        self.assertEqual((offers["starts"], offers["preferences"]), ([9, 10, 11], [0.555, 0.916667, 0.181667]))
        self.assertEqual([schedule(plan)["meetings"][0][key] for key in ("begins", "ends")], ["2027-03-22T10:00:00Z", "2027-03-22T10:45:00Z"])

    def test_no_meeting_touches_busy_time_or_leaves_anyones_hours(self):
        zones = ["Europe/Vienna", "America/St_Johns", "Asia/Kathmandu", "Australia/Lord_Howe", "America/Santiago", "Africa/Cairo", "Asia/Kolkata"]
        changes = [date(2027, 3, 14), date(2027, 3, 28), date(2027, 4, 4), date(2027, 4, 30), date(2027, 9, 5), date(2027, 10, 31)]
        placed = 0
        for seed in range(60):
            draw = random.Random(seed)
            first, zone = draw.choice(changes) - timedelta(days=draw.randrange(2)), draw.choice(zones)
            people = {f"p{i}": (draw.choice(zones), draw.randrange(4, 7), draw.randrange(15, 24), []) for i in range(3)}
            text = f"from: {first}\nto: {first + timedelta(days=1)}\nslot: {draw.choice([15, 30, 60])}m\nzone: {zone}\npeople:\n"
            for name, (home, opens, closes, busy) in people.items():
                hour, minute = draw.randrange(4, 23), draw.randrange(60)
                self.write(f"{name}.ics", f"BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART;TZID={home}:20270101T{hour:02}{minute:02}00\nDURATION:PT200M\n"
                           "RRULE:FREQ=DAILY\nEND:VEVENT\nEND:VCALENDAR\n")
                busy += [datetime.combine(first + timedelta(days=day), time(hour, minute), ZoneInfo(home)).astimezone(timezone.utc) for day in range(-2, 4)]
                text += f"- {{name: {name}, zone: {home}, hours: '{opens}:30-{closes}:00', calendar: {name}.ics}}\n"
            meetings = [(draw.choice([20, 45, 60, 100]), draw.sample(list(people), draw.randint(1, 2))) for _ in range(25)]
            text += "meetings:\n" + "".join(f"- {{title: m, length: {length}, attendees: {names}}}\n" for length, names in meetings)
            result = schedule(self.write("plan.yaml", text), "--strategy", "distributed-greedy", "--in-process")
            for entry, (length, names) in zip(result["meetings"], meetings):
                if entry["start"] is None:
                    continue
                placed += 1
                begins, ends = utc(entry["begins"]), utc(entry["ends"])
                self.assertEqual(ends - begins, timedelta(minutes=length))
                self.assertTrue(first <= begins.astimezone(ZoneInfo(zone)).date() <= (ends - timedelta(seconds=1)).astimezone(ZoneInfo(zone)).date()
                                <= first + timedelta(days=1), seed)
                for home, opens, closes, busy in map(people.get, names):
                    local = [moment.astimezone(ZoneInfo(home)).time() for moment in (begins, ends)]
                    self.assertTrue(time(opens, 30) <= local[0] < local[1] <= time(closes), seed)
                    self.assertFalse(any(begins < start + timedelta(minutes=200) and start < ends for start in busy), seed)
        self.assertGreater(placed, 600)

    def test_invitations_read_back_and_text_stays_text(self):
        title = "=1+1;=2, \\ \"größer\"\nEND:VEVENT " + "語" * 40
        self.plan = self.write("plan.yaml", HEAD + f"meetings:\n- {{title: {json.dumps(title)}, length: 90, attendees: [Zoë, ugo@example.org]}}\n"
                               "- {title: Solo, length: 30, attendees: Ana, earliest: 2027-03-24}")
        result, out = self.run_plan("out"), self.dir / "out"
        self.assertEqual({name: (event.decoded("dtstart"), event.decoded("dtend")) for name, event in events(out / "schedule.ics").items()},
                         {entry["id"]: (utc(entry["begins"]), utc(entry["ends"])) for entry in result["meetings"]})
        self.assertLessEqual(max(len(line.decode().encode()) for line in (out / "schedule.ics").read_bytes().split(b"\r\n")), 75)
        self.assertEqual(list(events(out / "agendas/Zoë.ics")), [title])
        self.assertEqual(launcher("busy", out / "schedule.ics", "--from", "2027-03-22", "--to", "2027-03-27").stdout.split(),
                         [f"{entry['begins']}/{entry['ends']}" for entry in result["meetings"]])
        for separator in ",;":
            with open(out / "schedule.csv", encoding="utf-8-sig", newline="") as file:
                self.assertEqual([cell for row in csv.reader(file, delimiter=separator) for cell in row if cell.startswith("=")], [])
        self.assertEqual([invite["uid"] for invite in self.run_plan("again", "--seed", 2)["invitations"]], [invite["uid"] for invite in result["invitations"]])

    def test_agents_read_their_own_calendars_and_tell_nothing_of_them(self):
        log = launcher("--instance", self.plan, "--trace", "--log-level", "debug", "--out", self.dir / "out")
        self.assertEqual(read_json(self.dir / "out/schedule.json"), schedule(self.plan, "--in-process"))
        self.assertEqual(schedule(self.write("converted.json", self.converted(self.plan).stdout)), schedule(self.plan, "--in-process"))
        written = "".join(path.read_text() for path in (self.dir / "out").rglob("*.*") if path.suffix != ".trace")
        self.assertIn("Dentist", (self.team / "ana.ics").read_text())
        self.assertNotIn("Dentist", written + log.stdout + log.stderr + launcher("trace", self.dir / "out", "--format", "jsonl").stdout)
        explained = "".join(launcher("explain", self.dir / "out", entry["id"], "--all").stdout for entry in schedule(self.plan, "--in-process")["meetings"])
        for words in ("Mar 2027", "is busy then", "outside their hours"):
            self.assertIn(words, explained)

    def test_a_result_never_replaces_an_input(self):
        (self.team / "meetings.csv").rename(self.team / "schedule.csv")
        self.plan.write_text(self.plan.read_text().replace("meetings.csv", "schedule.csv"))
        self.assertIn("one of the inputs", launcher("--instance", self.plan, "--out", self.team, status=2).stderr)

    def change_the_plan(self, first):
        """Ana exports her calendar with our invitations and one new appointment in it, and the last meeting is dropped."""
        moved = next(meeting for meeting in first["meetings"] if meeting["id"] == "Budget")
        stamps = [moved[key].replace("-", "").replace(":", "") for key in ("begins", "ends")]
        with open(self.team / "ana.ics", "ab") as file:
            file.write((self.dir / "first/agendas/Ana.ics").read_bytes())
            file.write("BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART:{}\nDTEND:{}\nEND:VEVENT\nEND:VCALENDAR\n".format(*stamps).encode())
        sheet = self.team / "meetings.csv"
        sheet.write_text("".join(sheet.read_text().splitlines(True)[:-1]))
        return moved["id"], first["meetings"][-1]["id"]

    def assert_revised(self, path, moved, dropped):
        after = {title: (event["sequence"], event["status"]) for title, event in events(path).items()}
        self.assertEqual((after.pop(moved), after.pop(dropped)), ((1, "CONFIRMED"), (1, "CANCELLED")))
        self.assertEqual(set(after.values()), {(0, "CONFIRMED")}, (path, after))

    def test_replanning_raises_sequences_cancels_and_is_not_blocked_by_itself(self):
        moved, dropped = self.change_the_plan(self.run_plan("first"))
        self.plan.write_text(self.plan.read_text().replace("from: 2027-03-22", "from: 2027-03-21"))
        summary = launcher("--instance", self.plan, "--previous", self.dir / "first/schedule.json", "--out", self.dir / "second").stdout
        self.assertRegex(summary, rf"moved +{moved} .*Ana is busy at its old time\n +cancelled +{dropped} .*no longer")
        for name in ("schedule.ics", "agendas/Ana.ics"):
            self.assert_revised(self.dir / "second" / name, moved, dropped)
        self.assertIn("Re-planning moved it", launcher("explain", self.dir / "second", moved).stdout)
        launcher("check", "--instance", self.plan, "--schedule", self.dir / "second/schedule.json")
        self.assertEqual(self.run_plan("third", "--previous", self.dir / "second/schedule.json")["changes"], [])

    def test_a_deployed_plan_with_a_calendar_that_stays_at_home(self):
        moved, dropped = self.change_the_plan(self.run_plan("first"))
        previous = ("--previous", self.dir / "first/schedule.json")
        expected = self.run_plan("second", *previous)
        self.instance, at_home = self.plan, (self.team / "ana.ics").rename(self.dir / "private.ics")
        self.assertIn('pin "Ana"', self.deploy(status=2).stderr)
        self.deploy(*previous, hosts=self.hosts_file("  - {name: laptop, people: [Ana]}\n"))
        self.assertIn("--calendar", self.finish(self.boot("laptop"), status=2)[0])
        self.finish(self.boot("laptop", "--calendar", at_home), *map(self.boot, ADDRESSES))
        self.assertEqual(self.result()["meetings"], expected["meetings"])
        for name in ("hub/out/schedule.ics", "laptop/out/agendas/Ana.ics"):
            self.assert_revised(self.bundles / name, moved, dropped)
        self.assertEqual(*({title: event.get("location") for title, event in events(folder / "agendas/Ana.ics").items()}
                           for folder in (self.dir / "second", self.bundles / "laptop/out")))


if __name__ == "__main__":
    main()
