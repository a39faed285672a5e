"""What a sync costs a calendar server."""
import json
import subprocess
import time
from datetime import datetime, timedelta, timezone

from deployments import free_port, is_listening
from harness import LAUNCHER, wait_until
from measure import timed
from servers import HOST, StandIn
from story import own_event


def fill(folder, people, events):
    """Straight into Radicale's storage, which is far quicker than through its door."""
    for person in range(people):
        calendar = folder / f"collection-root/p{person}/office"
        calendar.mkdir(parents=True)
        (calendar / ".Radicale.props").write_text('{"tag": "VCALENDAR"}')
        for nth in range(events):
            begins = datetime(2026, 1, 1, 8 + (nth + person) % 8, tzinfo=timezone.utc) + timedelta(days=nth)
            (calendar / f"{nth}.ics").write_text(own_event(f"own{nth}", begins, begins + timedelta(hours=1)))


def syncing(options):
    """Three syncs of calendars of 500 events on a local Radicale, in which nothing changes. Bytes are bodies, uncompressed."""
    scratch, port, people = options.scratch, free_port(), options.calendars
    fill(scratch / "radicale", people, 500)
    command = ["radicale", "--config", "", "--server-hosts", f"{HOST}:{port}", "--auth-type", "none",
               "--storage-filesystem-folder", scratch / "radicale"]
    (scratch / "netrc").write_text("".join(f"machine {HOST} login p{nth} password any\n" for nth in range(people)))
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as server:
        try:
            wait_until(lambda: is_listening(HOST, port), "Radicale to listen")
            front = StandIn(lambda request: request.passed_to(f"http://{HOST}:{port}"))
            (scratch / "live.yaml").write_text(json.dumps({
                "id": "live", "from": "today", "to": "+2 weeks", "zone": "UTC", "strategy": "market",
                "people": [{"name": f"p{nth}", "calendar": f"http://p{nth}@{HOST}:{front.server_port}/p{nth}/office/", "deliver": "caldav"}
                           for nth in range(people)],
                "meetings": [{"title": f"m{nth}", "length": "1h", "attendees": [f"p{nth}", f"p{(nth + 1) % people}"]} for nth in range(people)]}))
            sizes = []
            for _ in range(3):
                front.requests.clear()
                began = time.perf_counter()
                timed(LAUNCHER, "sync", "--instance", scratch / "live.yaml", "--out", scratch / "live", "--netrc", scratch / "netrc")
                sizes.append(sum(len(request.body) + len(request.reply[2]) for request in front.requests))
                print(f"  {people} calendars: {sizes[-1] / 1e6:.2f} MB, {sizes[-1] / sizes[0]:.2%} of the first; "
                      f"{sum(request.command == 'PUT' for request in front.requests)} delivered; {time.perf_counter() - began:.1f} s")
        finally:
            server.terminate()
