"""The story of a synced team, against the servers that take longer to install."""
from harness import launcher, main
from plans import row
from story import StoryCase


class OtherServers(StoryCase):
    def assert_is_discovered(self, server):
        self.assertIn("2027-02-01T08:00:00Z/", launcher("busy", server.address("ann", "/"), "--from", "2027-02-01", "--to", "2027-02-02", *self.network).stdout)

    def test_xandikos(self):
        server = self.xandikos()
        self.tell_the_story(server)
        self.assert_is_discovered(server)

    def test_cyrus_which_sends_no_mail_of_its_own(self):
        server = self.cyrus(self.mail_server())
        self.tell_the_story(server)
        self.assert_is_discovered(server)
        self.assertEqual(self.take_mail(), [])

    def test_cyrus_takes_a_new_organizer(self):
        server = self.cyrus(self.mail_server())
        found = []
        for address in ("old@example.test", "new@example.test"):
            self.write_live_plan([row("Budget", "Ann", "Bo")], self.people_on(server), organizer={"name": "Planner", "email": address})
            self.sync()
            (_, content), = self.stored(server.calendar("bo")).values()
            found += [(str(event["organizer"]), event["sequence"]) for event in content.walk("VEVENT")]
        self.assertEqual(found, [("mailto:old@example.test", 0), ("mailto:new@example.test", 1)])
        self.assertEqual(self.take_mail(), [])


if __name__ == "__main__":
    main()
