"""People drag and delete meetings in their own calendars."""
import datetime

from harness import launcher, main, read_json
from living import LivingCase, set_times
from mailboxes import text_in
from plans import row
from servers import HOST
from story import moment

HOUR = datetime.timedelta(hours=1)
TALK = row("Talk", "Ann", "Bo", hours="Tue 9-12", latest="2027-02-05")


class Edits:
    """Needs `again()`, which plans and delivers."""
    USERS = ("ann", "bo", "cy", "dee")

    def begin(self, *rows, **more):
        self.live_on(self.radicale(tls=False))
        self.keys = {"quorum": "most", "follow_edits": True, "notify": "always", "mail": f"smtp://{HOST}:{self.mail_server()}", "comfort": "off", **more}
        self.write_live_plan(list(rows), self.people_on(self.server), **self.keys)
        self.again()
        self.read_mail()

    def mail_after_a_run(self, **options):
        self.again(**options)
        return {user: "".join(map(text_in, messages)) for user, messages in self.read_mail().items()}

    def starts(self, title):
        return {user: [one.begins for one in self.entries(user) if one.title == title] for user in self.USERS}

    def assert_settled(self):
        before = [self.entries(user) for user in self.USERS]
        self.assertEqual(self.mail_after_a_run(), {})
        self.assertEqual([self.entries(user) for user in self.USERS], before)

    def test_one_of_two_drags_it_for_both_until_it_clashes(self):
        self.begin(TALK)
        talk, wanted = self.entry("ann", "Talk"), moment("2027-02-02T10:00Z")
        self.assertNotEqual(talk.begins, wanted)
        self.drag("ann", talk, wanted)
        self.assertRegex(self.mail_after_a_run()["bo"], 'Moved: "Talk", from .* to Tue 2 Feb 2027 11:00-12:00')
        self.assertEqual(self.starts("Talk"), {"ann": [wanted], "bo": [wanted], "cy": [], "dee": []})
        self.assert_settled()
        self.be_busy("bo", wanted, wanted + HOUR)
        self.again()
        self.assertLess(self.entry("ann", "Talk").begins, wanted)

    def test_the_owner_drags_one_occurrence_and_nobody_else_may(self):
        self.begin(row("Leads", "Ann", "Bo", "Cy", repeat="weekly", pinned="2027-02-02 10:00", owner="Ann"))
        before = self.starts("Leads")
        self.drag("bo", self.entry("bo", "Leads"), moment("2027-02-03T09:00Z"))
        mail = self.mail_after_a_run()
        self.assertEqual((list(mail), self.starts("Leads")), (["bo"], before))
        self.assertIn("only its owner, Ann, can move it", mail["bo"])
        self.assert_settled()
        self.drag("ann", self.entry("ann", "Leads"), moment("2027-02-03T09:00Z"))
        self.again()
        self.assertEqual(self.starts("Leads"), {**dict.fromkeys(self.USERS, [moment("2027-02-03T09:00Z"), before["ann"][1]]), "dee": []})

    def test_a_whole_series_that_is_dragged_is_put_back_and_one_that_is_deleted_is_reported(self):
        self.begin(row("Stand-up", "everyone", repeat="daily", pinned="2027-02-01 10:00", owner="Ann"))
        before, first = self.starts("Stand-up"), self.entry("ann", "Stand-up")
        self.edit_own_copy(self.server.calendar("ann"), first.uid, lambda event: set_times(event, *(event.decoded(key) + HOUR for key in ("dtstart", "dtend"))))
        mail = self.mail_after_a_run()
        self.assertEqual((list(mail), self.starts("Stand-up"), mail["ann"].count("a whole series can be moved only in the plan")), (["ann"], before, 1))
        calendar = self.server.calendar("dee")
        calendar.client.delete(str(self.stored(calendar)[first.uid][0]))
        mail = self.mail_after_a_run()
        self.assertEqual(self.starts("Stand-up"), {**before, "dee": []})
        self.assertIn("Dee has deleted the whole series", mail["ann"])
        self.assert_settled()

    def test_a_guest_who_deletes_a_series_is_left_out_for_good(self):
        self.begin(row("Leads", "Ann", optional=["Bo"], repeat="weekly"))
        calendar = self.server.calendar("bo")
        calendar.client.delete(str(self.stored(calendar)[self.entry("bo", "Leads").uid][0]))
        for now in ("2027-02-01 07:00", "2027-02-08 07:00"):
            self.again(now=now)
            self.assertEqual(self.entries("bo"), [])

    def test_a_drag_onto_someones_other_meeting_is_put_back(self):
        self.begin(TALK, row("Solo", "Bo", pinned="2027-02-02 11:00"))
        before = self.starts("Talk")
        self.drag("ann", self.entry("ann", "Talk"), moment("2027-02-02T10:00Z"))
        mail = self.mail_after_a_run()
        self.assertEqual((list(mail), self.starts("Talk")), (["ann"], before))
        self.assertIn("you moved it, but it has been put back", mail["ann"])
        self.assertNotIn("Solo", mail["ann"])
        self.assert_settled()

    def test_a_deletion_is_a_decline(self):
        self.begin(TALK, row("All", "everyone", hours="Wed"))
        talk, others = self.entry("bo", "Talk"), {**self.starts("All"), "dee": []}
        self.delete("bo", talk)
        self.delete("dee", self.entry("dee", "All"))
        mail = self.mail_after_a_run()
        self.assertEqual(self.starts("All"), others)
        self.assertEqual(self.starts("Talk")["bo"], self.starts("Talk")["ann"])
        self.assertNotEqual(self.entry("bo", "Talk").begins, talk.begins)
        self.assertEqual(sorted(mail), ["ann", "bo", "dee"])
        self.assertIn('Without you: "All"', mail["dee"])
        self.assert_settled()

    def test_a_pinned_meeting_is_not_cancelled_for_a_deletion(self):
        self.begin(row("Visit", "Ann", "Bo", pinned="2027-02-02 10:00", owner="Ann"))
        before = self.starts("Visit")
        self.delete("bo", self.entry("bo", "Visit"))
        mail = self.mail_after_a_run()
        self.assertEqual(self.starts("Visit"), before)
        self.assertIn("Bo deleted it, and may not come", mail["planner"])
        self.assertIn("Bo deleted it, and may not come", mail["ann"])
        self.assertIn("it has been put back", mail["bo"])

    def test_a_calendar_that_has_lost_most_meetings_gets_them_again(self):
        self.begin(*(row(f"Talk {number}", "Ann", "Bo") for number in range(4)))
        before = self.entries("bo")
        for entry in before[:3]:
            self.delete("bo", entry)
        mail = self.mail_after_a_run()
        self.assertEqual((list(mail), self.entries("bo"), self.entries("ann")), (["bo"], before, before))
        self.assertIn("looks like an accident", mail["bo"])
        self.assert_settled()

    def test_a_calendar_that_cannot_be_read_holds_back_only_its_own_meetings(self):
        self.begin(row("Held", "Ann", "Cy"), row("Other", "Ann", "Bo"))
        held, other = self.entry("ann", "Held"), self.entry("ann", "Other")
        for entry in (held, other):
            self.be_busy("ann", entry.begins, entry.ends)
        passwords = self.netrc.read_text()
        self.netrc.write_text(passwords.replace("login cy password", "login cy password wrong login nobody password"))
        self.assertRegex(self.mail_after_a_run(fails=True)["planner"], "calendar of Cy could not be read")
        self.assertEqual(self.entry("ann", "Held"), held)
        self.assertNotEqual(self.entry("ann", "Other"), other)
        self.assertEqual(self.mail_after_a_run(fails=True), {})
        self.netrc.write_text(passwords)
        self.again()
        self.assertNotEqual(self.entry("cy", "Held"), held)


class BySync(Edits, LivingCase):
    def again(self, fails=False, now="2027-02-01 07:00"):
        self.sync(now, status=1 if fails else 0)

    def test_without_the_key_a_copy_is_reported_and_nothing_is_booked_over_it(self):
        self.begin(TALK, follow_edits=False)
        talk, wanted = self.entry("ann", "Talk"), moment("2027-02-02T10:00Z")
        self.drag("ann", talk, wanted)
        rows = [TALK, row("Chat", "Ann", hours="Tue 11-13", latest="2027-02-05")]
        self.write_live_plan(rows, self.people_on(self.server), **self.keys)
        self.assertIn("shows it at another time", self.mail_after_a_run()["planner"])
        self.assertIn("add `follow_edits: true`", self.said)
        self.assertEqual((self.entry("bo", "Talk"), self.entry("ann", "Chat").begins), (talk, wanted + HOUR))
        self.write_live_plan(rows, self.people_on(self.server), **{**self.keys, "follow_edits": True})
        self.again()
        self.assertEqual(self.entry("ann", "Talk"), talk)

    def test_tidying_leaves_a_dragged_meeting_alone_and_the_reasons_name_who_dragged_it(self):
        self.begin({**TALK, "hours": "Mon-Fri", "latest": "2027-02-12"}, moves="freely")
        wanted = moment("2027-02-12T11:30Z")
        self.drag("ann", self.entry("ann", "Talk"), wanted)
        mail = self.mail_after_a_run()
        self.assertIn("Why: Ann moved it in their calendar", mail["bo"])
        self.assertIn("Why: you moved it in your calendar", mail["ann"])
        self.assertIn("Ann moved it in their calendar", launcher("explain", self.out, "Talk").stdout)
        self.network += ["--tidy"]
        self.again()
        self.assertEqual(moment(read_json(self.out / "schedule.json")["meetings"][0]["begins"]), wanted)


class OnHosts(Edits, LivingCase):
    FLAGS = []

    def again(self, fails=False, now="2027-02-01 07:00"):
        if not self.bundles.exists():
            self.deploy("--now", now, *self.FLAGS, hosts=self.hosts_file(east="people: [Ann, Dee]", west="people: [Bo, Cy]"))
        hub, east, west = (self.boot(host, "--now", now, *self.network) for host in ("hub", "east", "west"))
        self.finish(hub, east)
        self.finish(west, status=1 if fails else 0)
        for host in ("east", "west"):
            launcher("publish", self.bundles / host / "out", *self.network)


class Sealed(OnHosts):
    FLAGS = ["--sealed"]


if __name__ == "__main__":
    main()
