"""A company of 30 lives through three weeks, with a sync every morning. Set $ALMANAC_MAIL to a folder to read their mail, and what each sync printed."""
import datetime
import json
import os
import re
from pathlib import Path

from harness import SHARED
from living import LivingCase
from mailboxes import text_in
from story import meetings_of, moment

COMPANY = SHARED / "weeks/company.yaml"
KEYS = "quorum: most\nfollow_edits: true\nnotify: urgent\n"
DAY = datetime.timedelta(days=1)


class ThreeWeeks(LivingCase):
    """Whatever people ask for is written into the plan. A subclass may take it elsewhere."""

    def setUp(self):
        self.text = COMPANY.read_text()
        self.USERS = [*re.findall(r"http://(\w+)@", self.text), "zoe"]
        super().setUp()
        self.live_on(self.radicale(tls=False))
        self.text = KEYS + self.text.replace("127.0.0.1:5232", self.server.root.removeprefix("http://")).replace("/work/", "/office/")
        self.text = self.text.replace(":2525", f":{self.mail_server()}")
        self.rewrite("repeat: monthly", "repeat: monthly, earliest: 2027-03-15")  # So that there is still one to decline.
        self.now, self.views, self.standing_times, self.gone = moment("2027-03-06T05:00Z"), {}, None, set()

    def rewrite(self, old, new):
        self.assertIn(old, self.text)
        self.text = self.text.replace(old, new)

    def change_person(self, name, key, value):
        self.rewrite(f"name: {name},", f"name: {name}, {key}: {value},")

    def rename(self, old, new):
        self.rewrite(old, new)

    def add_person(self, group, **keys):
        self.rewrite("groups:", "  - {" + ", ".join(f"{key}: {value}" for key, value in keys.items()) + "}\ngroups:")
        self.rewrite(f"{group}: [", f"{group}: [{keys['name']}, ")

    def ask(self, **keys):
        self.text += f"  - {json.dumps(keys)}\n"

    def plan_the_morning(self, status):
        """Returns the end of what is planned, and a function that gives someone's meetings by their name and login."""
        self.instance.write_text(self.text)
        schedule = self.sync(f"{self.now:%Y-%m-%dT%H:%MZ}", status)
        standing_times = {series["series_id"]: series["standing"] for series in schedule["series"]}
        self.standing_times = self.standing_times or standing_times
        self.assertEqual({name: standing_times.get(name, time) for name, time in self.standing_times.items()}, self.standing_times)
        return moment(schedule["plan"]["to"]), lambda name, user: meetings_of(name, schedule)

    def morning(self, touches=lambda title: False, also_told=(), status=0):
        """Syncs, and holds the result to all that people may expect. `touches` says which meetings today's event may change."""
        self.now += DAY
        horizon, planned = self.plan_the_morning(status)
        self.mail = self.read_mail()
        self.keep_mail()
        views = {}
        for name, user, way in re.findall(r"name: ([\w ]+),.*http://(\w+)@.*deliver: (\w+)", self.text):
            if user in self.gone:
                continue
            entries = self.entries(user)
            own = [one[:3] for one in entries if one.uid.startswith("own") and one.ends > self.now]
            shown = self.mail_calendars[user].shown((2027, 5, 1)) if way == "mail" else [one[:3] for one in entries if not one.uid.startswith("own")]
            views[user] = {one for one in shown if one[0] >= self.now and one[1] <= horizon}
            self.assertEqual(views[user], {one for one in planned(name, user) if one[0] >= self.now}, f"the copies of {name}")
            taken = sorted([*views[user], *own])
            self.assertEqual([pair for pair in zip(taken, taken[1:]) if pair[0][1] > pair[1][0]], [], f"{name} is booked twice")
        if self.views:
            self.judge_changes(views, touches, also_told)
        self.views, self.horizon = views, horizon

    def judge_changes(self, views, touches, also_told):
        self.changed = {}
        invited = set()  # To a meeting that has only now come within the plan's dates.
        for user, view in views.items():
            before = {one for one in self.views.get(user, ()) if one[0] >= self.now}
            news = {one for one in view ^ before if one[1] <= self.horizon}
            self.assertEqual([one for one in news if not touches(one[2])], [], f"{user}'s meetings changed without a cause")
            if news:
                self.changed[user] = sorted(news)
            if {one[2] for one in view} - {one[2] for one in before}:
                invited.add(user)
        self.assertLessEqual(set(self.mail) - self.gone, {*self.changed, *invited, *also_told}, self.subjects())

    def subjects(self):
        return {user: [str(message["Subject"]) for message in messages] for user, messages in self.mail.items()}

    def keep_mail(self):
        if "ALMANAC_MAIL" not in os.environ:
            return
        folder = Path(os.environ["ALMANAC_MAIL"])
        (folder / f"sync-{self.now:%d}.txt").write_text(self.said)
        for user, messages in self.mail.items():
            with open(folder / f"{user}.txt", "a") as box:
                box.writelines(f"=== {self.now:%a %d %b}: {message['Subject']}\n{text_in(message)}\n" for message in messages)

    def time_for(self, users, entry, is_free):
        """Another start on that entry's day, within everyone's hours, at which they are all free, or only the first is."""
        length = entry.ends - entry.begins
        calendars = [self.entries(user) for user in users]
        for quarter in range(9 * 4, 16 * 4):
            begins = entry.begins.replace(hour=quarter // 4, minute=quarter % 4 * 15)
            free = [all(one.ends <= begins or one.begins >= begins + length for one in calendar) for calendar in calendars]
            if free[0] and all(free) == is_free:
                return begins
        raise AssertionError("there is no such time")

    def first_week(self):
        self.morning()  # Sunday 7 March.
        self.morning()
        self.be_busy("jan", moment("2027-03-09T00:00Z"), moment("2027-03-10T00:00Z"))
        stand_up = self.entry("mira", "Platform stand-up", "2027-03-09T00:00Z")
        jans = {one.title for one in self.entries("jan") if one.begins.date() == stand_up.begins.date()}
        self.morning(jans.__contains__)
        self.assertIn(stand_up, self.entries("mira"))
        self.assertNotIn("mira", self.mail)
        self.assertRegex(text_in(self.mail["jan"][0]), 'Without you: "Platform stand-up", Tue 9 Mar')

        self.change_person("Ben Oakes", "away", "2027-03-22 to 2027-03-26")
        bens = {title for _, _, title in self.views["ben"]}
        self.morning(bens.__contains__, also_told=["planner"])  # Of the dates that are skipped.
        self.assertEqual({title for _, _, title in self.changed["chloe"]}, {"1:1 Ben / Chloe"})

        all_hands = self.entry("paul", "All hands", "2027-03-12T00:00Z")
        self.decline("paul", all_hands)
        self.morning(all_hands.title.__eq__)
        self.assertEqual(list(self.changed), ["paul"])

        talk = self.entry("ines", "1:1 Ines / Mira", "2027-03-15T00:00Z")
        wanted = self.time_for(["ines", "mira"], talk, is_free=True)
        self.drag("ines", talk, wanted)
        self.morning(talk.title.__eq__)
        self.assertEqual(self.entry("mira", talk.title, "2027-03-15T00:00Z").begins, wanted)
        self.morning()

    def second_week(self):
        self.morning()  # Sunday 14 March.
        talk = self.entry("greta", "1:1 Greta / Henrik", "2027-03-16T00:00Z")
        self.be_busy("henrik", taken := self.time_for(["greta", "henrik"], talk, is_free=True), taken + (talk.ends - talk.begins))
        self.drag("greta", talk, taken)
        self.morning(also_told=["greta"])
        self.assertRegex(text_in(self.mail["greta"][0]), '"1:1 Greta / Henrik".*put back.*Henrik Voss is busy')

        self.delete("lukas", self.entry("lukas", "Platform stand-up", "2027-03-17T00:00Z"))
        self.morning("Platform stand-up".__eq__)
        self.assertEqual(list(self.changed), ["lukas"])

        calendar = self.server.address("zoe", "/zoe/office/")
        self.add_person("platform", name="Zoe Hart", email="zoe@example.org", starts="2027-03-22", calendar=calendar, deliver="caldav")
        self.morning(lambda title: True)
        self.assertEqual(list(self.changed), ["zoe"])
        self.assertEqual(min(self.views["zoe"])[0].date(), datetime.date(2027, 3, 22))

        self.change_person("Kim Park", "leaves", "2027-03-19")
        kims = {title for _, _, title in self.views["kim"]}
        self.morning(kims.__contains__)
        self.assertEqual(set(self.changed), {"kim", "ivy"})
        self.morning()
        self.server.calendar("kim").delete()
        self.gone.add("kim")
        self.morning()

    def third_week(self):
        self.morning()  # Sunday 21 March.
        self.rename("Rosa Lind", "Rosa Berg")
        self.morning()

        self.ask(title="Outage review", length="30m", attendees=["Henrik Voss", "Nils Haas", "Dev Nair"], notice=0, latest="today")
        self.morning("Outage review".__eq__)
        self.assertEqual(self.entry("nils", "Outage review").begins.date(), self.now.date())
        self.assertEqual({user for user, subjects in self.subjects().items() if "Outage" in str(subjects)}, {"henrik", "nils", "dev"})
        self.mistype_a_name()
        self.morning()

    def mistype_a_name(self):
        self.rewrite("[Greta Lang, Tanja Wolf], repeat", "[Greta Lang, Tanya Wolf], repeat")
        self.ask(title="Offsite", length="1h", attendees=["Greta Lang", "Sven Adler"])
        self.morning("Offsite".__eq__, also_told=["planner"], status=2)
        self.assertEqual(set(self.changed), {"greta", "sven"})
        self.assertIn('unknown person "Tanya Wolf"', text_in(self.mail["planner"][0]))
        self.morning(status=2)
        self.rewrite("Tanya", "Tanja")
        self.morning("1:1 Greta / Tanja".__eq__)  # It gets the date that the plan has reached meanwhile.
