"""People at the service's pages, each in a real Chromium of their own. tests/web/pages has their jobs."""
import json
import re
import subprocess

from harness import ROOT


class Browsers:
    def __init__(self, site):
        self.driver = subprocess.Popen(["node", ROOT / "tests/web/pages/driver.mjs", site], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)

    def close(self):
        self.driver.communicate(timeout=60)

    def reader(self, name, **options):
        """The options are those of a Playwright context. By default they are in Vienna, with British formats."""
        reader = Reader(self.driver, name)
        reader.open_browser(options)
        return reader


class Reader:
    """`reader.ask_for_meeting(...)` does the job `askForMeeting`. It fails if the page logs an error or asks another host."""

    def __init__(self, driver, name):
        self.driver, self.name = driver, name

    def __getattr__(self, job):
        def do(*args):
            name = re.sub(r"_(\w)", lambda found: found[1].upper(), job)
            print(json.dumps({"reader": self.name, "job": name, "args": args}, default=str), file=self.driver.stdin, flush=True)
            answer = json.loads(self.driver.stdout.readline())
            assert "error" not in answer, f"{self.name}, {job}: {answer['error']}"
            return answer["result"]
        return do
