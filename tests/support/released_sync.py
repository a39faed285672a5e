"""The servers behind tests/released/synced. Its ledgers name their CalDAV address, so a proxy listens at just that one."""
import dataclasses

from harness import ROOT
from servers import PASSWORD
from story import StoryCase

FOLDER = ROOT / "tests/released/synced"
PROXY = ("127.0.0.52", 5232)


class ReleasedSyncCase(StoryCase):
    def start_servers(self):
        server = self.radicale(tls=False)
        self.proxy = self.stand_in(lambda request: request.passed_to(server.root), *PROXY)
        self.netrc.write_text("".join(f'machine {PROXY[0]} login {user} password "{PASSWORD}"\n' for user in self.USERS))
        self.keys = self.by_mail(self.mail_server(), "Cy", "Di")
        self.keys["people"] += self.people_on(dataclasses.replace(server, root=self.proxy.root))
        return server

    def write_rows(self, rows):
        self.write_live_plan(rows, **self.keys)
