"""Ordinary ways to write things down, each of which means the same as the clean way or gets a word of advice."""
import json
import re
import zipfile

import openpyxl
import openpyxl.chart

from harness import launcher, main
from plans import WEEK, PlanCase, row

IDA = [{"name": "Berg, Ida", "email": "ida@example.org"}, {"name": "Olaf Lund", "email": "olaf@example.org"}]


class Spellings(PlanCase):
    def convert(self, status=0, **plan):
        self.instance.write_text(json.dumps({**WEEK, "people": ["Ann", "Bo"], "meetings": [row("Talk", "everyone")], **plan}, ensure_ascii=False))
        done = launcher("convert", "--instance", self.instance, "--output", "-", status=status)
        self.said = done.stderr
        return json.loads(done.stdout) if status == 0 else done.stderr

    def sheet(self, text):
        (self.dir / "sheet.csv").write_text(text)
        return "sheet.csv"

    def test_a_row_of_totals_is_skipped_with_a_notice(self):
        for key, clean, totals in (("rooms", "name,capacity\nAttic,3\nTotal Recall,2\n", "Total,5"), ("people", "name\nAnn\nBo\n", "TOTAL: "),
                                   *(("people", "first name,surname\nAnn,\nBo,\n", text) for text in ("Total: 2,", "Total:,2 people", "Total staff,2")),
                                   ("meetings", "title,length,attendees\nTalk,60,Ann\n", "Sum,60,")):
            expected = self.convert(**{key: self.sheet(clean)})
            self.assertEqual(self.said, "")
            self.assertEqual(self.convert(**{key: self.sheet(clean + totals)}), expected)
            self.assertIn(f"sheet.csv:{clean.count(chr(10)) + 1}: this row looks like a total", self.said)

    def test_a_whole_number_may_have_decimals(self):
        for capacity in ("12.0", '"12,00"'):
            self.assertEqual(self.convert(rooms=self.sheet(f"name,capacity\nAttic,{capacity}\n"))["rooms"][0]["capacity"], 12)
        for capacity in ("12.5", "12.000"):
            self.assertIn("sheet.csv:2", self.convert(2, rooms=self.sheet(f"name,capacity\nAttic,{capacity}\n")))

    def test_attendees_may_be_pasted_from_a_mail_program(self):
        expected = self.convert(people=IDA)
        for pasted in ('"Berg, Ida" <ida@example.org>, Olaf Lund <olaf@example.org>', "Berg, Ida <IDA@example.org>; O. Lund <olaf@example.org>;",
                       "Berg, Ida <ida@example.org>, Olaf Lund", '"Berg, Ida", <olaf@example.org>'):
            self.assertEqual(self.convert(people=IDA, meetings=[{**row("Talk"), "attendees": pasted}]), expected, pasted)
        self.assertIn('unknown person "Una"', self.convert(2, people=IDA, meetings=[row("Talk", "Una <una@example.org>")]))

    def test_first_and_last_name_may_have_a_column_each(self):
        expected = self.convert(people=[{"name": "Ida Berg", "email": "ida@example.org"}, "Cher"])
        for text in ("First Name,Last Name,Email\nIda,Berg,ida@example.org\nCher,,\n", "Surname;E-mail;Given name\nBerg;ida@example.org;Ida\n;;Cher\n"):
            self.assertEqual(self.convert(people=self.sheet(text)), expected)

    def test_a_first_name_gets_a_suggestion(self):
        people = ["Ida Berg", "Olaf Lund", "Olaf Moe"]
        self.assertIn('Did you mean "Ida Berg"?', self.convert(2, people=people, meetings=[row("Talk", "Ida")]))
        self.assertIn('Did you mean one of "Olaf Lund" and "Olaf Moe"?', self.convert(2, people=people, meetings=[row("Talk", "olaf")]))

    def test_hours_may_be_open_at_one_end(self):
        for typed, clean in (("after 6pm", "18:00-24:00"), ("Mon before 11; Tue from 14:30", "Mon 00:00-11:00; Tue 14:30-24:00"),
                             ("from 9 until 12", "09:00-12:00"), ("5.30-7pm", "17:30-19:00"), ("2027-02-02 after 6pm", "2027-02-02 18:00-24:00")):
            self.assertEqual(self.convert(hours=typed)["meetings"], self.convert(hours=clean)["meetings"], typed)

    def test_an_open_end_stops_where_the_plans_hours_do(self):
        for usual, typed, clean in (("Tue 17-20", "until 7pm", "Tue 17-19"), ("Tue 17-20; Wed 9-21", "after 6pm", "Tue 18-20; Wed 18-21"),
                                    ("2027-02-02 17:00-20:00", "after 6pm", "2027-02-02 18:00-20:00"),
                                    ("Tue 17-20", "Fri after 10pm; Tue after 8pm", "Fri 22-24; Tue 20-24"),
                                    ("Mon-Fri 9-17", "after 6pm", "Mon-Fri 18-24")):
            self.assertEqual(*(self.convert(hours=usual, people=[{"name": "Ann", "hours": hours}])["meetings"] for hours in (typed, clean)), typed)
        self.convert(people=[{"name": "Ann", "hours": "before 6pm"}])
        self.assertIn("these hours begin at midnight", self.said)

    def test_hours_that_could_be_the_evening_get_a_notice(self):
        for typed, is_doubtful in (("5.30-7", True), ("after 6", True), ("05:30-07:00", False), ("6-14", False), ("9-12", False)):
            self.convert(people=["Ann", {"name": "Bo", "hours": typed}])
            self.assertEqual(f'plan.yaml:1: "{typed}" is read as early morning' in self.said, is_doubtful, typed)

    def test_a_calendar_whose_events_are_all_free_gets_a_notice(self):
        holiday = "BEGIN:VEVENT\nUID:a\nDTSTART;VALUE=DATE:20270202\nTRANSP:TRANSPARENT\nEND:VEVENT\n"
        for events, is_told in ((holiday, True), (holiday + "BEGIN:VEVENT\nUID:b\nDTSTART:20270203T100000Z\nDURATION:PT1H\nEND:VEVENT\n", False), ("", False)):
            (self.dir / "holidays.ics").write_text(f"BEGIN:VCALENDAR\n{events}END:VCALENDAR\n")
            self.write_plan([row("Talk", "Ann")], [{"name": "Ann", "calendar": "holidays.ics"}])
            self.solve()
            self.assertEqual("holidays.ics: all its events are marked as free" in self.said, is_told)

    def test_workbooks_of_other_programs(self):
        expected = self.convert(meetings=[row("Café 😀", "Ann")])

        def workbook(title, rename=str, has_chart=False):
            book = openpyxl.Workbook()
            for cells in (["title", "length", "attendees"], [title, 60, "Ann"]):
                book.active.append(cells)
            if has_chart:
                book.create_chartsheet(index=0).add_chart(openpyxl.chart.BarChart())
            book.save(self.dir / "sound.xlsx")
            with zipfile.ZipFile(self.dir / "sound.xlsx") as sound, zipfile.ZipFile(self.dir / "edited.xlsx", "w") as edited:
                for member in sound.namelist():
                    edited.writestr(rename(member), sound.read(member).replace(b"_x005F_", b"_"))
            return "edited.xlsx"
        for name, settings in (("escapes", {"title": "Caf_x00E9_ _xD83D__xDE00_"}), ("chart", {"has_chart": True}),
                               ("case", {"rename": lambda member: re.sub("s(haredStrings|heet1)", r"S\1", member)})):
            with self.subTest(name):
                self.assertEqual(self.convert(meetings=workbook(**{"title": "Café 😀", **settings})), expected)


if __name__ == "__main__":
    main()
