"""Every view of the pages, with long names, a crowded week and markup in titles. With ALMANAC_SHOTS=FOLDER, it saves screenshots there."""
import os

from browsers import Browsers
from harness import main
from servers import HOST
from service import ServiceCase, begins, person
from story import moment, own_event

MARKUP = '<img src=x onerror="alert(1)"> & <b>bold</b>'
LONG_NAME = "Maximiliane Wolfeschlegelsteinhausenbergerdorff-Featherstonehaugh"
LONG_TITLE = "Quarterly alignment on the cross-functional roadmap for the international subsidiaries and their partners"
CROWD = [f"Colleague{nth}" for nth in range(40)]


class Views(ServiceCase):
    maxDiff = None

    def crowd_the_week(self):
        busy = own_event("own", moment("2027-02-01T12:00Z"), moment("2027-02-01T13:30Z"), "RRULE:FREQ=DAILY;INTERVAL=2\r\n").encode()
        feed = self.stand_in(lambda request: (200, {}, busy) if "good" in request.path else (404, {}, b"")).root
        people = [person("Ann", calendar=feed + "/good.ics", prefers="Tue-Thu 09:00-11:00", avoids="Fri after 14:00", away="2027-02-12"), "Bo",
                  {"name": LONG_NAME, "email": "m" * 50 + "@example.test"}, person("Cy", calendar=feed + "/gone.ics"), person("Di", hours="Sat 9-12"), *CROWD]
        titles = [MARKUP, LONG_TITLE, "اجتماع الفريق", *(f"Talk {nth}" for nth in range(22))]
        meetings = [{"title": title, "length": (60, 90, 30, 15, 45)[nth % 5], "attendees": ["Ann", LONG_NAME], "owner": "Ann", "latest": "2027-02-05"}
                    for nth, title in enumerate(titles)]
        self.start_service(people, meetings, name=f"{LONG_NAME} {MARKUP}", slot="15m", offices=[MARKUP], groups={"Crowd": CROWD},
                           rooms=[{"name": LONG_NAME + " Hall", "capacity": 60}], mail=f"smtp://{HOST}:{self.mail_server()}")
        self.ann.patch("/me", assistants=["Bo"])
        self.root.patch("/people/Ann", role="administrator")
        self.service.client("m" * 50).patch("/me", assistants=["Ann"])

    def test_no_view_is_hard_to_use_or_speaks_jargon(self):
        self.crowd_the_week()
        series = self.root.ask(f"{LONG_TITLE} {MARKUP}", "Ann", "Bo", LONG_NAME, "Crowd", repeat="weekly", rooms="any", notes=f"{MARKUP}\n{'x' * 200}",
                               link="https://call.example.test/" + "y" * 90, owner="Ann", **{"except": {"2027-02-10": "skip"}})["id"]
        self.bo.post(f"/meetings/{series}/move", {"occurrence": begins(self.ann.get(f"/meetings/{series}"))[0], "message": MARKUP, "person": "Bo"})
        stuck = self.ann.ask(MARKUP, "Ann", "Di", LONG_NAME)["id"]
        off_the_grid = self.ann.ask("Too short a window", "Ann", "Bo", length="30m", hours="Tue 10:05-10:40")["id"]
        link = self.service.admin("sign-in", "ann@example.test").stdout.strip()
        browsers = Browsers(self.service.root)
        self.addCleanup(browsers.close)
        ann, problems = browsers.reader("ann"), []

        def audit(**views):
            for name, view in views.items():
                address, *presses = view.split("|")
                problems.extend(ann.audit(name, address, presses, os.environ.get("ALMANAC_SHOTS")))
        audit(front="/", link=link, spent_link="/sign-in/used")
        ann.sign_in(link)
        audit(week="/", far_week="/?week=2028-01-03", day_off="/|Day off", new="/new", find="/find", meeting=f"/meeting/{series}",
              edit=f"/meeting/{series}/edit", move=f"/meeting/{series}|Move", cancel=f"/meeting/{series}|Cancel series",
              no_place=f"/meeting/{stuck}", off_the_grid=f"/meeting/{off_the_grid}",
              unknown="/meeting/unknown", person="/admin/people?id=Cy", room=f"/admin/rooms?id={LONG_NAME} Hall",
              **{f"my_{part}": f"/my/{part}" for part in ("hours", "days", "away", "calendars", "assistant", "account")},
              **{f"admin_{part}": f"/admin/{part}" for part in ("overview", "people", "groups", "rooms", "offices", "mail", "organisation", "activity")})
        self.assertEqual(problems, [])
        self.assertLess(ann.bytes_of_first_view(), 250_000)

    def test_the_set_up_page_and_the_demo(self):
        empty, demo = self.new_service().start(), self.new_service("demo").start(is_a_demo=True)
        browsers = [Browsers(service.root) for service in (empty, demo)]
        for one in browsers:
            self.addCleanup(one.close)
        founder, visitor = (one.reader("visitor") for one in browsers)
        shots = os.environ.get("ALMANAC_SHOTS")
        self.assertEqual(founder.audit("set_up", "/set-up/" + empty.log.split("/set-up/")[1].split()[0], [], shots) + visitor.audit("demo", "/", [], shots), [])
        visitor.be_in_the_demo("Lena Hofer")
        visitor.wait_to_see("Calibration training")


if __name__ == "__main__":
    main()
