"""The story of a synced team, against the servers that take longer to install."""
from harness import launcher, main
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


if __name__ == "__main__":
    main()
