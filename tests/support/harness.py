"""What the tests and benchmarks that drive the real programs share."""
import json
import os
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("ALMANAC_BUILD", ROOT / "build"))
BIN = BUILD / "bin"
LAUNCHER = BIN / "launcher"
SHARED = ROOT.parent / "shared"

# No test depends on today's date.
os.environ["ALMANAC_NOW"] = "2027-01-04T09:00Z"

needs_shared = unittest.skipUnless(SHARED.is_dir(), f"the reference data is not at {SHARED}")


def seeds(count):
    """Those of a property test. $ALMANAC_SEEDS gives another count, and $ALMANAC_SEED replays one."""
    return [int(os.environ["ALMANAC_SEED"])] if "ALMANAC_SEED" in os.environ else range(int(os.environ.get("ALMANAC_SEEDS", count)))


def run(*command, status=0, **options):
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, timeout=600, **options)
    if status is not None and done.returncode != status:
        raise AssertionError(f"{command} exited with {done.returncode}, not {status}:\n{done.stdout}\n{done.stderr}")
    return done


def launcher(*arguments, **options):
    return run(LAUNCHER, *arguments, **options)


def schedule(instance, *flags):
    return json.loads(launcher("--instance", instance, "--json", *flags).stdout)


def generate(path, people, meetings, *flags):
    launcher("generate", "--people", people, "--meetings", meetings, "--output", path, *flags)
    return path


def read_json(path):
    return json.loads(Path(path).read_text(encoding="utf-8"))


def write_json(path, value):
    Path(path).write_text(json.dumps(value), encoding="utf-8")
    return path


def children(pid):
    """Process id to command line, for the children that have started their program."""
    try:
        pids = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except FileNotFoundError:
        pids = [entry.name for entry in Path("/proc").glob("[0-9]*") if _status(entry.name)[1:2] == [str(pid)]]
    found = {int(child): _read(f"/proc/{child}/cmdline").split("\0") for child in pids}
    return {child: words for child, words in found.items() if "--config" in words}


def is_running(pid):
    return _status(pid)[:1] not in ([], ["Z"])


def _status(pid):
    return _read(f"/proc/{pid}/stat").rpartition(")")[2].split()


def _read(path):
    try:
        return Path(path).read_text(errors="replace")
    except OSError:
        return ""


def wait_until(condition, what, seconds=120):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what}")
        time.sleep(0.01)
    return value


class Case(unittest.TestCase):
    """Gives each test a scratch directory, and ends the processes that it started."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="almanac-test-")
        self.addCleanup(scratch.cleanup)
        self.dir = Path(scratch.name)

    def start(self, *command, **options):
        process = subprocess.Popen([str(word) for word in command], text=True,
                                   **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options})
        self.enterContext(process)
        self.addCleanup(process.kill)
        return process

    def office(self, people=8, meetings=12, *flags):
        return generate(self.dir / f"office-{people}-{meetings}.json", people, meetings, *flags)


def main():
    result = unittest.main(exit=False, verbosity=2).result
    if not result.wasSuccessful():
        sys.exit(1)
    sys.exit(77 if len(result.skipped) >= result.testsRun else 0)
