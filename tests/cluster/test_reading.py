"""Files as people really have them: workbooks, lists of people, several calendars, old code pages, and files that are far too large."""
import csv
import json
import resource
import struct
import zipfile
from datetime import date, datetime, time, timedelta

import openpyxl
import xlsxwriter

from harness import launcher, main, schedule
from plans import WEEK, PlanCase, row

TYPED = {"People": [["Name", "E-mail", "Time zone", "Hours"], ["Zoë", "zoe@example.org", "Asia/Kolkata", "Mon-Fri 11-19"], ["Bo"]],
         "Rooms": [["Room", "Seats"], ["Attic", 4]],
         "Meetings": [["Our week"], [], ["Title", "Duration", "Attendees", "Earliest", "Pinned", "Room", "Id"],
                      ["Q&A <1> _x0041_", time(1, 30), "Zoë\nBo", date(2027, 2, 2), None, "Attic", 7],
                      ["Review", 45, "zoe@example.org", None, datetime(2027, 2, 3, 10, 30)], [],
                      [2027, timedelta(hours=26), "Bo"]]}
SAME = {"people": [{"name": "Zoë", "email": "zoe@example.org", "zone": "Asia/Kolkata", "hours": "Mon-Fri 11-19"}, "Bo"],
        "rooms": [{"name": "Attic", "capacity": 4}],
        "meetings": [row("Q&A <1> _x0041_", "Zoë", "Bo", length="90", earliest="2027-02-02", rooms="Attic", id="7"),
                     row("Review", "Zoë", length="45m", pinned="2027-02-03 10:30"), row("2027", "Bo", length="26h")]}


def with_openpyxl(path, sheets, **settings):
    book = openpyxl.Workbook(**settings)
    book.active.append(["Read me first"])
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for cells in rows:
            sheet.append([cell.replace("_x", "_x005F_x") if isinstance(cell, str) else cell for cell in cells])
    book.save(path)


def with_xlsxwriter(path, sheets, **settings):
    with xlsxwriter.Workbook(path, settings) as book:
        codes = {time: 20, date: 14, datetime: 'dd.mm.yyyy\\ hh:mm', timedelta: "[h]:mm", int: '[Red]0 "days or min"'}
        formats = {kind: book.add_format({"num_format": code}) for kind, code in codes.items()}
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name.upper())
            for y, cells in enumerate(rows):
                for x, cell in enumerate(cells):
                    if cell == "Review":
                        sheet.write_rich_string(y + 1, x + 1, "Re", book.add_format({"bold": True}), "view")
                    else:
                        sheet.write(y + 1, x + 1, cell, formats.get(type(cell)))


def event_on(day):
    return f"BEGIN:VCALENDAR\nBEGIN:VEVENT\nUID:one\nSEQUENCE:{day}\nDTSTART;VALUE=DATE:202702{day:02}\nEND:VEVENT\nEND:VCALENDAR\n"


class Reading(PlanCase):
    def convert(self, status=0, **plan):
        self.instance.write_text(json.dumps({**WEEK, "people": ["Ann", "Bo"], **plan}))
        done = launcher("convert", "--instance", self.instance, "--output", "-", status=status)
        self.said = done.stderr
        return json.loads(done.stdout) if status == 0 else done.stderr

    def test_yaml_csv_and_workbooks_of_two_programs_give_one_instance(self):
        expected = self.convert(**SAME)
        for name, rows in TYPED.items():
            with open(self.dir / f"{name}.csv", "w", newline="", encoding="utf-8") as file:
                csv.writer(file).writerows([["26h" if isinstance(cell, timedelta) else cell for cell in cells] for cells in rows])
        self.assertEqual(self.convert(**{name.lower(): f"{name}.csv" for name in TYPED}), expected)
        for write, settings in [(with_openpyxl, {}), (with_openpyxl, {"iso_dates": True}), (with_xlsxwriter, {}), (with_xlsxwriter, {"date_1904": True}),
                                (with_xlsxwriter, {"constant_memory": True})]:
            write(self.dir / "team.xlsx", TYPED, **settings)
            self.assertEqual(self.convert(people="team.xlsx", rooms="team.xlsx", meetings="team.xlsx"), expected, (write, settings))

    def test_the_first_sheet_merged_cells_and_formulas(self):
        with xlsxwriter.Workbook(self.dir / "m.xlsx") as book:
            sheet = book.add_worksheet("Tabelle1")
            for y, cells in enumerate([["title", "length", "attendees", "location"], ["A", None, "Ann"], ["B", 30, "Bo"]]):
                sheet.write_row(y, 0, cells)
            sheet.write_formula("B2", "=2*B3", None, 60)
            sheet.merge_range("D2:D3", "Lab")
        self.assertEqual([(entry["minutes"], entry["location"]) for entry in self.convert(meetings="m.xlsx")["meetings"]], [(60, "Lab"), (30, "Lab")])
        with_openpyxl(self.dir / "m.xlsx", {"Meetings": [["title", "length", "attendees", "optional"], ["A", 30, "Ann", "=C2"]]})
        self.assertRegex(self.convert(2, meetings="m.xlsx"), r'm.xlsx\[Meetings\]:2: the formula under "optional"')

    def test_a_list_a_folder_and_an_archive_of_calendars(self):
        (self.dir / "cal/work").mkdir(parents=True)
        for name, day in [("cal/a.ics", 1), ("cal/work/b.ICS", 2), ("c.ics", 3)]:
            (self.dir / name).write_text(event_on(day))
        with zipfile.ZipFile(self.dir / "google.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("ann@example.org.ics", event_on(4))
            archive.writestr("__MACOSX/._ann@example.org.ics", b"\0\5\26\7")
        self.write_plan([row("A", "Ann")], people=[{"name": "Ann", "calendar": ["cal", "c.ics", "google.zip"]}])
        self.assertEqual(self.solve()["meetings"][0]["begins"][:10], "2027-02-05")
        self.assertEqual(launcher("busy", "cal", "c.ics", "google.zip", "--from", "2027-02-01", "--to", "2027-02-08", cwd=self.dir).stdout,
                         "2027-02-01T00:00:00Z/2027-02-05T00:00:00Z\n")
        (self.dir / "empty").mkdir()
        self.assertIn("empty: there is no .ics file", self.convert(2, people=[{"name": "Ann", "calendar": "empty"}], meetings=[row("A", "Ann")]))

    def test_a_title_in_a_code_page_is_right_or_refused_and_encoding_settles_it(self):
        for title, encoding, is_clear in [("项目周会", "gbk", True), ("会议", "gbk", False), ("주간 회의", "cp949", False), ("定例会議", "cp932", False),
                                          ("專案會議", "big5", False), ("Планёрка отдела", "cp1251", True), ("Größe ändern", "cp1252", True),
                                          ("予算会議", "cp932", False), ("Réunion équipe", "mac_roman", True),
                                          ("Réunion d’équipe", "cp1252", True), ("Überprüfung – März", "cp1252", True), ("Reunião de ações", "cp1252", True),
                                          ("주간 회의와 다음 분기 계획 검토", "cp949", True)]:
            (self.dir / "m.csv").write_bytes(f"title,length,attendees\n{title},60,Ann\n".encode(encoding))
            self.assertEqual(self.convert(meetings="m.csv", encoding=encoding)["meetings"][0]["title"], title)
            self.assertEqual(self.said, "")
            self.instance.write_text(json.dumps({**WEEK, "people": ["Ann"], "meetings": "m.csv"}))
            done = launcher("convert", "--instance", self.instance, "--output", "-", status=0 if is_clear else None)
            self.assertIn(*((title, done.stdout) if done.returncode == 0 else ("encoding:", done.stderr)))
        self.instance.write_bytes("encoding: cp949\nfrom: 2027-02-01\nto: 2027-02-01\nzone: UTC\npeople: [Ann]\n"
                                  "meetings: [{title: 회의, length: 1h, attendees: Ann}]".encode("cp949"))
        self.assertEqual(schedule(self.instance, "--in-process")["meetings"][0]["id"], "회의")

    def test_the_grid_fits_the_hours_and_a_replan_keeps_it(self):
        rows = [row(title, "Ann", length="45m") for title in "AB"]
        self.write_plan(rows, slot="45m", hours="Mon 16:00-17:30")
        first = sorted(entry["begins"] for entry in self.solve()["meetings"])
        self.assertEqual(first, ["2027-02-01T15:00:00Z", "2027-02-01T15:45:00Z"])
        self.write_plan(rows, slot="45m", hours="Mon 15:00-18:00")
        self.assertEqual(sorted(entry["begins"] for entry in self.replan()["meetings"]), first)
        self.write_plan(rows[:1], slot="45m", hours="Mon 13:10-13:55")
        self.assertEqual(self.replan()["meetings"][0]["begins"], "2027-02-01T12:10:00Z")

    def test_a_location_that_is_a_room_gets_one_notice(self):
        self.convert(rooms=[{"name": "Attic", "capacity": 3}], meetings=[row("X", "Ann", location="Attic"), row("Y", "Bo", location="attic")])
        self.assertEqual(self.said.count("`rooms: Attic`"), 1)

    def test_reasons_name_people_hours_and_the_nearest_miss(self):
        (self.dir / "busy.ics").write_text(event_on(1))
        people = [{"name": "Ana", "zone": "America/Los_Angeles"}, "Bo", {"name": "Cy", "hours": "Mon-Fri 0-24"}, {"name": "Di", "hours": "Mon-Fri 16:30-20"},
                  {"name": "Ev", "zone": "Asia/Kolkata", "hours": "Mon-Fri 14-15"}, {"name": "Flo", "hours": "Mon 9-10", "calendar": "busy.ics"}]
        rows = [row("Call", "Ana", "Cy", "Bo"), row("Short", "Bo", "Di"), row("Grid", "Bo", "Ev"), row("Busy", "Bo", "Flo"),
                row("Big", "Bo", "Cy", rooms="Booth"),
                row("First", "Bo", pinned="2027-02-01 09:00"), row("Second", "Bo", latest="2027-02-01 10:00")]
        self.write_plan(rows, people, slot="1h", rooms=[{"name": "Booth", "capacity": 1}])
        reasons = {entry["id"]: entry.get("reason") for entry in self.solve()["meetings"]}
        self.assertEqual(reasons["Call"], "Ana works 09:00-17:00 in Los Angeles and Bo in Berlin; they miss by an hour")
        for title, words in [("Short", "Di 16:30-20:00; they share at most 30 minutes"), ("Grid", "finer `slot`, such as 30m"), ("Busy", "Flo is never free"),
                             ("Big", "the largest, Booth, holds 1"), ("Second", 'Mon 1 Feb 2027 09:00, when "First" has Bo')]:
            self.assertIn(words, reasons[title])
        self.write_plan([row("Call", "Ana", "Bo")], people, comfort="off")
        self.solve()
        explained = launcher("explain", self.out, "Call").stdout
        self.assertIn("16:00 works if Ana makes time", explained)
        self.assertNotIn("without", explained)

    def test_the_limit_on_attendances_is_as_stated(self):
        crowd = [f"p{i}" for i in range(10_000)]
        self.assertEqual(len(self.convert(people=crowd, to="2028-01-30", meetings=[row("A", "p1", "p2")])["people"]), 10_000)
        self.assertIn("10,000 attendances times 17,472 slots is 174,720,000", self.convert(2, people=crowd, to="2028-01-30", meetings=[row("A", *crowd)]))

    def test_hostile_and_oversized_files_are_refused_within_a_gigabyte(self):
        def refusal(*arguments):
            def cap():
                resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
            return launcher(*arguments, status=2, cwd=self.dir, preexec_fn=cap).stderr

        def repack(name, part, content):
            with zipfile.ZipFile(self.dir / "sound.xlsx") as sound, zipfile.ZipFile(self.dir / name, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
                for member in sound.namelist():
                    archive.writestr(member, content if member.endswith(part) else sound.read(member))

        with_xlsxwriter(self.dir / "sound.xlsx", {"Meetings": [["x" * 30_000]]})
        repack("bomb.xlsx", "sheet1.xml", b" " * (300 << 20))
        lying = bytearray((self.dir / "bomb.xlsx").read_bytes())
        (self.dir / "liar.xlsx").write_bytes(lying.replace(struct.pack("<I", 300 << 20), struct.pack("<I", 1000)))
        repack("entities.xlsx", "sheet1.xml", '<!DOCTYPE a [<!ENTITY b "bb"><!ENTITY c "&b;&b;">]><a>&c;</a>')
        repack("echo.xlsx", "sheet1.xml", "<a>" + '<row><c t="s"><v>0</v></c></row>' * 100_000 + "</a>")
        (self.dir / "wide.csv").write_text("title,length,attendees\n" + "a," * (7 << 20))
        for name, cause in [("bomb.xlsx", "unpacks to more than"), ("liar.xlsx", "larger than it says"), ("entities.xlsx", "DOCTYPE"),
                            ("echo.xlsx", "bytes of text"), ("wide.csv", "1,000,000 cells")]:
            self.write_plan(name)
            self.assertRegex(refusal("convert", "--instance", self.instance, "--output", "-"), f"{name}.*{cause}")
        (self.dir / "crowd.ics").write_text("BEGIN:VCALENDAR\n" + "BEGIN:VEVENT\nEND:VEVENT\n" * 2_000_000)
        for name, cause in [("bomb.xlsx", "unpacks to more than"), ("crowd.ics", "1,000,000 events")]:
            self.assertIn(cause, refusal("busy", name, "--from", "2027-02-01", "--to", "2027-02-02"))
        self.write_plan([row("A", "Ann")])
        for text, cause in [("[" + "a," * (8_000_000) + "]", "1,000,000 values"), ("- a\n" * 4_000_000, "1,000,000 values"), (",\n", "stray comma")]:
            (self.dir / "big.yaml").write_text(text)
            self.assertIn(cause, refusal("--instance", "big.yaml"))
            self.assertIn(cause, refusal("deploy", "--instance", self.instance, "--hosts", "big.yaml", "--out", "bundles"))


if __name__ == "__main__":
    main()
