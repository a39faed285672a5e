"""How the folder `synced` was made, with $ALMANAC_BUILD naming a build of release d972443, and tests/support on $PYTHONPATH.

It stands for what users have stored, so never make it again with a later version.
"""
import shutil

from harness import main
from plans import row
from released_sync import FOLDER, ReleasedSyncCase


class Make(ReleasedSyncCase):
    def test_make(self):
        server = self.start_servers()
        rows = [row("Stand-up", "Ann", "Cy", repeat="daily", length="15m"), row("Leads", "Bo", "Cy", repeat="weekly"),
                row("Budget", "Ann", "Bo", "Cy", "Di", id="budget", earliest="2027-02-08"), row("Dropped", "Ann", "Cy", earliest="2027-02-08")]
        self.write_rows(rows)
        self.sync("2027-01-29 07:00")
        rows[2]["attendees"].remove("Di")
        self.write_rows([*rows[:3], row("Visit", "Cy", length="3h", pinned="2027-02-03 09:00")])
        self.sync()
        shutil.copytree(self.out, FOLDER / "results", ignore=shutil.ignore_patterns("report.html", ".almanac-cache"))
        shutil.copy(self.instance, FOLDER)
        for user in self.USERS:
            (FOLDER / user).mkdir()
            for url, content in self.stored(server.calendar(user)).values():
                (FOLDER / user / str(url).rpartition("/")[2]).write_bytes(content.to_ical())


if __name__ == "__main__":
    main()
