"""Notifications, problems and summaries by mail."""
import csv
import shutil

import icalendar

from harness import SHARED, main, needs_shared
from living import LivingCase
from mailboxes import occurrences_in, text_in
from plans import row
from servers import HOST
from story import ORGANIZER


class Bulletins(LivingCase):
    def setUp(self):
        super().setUp()
        self.live_on(None)
        self.mail = f"smtp://{HOST}:{self.mail_server()}"
        self.people = [{"name": name, "email": f"{name.lower()}@example.test"} for name in ("Ann", "Bo", "Cy", "Dee")]

    def mailed(self, *rows, now="2027-02-01 07:00", status=0, **more):
        self.write_live_plan(list(rows), self.people, mail=self.mail, **more)
        self.sync(now, status)
        boxes = self.read_mail()
        self.assertEqual([user for user, messages in boxes.items() if len(messages) > 1], [])
        return {user: messages[0] for user, messages in boxes.items()}

    def test_a_plan_without_the_keys_sends_nothing(self):
        self.assertEqual(self.mailed(row("Talk", "Ann", "Bo"), row("Too long", "Ann", length="12h")), {})

    def test_urgent_covers_two_working_days_and_always_all(self):
        self.people[1]["notify"], self.people[2]["notify"] = "always", "never"
        rows = [row("Later", "Ann", "Bo", "Cy", pinned="2027-02-10 09:00")]
        self.assertEqual(list(self.mailed(*rows, now="2027-02-05 12:00", notify="urgent")), ["bo"])
        rows.append(row("Soon", "Ann", "Bo", "Cy", pinned="2027-02-09 16:00"))
        self.assertEqual(sorted(self.mailed(*rows, now="2027-02-05 12:00", notify="urgent")), ["ann", "bo"])
        self.assertEqual(self.mailed(*rows, now="2027-02-09 12:00", notify="urgent"), {})

    def test_a_mail_says_what_changed_and_why_on_the_readers_clock_and_text_stays_text(self):
        self.people[1].update(zone="America/New_York", hours="Mon-Fri 03:00-11:00")
        talk = row("<b>R&D</b>", "Ann", "Bo", hours=["Mon 15-16", "Tue 15-16"], latest="2027-02-02")
        self.mailed(talk, notify="always")
        self.people[0]["away"] = "2027-02-01"
        message = self.mailed(talk, notify="always")["bo"]
        self.assertEqual(message["Subject"], "Moved: <b>R&D</b>, Tue 2 Feb 2027 09:00")
        self.assertRegex(text_in(message), "from Mon 1 Feb 2027 09:00-10:00 to Tue 2 Feb 2027 09:00-10:00. Why: .*Ann is away")
        page = message.get_body(("html",)).get_content()
        self.assertIn("&lt;b&gt;R&amp;D&lt;/b&gt;", page)
        self.assertNotIn("<b>", page)

    def test_a_series_that_rolls_on_is_no_news(self):
        daily = row("Stand-up", "Ann", "Bo", repeat="daily")
        self.mailed(daily, notify="always")
        self.assertEqual([self.mailed(daily, notify="always", now=f"2027-02-0{day} 07:00") for day in (2, 3)], [{}, {}])

    def test_the_organizer_and_the_owner_hear_once_of_each_problem(self):
        long = row("Too long", "Ann", "Bo", length="12h", owner="Cy")
        for rows, readers in (([long], ["cy", "planner"]), ([long], []), ([], []), ([long], ["cy", "planner"])):
            mail = self.mailed(row("Far", "Dee", earliest="2027-02-10"), *rows, notify="urgent")
            self.assertEqual(sorted(mail), readers)
        self.assertIn('"Too long": it has no place', text_in(mail["cy"]))

    def test_a_skip_that_the_plan_asks_for_is_no_problem_and_a_lost_pin_gets_its_true_reason(self):
        rows = [row("Leads", "Ann", "Bo", repeat="weekly", pinned="2027-02-02 10:00", if_missed="skip"), row("Visit", "Cy", "Dee", pinned="2027-02-02 10:00")]
        self.mailed(*rows, notify="urgent")
        self.people[0]["away"] = self.people[2]["away"] = "2027-02-02"
        mail = self.mailed(*rows, notify="urgent")
        self.assertIn("Why: Ann is away or not working then.", text_in(mail["bo"]))
        self.assertIn("Why: it is fixed to its time, and ", text_in(mail["dee"]))
        self.assertEqual(mail["planner"]["Subject"], "Needs attention: Visit, Tue 2 Feb 2027")

    def test_a_mistake_holds_back_only_what_it_touches(self):
        rows = [row("Talk", "Ann", "Bo"), row("Leads", "leads", repeat="weekly"), row("Chat", "Cy", "Dee")]
        groups = {"leads": ["Ann", "Bo"]}
        self.mailed(*rows, notify="urgent", groups=groups)
        sent = self.sync()["invitations"]
        for nth, (wrong, more) in enumerate((([{**rows[0], "attendees": ["Ann", "Bob"]}, *rows[1:]], {}), ([{**rows[0], "length": "long"}, *rows[1:]], {}),
                                             (rows, {"groups": {"leads": ["Anne", "Bo"]}}))):
            with self.subTest(nth):
                new = row(f"New {nth}", "Ann", "Bo", earliest="2027-02-08")
                for readers in (["planner"], []):
                    self.assertEqual(list(self.mailed(*wrong, new, status=2, notify="urgent", **{"groups": groups, **more})), readers)
                self.assertIn("Held back", self.said)
                invitations = self.sync(status=2)["invitations"]
                self.assertEqual([one for one in invitations if not one["title"].startswith("New")], sent)
                self.assertIn(new["title"], [one["title"] for one in invitations if not one["cancelled"]])
        self.assertEqual(self.mailed(*rows, notify="urgent", groups=groups), {})

    def test_what_stops_a_whole_sync_is_told_too(self):
        self.mailed(row("Talk", "Ann"), notify="urgent")
        for count in (1, 0):
            self.instance.write_text("people: [Ann\n")
            self.sync(status=2)
            self.assertEqual([message["To"].addresses[0].username for message in self.take_mail()], ["planner"] * count)

    def test_a_summary_has_all_times_one_file_and_what_found_no_place(self):
        rows = [row("Talk", "Ann", "Bo"), row("Chat", "Ann", "Cy"), row("Too long", "Ann", length="12h")]
        mail = self.mailed(*rows, deliver="summary")
        self.assertEqual(sorted(mail), ["ann", "bo", "cy"])
        self.assertRegex(text_in(mail["ann"]), '(?s)Talk, with Bo.*No time was found for:\n  "Too long"')
        file, = mail["ann"].iter_attachments()
        self.assertEqual(sorted(title for _, _, title in occurrences_in(icalendar.Calendar.from_ical(file.get_content()))), ["Chat", "Talk"])
        self.assertEqual(self.mailed(*rows, deliver="summary"), {})
        self.assertEqual(sorted(self.mailed(*rows, row("Late", "Bo", "Dee"), deliver="summary")), ["bo", "dee"])

    @needs_shared
    def test_a_parents_evening_sends_one_mail_each_and_a_late_family_moves_nobody(self):
        school = shutil.copytree(SHARED / "faults/school", self.dir / "school")
        self.instance = school / "evening.yaml"
        plan = self.instance.read_text() + f"deliver: summary\nmoves: never\nmail: {self.mail}\norganizer: {ORGANIZER}\n"
        self.instance.write_text(plan)
        first = self.sync()
        people = list(csv.DictReader((school / "people.csv").read_text().splitlines()))
        self.assertEqual(sorted(message["To"].addresses[0].addr_spec for message in self.take_mail()), sorted(one["email"] for one in people))
        self.instance.write_text(plan.replace(".csv", "-late.csv"))
        late = self.sync()
        self.assertEqual({change["change"] for change in late["changes"]}, {"added"})
        added = [one for one in late["invitations"] if one not in first["invitations"]]
        self.assertEqual({message["To"].addresses[0].display_name for message in self.take_mail()}, {name for one in added for name in one["attendees"]})


if __name__ == "__main__":
    main()
