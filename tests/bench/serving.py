"""The standing service, with an organisation's series and four weeks of meetings."""
import contextlib
import datetime
import os
import random
import re
import threading
import time
from pathlib import Path
from statistics import median, quantiles

from browsers import Browsers
from harness import run, write_json
from service import API, MONDAY, Client, Service, person


def colleagues(draw, people, count):
    """Mostly of one team of ten."""
    first = draw.randrange(people // 10) * 10
    return [f"p{nth}" for nth in draw.sample(range(people) if draw.random() < 0.2 else range(first, first + 10), count)]


def some_request(draw, people):
    return {"title": "Talk", "length": draw.choice([30, 45, 60]), "attendees": colleagues(draw, people, draw.choice([2, 2, 3, 4, 6]))}


def organisation(people):
    """Each team of ten has a daily and a weekly meeting, and five weekly pairs. There is one single meeting for each person."""
    draw, meetings = random.Random(1), []
    for first in range(0, people, 10):
        team = [f"p{nth}" for nth in range(first, first + 10)]
        meetings += [{"title": f"Stand-up {first}", "length": 15, "attendees": team, "repeat": "daily"},
                     {"title": f"Team {first}", "length": 60, "attendees": team, "repeat": "weekly"},
                     *({"title": f"Pair {first + nth}", "length": 30, "attendees": team[nth:nth + 2], "repeat": "weekly"} for nth in range(0, 10, 2))]
    for nth in range(people):
        monday = datetime.date(2027, 2, 1) + datetime.timedelta(weeks=nth % 4)
        meetings.append(some_request(draw, people) | {"title": f"Talk {nth}", "earliest": str(monday), "moves": "freely",
                                                      "latest": str(monday + datetime.timedelta(days=4))})
    return {"id": "firm", "from": "today", "to": "+4 weeks", "zone": "UTC", "slot": "15m", "notice": "2h", "quorum": "most", "meetings": meetings,
            "people": [person(f"p{nth}", prefers=f"Mon-Fri {9 + nth % 5}:00-{12 + nth % 5}:00") for nth in range(people)]}


@contextlib.contextmanager
def served(folder, people, **options):
    service = Service(folder)
    service.admin("import", write_json(folder.with_suffix(".yaml"), organisation(people)), "--admin", "p0@example.test", "--now", MONDAY)
    began = time.perf_counter()
    service.start(**options)
    try:
        service.description = None  # Checking each reply would take longer than making it.
        service.client("p0").post("/sync")
        print(f"  {people:,} people: planned from nothing in {time.perf_counter() - began:.1f} s, with at most {megabytes(service, 'VmHWM'):.0f} MB")
        Path(f"/proc/{service.process.pid}/clear_refs").write_text("5")  # The peak counts anew from here.
        yield service
    finally:
        service.stop()


def megabytes(service, kind):
    return int(re.search(kind + r":\s+(\d+)", Path(f"/proc/{service.process.pid}/status").read_text())[1]) / 1024


def milliseconds_to_place(client, request):
    began = time.perf_counter()
    meeting = client.post("/meetings", request, 201)
    assert meeting["state"] == "placed", meeting
    return 1000 * (time.perf_counter() - began)


def loaded(service, path, seconds=5):
    """Requests a second, and the 99th percentile in milliseconds."""
    report = run("wrk", "-t1", "-c64", f"-d{seconds}s", "--latency", "-H", f"Authorization: Bearer {service.tokens['p0']}", service.root + path).stdout
    assert "Non-2xx" not in report and "Socket errors" not in report, report
    slowest, unit = re.search(r"99%\s+([\d.]+)(\w+)", report).groups()
    return float(re.search(r"Requests/sec:\s+(\S+)", report)[1]), float(slowest) * {"us": 0.001, "ms": 1, "s": 1000}[unit]


@contextlib.contextmanager
def tidying(client):
    done = threading.Event()

    def tidy():
        while not done.is_set():
            client.post("/sync", tidy="true")
    thread = threading.Thread(target=tidy)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def serving(options):
    """`launcher serve`: from a request to its placed meeting, and reading one's week under wrk with 64 connections."""
    draw = random.Random(2)
    with served(options.scratch / "small", 100) as small, served(options.scratch / "large", 1000) as large:
        pairs = [[milliseconds_to_place(service.client("p0"), some_request(draw, people)) for service, people in ((small, 100), (large, 1000))]
                 for _ in range(50)]
        few, many = zip(*pairs)
        print(f"  a request, 1,000 people: median {median(many):.0f} ms, {median(many) / median(few):.2f} x that with 100; "
              f"nine in ten within {quantiles(many, n=10)[-1]:.0f} ms")
        week = API + "/schedule?from=2027-02-01&to=2027-02-07"
        (floor, _), (rate, slowest) = loaded(large, "/healthz"), loaded(large, week)
        print(f"  a week: {rate:,.0f} a second, {rate / floor:.2f} of the rate of /healthz; 99th percentile {slowest:.1f} ms")
        with tidying(large.client("p0")):
            rate, slowest = loaded(large, week)
            print(f"  during a tidy: {rate:,.0f} a second, 99th percentile {slowest:.1f} ms; "
                  f"a request {median(milliseconds_to_place(large.client('p0'), some_request(draw, 1000)) for _ in range(20)):.0f} ms")
        print(f"  memory since the first plan: {megabytes(large, 'VmRSS'):.0f} MB, and at most {megabytes(large, 'VmHWM'):.0f} MB")


def pages(options):
    """The pages in Chromium, with 1,000 people: the first view, and asking for a meeting of up to six."""
    draw = random.Random(3)
    with served(options.scratch / "small", 100) as small, served(options.scratch / "large", 1000) as large:
        times = {}
        for service, people in ((small, 100), (large, 1000)):
            with contextlib.closing(Browsers(service.root)) as browsers:
                reader = browsers.reader("p0")
                reader.sign_in(service.admin("sign-in", "p0@example.test").stdout.strip())
                size = reader.bytes_of_first_view()
                requests = [[name for name in colleagues(draw, people, draw.choice([1, 1, 2, 3, 5])) if name != "p0"] or ["p1"] for _ in range(25)]
                times[people] = list(zip(*(pair for names in requests for pair in reader.time_request(names))))
        began = time.perf_counter()
        effects = large.client("p0").post("/people/me/effects", {"away": "2027-02-03"})["items"]
        print(f"  the {len(effects)} effects of a day off: {time.perf_counter() - began:.1f} s, and at most {megabytes(large, 'VmHWM'):.0f} MB")
        print(f"  the first view: {size / 1000:.0f} kB")
        for what, few, many in zip(("from a letter to the matching people", "from choosing one to the best times"), times[100], times[1000]):
            print(f"  {what}: median {median(many):.0f} ms, {median(many) / median(few):.2f} x that with 100; "
                  f"nine in ten of {len(many)} within {quantiles(many, n=10)[-1]:.0f} ms, and all within {max(many):.0f} ms")


def a_year(options):
    """One process serves 1,000 people for a year, by a clock that leaps a week at a time. Each week brings 250 requests, and cancels ten."""
    draw, clock = random.Random(3), options.scratch / "clock"
    clock.write_text("+0d")
    leaping = {"LD_PRELOAD": str(next(Path("/usr/lib").glob("*/faketime/libfaketimeMT.so.1"))), "FAKETIME_TIMESTAMP_FILE": str(clock),
               "FAKETIME_CACHE_DURATION": "1", "FAKETIME_DONT_FAKE_MONOTONIC": "1"}
    with served(options.scratch / "year", 1000, env={**os.environ, **leaping}) as service:
        client = service.client("p0")
        for week in range(1, 53):
            clock.write_text(f"+{7 * week}d")
            time.sleep(2)
            client = Client(service, {"Authorization": "Bearer " + client.post("/me/tokens", {"label": "next"}, 201)["token"]})
            client.post("/sync")
            asked = [client.call("POST", "/meetings", some_request(draw, 1000), 201).json for _ in range(250)]
            for meeting in asked[:10]:
                client.delete(f"/meetings/{meeting['id']}", 200)
            while client.get("/meetings", state="waiting", limit=1)["items"]:
                time.sleep(0.2)
            if week % 4 == 0:
                print(f"  week {week:2}: {megabytes(service, 'VmRSS'):.0f} MB, at most {megabytes(service, 'VmHWM'):.0f} MB; "
                      f"database {(service.data / 'almanac.db').stat().st_size / 2 ** 20:.0f} MB")
