"""A plan is edited at random over many syncs, while deliveries fail at random. All is judged from the recipients' side."""
import datetime
import email
import email.policy
import random
import re

import icalendar
from aiosmtpd.controller import Controller

from deployments import free_port
from harness import main, read_json, seeds
from mailboxes import MailCalendar, calendar_in, occurrences_in, text_in
from servers import HOST
from story import StoryCase, meetings_of, moment

STEPS = 20
BY_CALDAV, BY_MAIL = ("Ann", "Bo"), ("Cy", "Dee", "Eve")
NAMES = BY_CALDAV + BY_MAIL
HOURS = ("Mon-Fri 09:00-11:00", "Mon-Fri 11:00-13:00", "Tue-Thu 14:00-16:00", "Wed-Fri 15:00-17:00")


class RandomPlan:
    """Every text that it writes is a new word, such as `w3x12` for the row with id 3, so a leak can be told by its words."""

    def __init__(self, dice):
        self.dice, self.rows, self.away, self.words = dice, [], {name: [] for name in NAMES}, 0
        self.today = datetime.date(2027, 2, 1)
        for _ in range(3):
            self.add()

    def word(self, number):
        self.words += 1
        return f"w{number}x{self.words}"

    def add(self):
        number, people = str(self.words), self.dice.sample(NAMES, 5)
        extra = self.dice.choice(({}, {}, {"optional": people[3:4]}, {"choose": "1 of " + ", ".join(people[3:])}))
        repeat = self.dice.choice(({}, {}, {"repeat": "weekly"}, {"repeat": "weekly"}, {"repeat": "daily"}, {"repeat": "every 2 weeks"}))
        self.rows.append({"id": number, "title": self.word(number), "length": "30m", "attendees": people[:self.dice.randint(1, 3)],
                          "hours": self.dice.choice(HOURS[:2]), **extra, **repeat})

    def edit(self):
        row, name = self.dice.choice(self.rows), self.dice.choice(NAMES)
        kind = self.dice.choice(("add", "remove", "title", "notes", "location", "hours", "length", "person", "person", "person", "away", "away"))
        if kind == "add":
            self.add()
        elif kind == "remove" and len(self.rows) > 2:
            self.rows.remove(row)
        elif kind in ("title", "notes", "location"):
            row[kind] = self.word(row["id"])
        elif kind in ("hours", "length"):
            row[kind] = self.dice.choice(HOURS if kind == "hours" else ("15m", "30m", "1h"))
        elif kind == "person" and name not in f"{row.get('optional')} {row.get('choose')}":
            row["attendees"] = sorted(set(row["attendees"]) ^ {name}) or [name]
        elif kind == "away":
            self.away[name].append(str(self.today + datetime.timedelta(self.dice.randint(1, 10))))


class RandomDeliveries(StoryCase):
    def setUp(self):
        super().setUp()
        self.risk, self.faults, self.received = 0, set(), []
        self.server, _ = self.behind_a_stand_in(self.answer, [])
        post = Controller(self, hostname=HOST, port=free_port(), server_hostname="test")
        post.start()
        self.addCleanup(post.stop)
        self.keys = self.by_mail(post.port, *BY_MAIL)

    def fault_for(self, name):
        """"refused": it does not arrive. "unanswered": it arrives, but the sender cannot know. Each reader has dice of their own."""
        fault = self.dice_of[name].choice(("refused", "unanswered")) if self.dice_of[name].random() < self.risk else None
        self.faults.add((name in BY_MAIL, fault))
        return fault

    def answer(self, request):
        if request.command not in ("PUT", "DELETE"):
            return None
        name = request.path.split("/")[1].title()
        fault = self.fault_for(name)
        if fault == "refused":
            return 507, {}, b""
        reply = request.passed_to(self.server.root)
        if request.command == "PUT":
            self.received.append((name, icalendar.Calendar.from_ical(request.body), None))
        return (507, {}, b"") if fault else reply

    async def handle_DATA(self, server, session, envelope):
        name = envelope.rcpt_tos[0].split("@")[0].title()
        fault = self.fault_for(name)
        if fault == "refused":
            return "451 Try again later"
        message = email.message_from_bytes(envelope.content, policy=email.policy.strict)
        self.received.append((name, calendar_in(message), message))
        if fault:
            server.transport.abort()
        return "250 OK"

    def test_calendars_come_to_equal_the_schedule_and_nobody_hears_of_a_meeting_that_they_are_off(self):
        self.farewells = 0
        for seed in seeds(3):
            with self.subTest(seed=seed):
                self.live_through(seed)
        self.assertGreater(self.farewells, 0)
        self.assertEqual(len(self.faults), 6, "some kind of failure never happened")

    def live_through(self, seed):
        dice = random.Random(seed)
        self.dice_of = {name: random.Random(f"{seed} {name}") for name in NAMES}
        self.out, plan = self.dir / f"out-{seed}", RandomPlan(dice)
        for user in self.USERS:
            self.server.calendar(user).delete()
            self.server.make_calendar(user)
        self.mailboxes = {name: MailCalendar(keeps_overrides=name == "Cy") for name in BY_MAIL}
        self.may_know = {name: set() for name in NAMES}  # The words of meetings while they were on them.
        self.done_with = {name: set() for name in NAMES}  # The rows that they are off, and have been told so.
        for step in range(STEPS):
            self.risk = 0 if step % 4 == 3 else dice.choice((0, 0.3, 1))
            people = [{**person, "away": plan.away[person["name"]]} for person in self.people + self.keys["people"]]
            self.write_live_plan(plan.rows, people, mail=self.keys["mail"])
            self.sync(f"{plan.today} 07:00", status=None if self.risk else 0)
            self.assertNotIn("plan.yaml", self.said)
            self.judge(read_json(self.out / "schedule.json"), plan.today)
            plan.today += datetime.timedelta(dice.choice((0, 0, 1, 1, 3)))
            for _ in range(dice.randint(1, 3)):
                plan.edit()

    def judge(self, schedule, today):
        now, last_day = moment(f"{today}T06:00Z"), (today + datetime.timedelta(14)).timetuple()[:3]
        on = {name: set() for name in NAMES}
        for invitation in schedule["invitations"]:
            words = words_in(" ".join(str(invitation.get(key)) for key in ("title", "notes", "place")))
            for name in () if invitation["cancelled"] else invitation["attendees"]:
                self.may_know[name] |= words
                on[name] |= rows_of(words)
        for name, calendar, message in self.received:
            words = words_in(calendar.to_ical().decode().replace("\r\n ", "") + (message["Subject"] + text_in(message) if message else ""))
            self.assertLessEqual(words, self.may_know[name], f"{name} was told something new")
            if not rows_of(words) <= on[name]:
                self.farewells += 1
                self.assertFalse(rows_of(words) & self.done_with[name], f"{name} heard again of a meeting that they are off")
                self.assertEqual([one for one in occurrences_in(calendar) if one[0] > now and calendar.get("method") != "CANCEL"], [])
            if message:
                self.mailboxes[name].take(message)
        self.received.clear()
        for name in NAMES:
            self.assertLessEqual(words_in((self.out / f"agendas/{name}.ics").read_text().replace("\n ", "")), self.may_know[name], name)
            self.done_with[name] -= on[name]
            if self.risk:
                continue
            self.done_with[name] = rows_of(self.may_know[name]) - on[name]
            shown = self.mailboxes[name].shown(last_day) if name in BY_MAIL else self.delivered_to(self.server.calendar(name.lower()))
            planned = meetings_of(name, schedule)
            self.assertEqual([one for one in shown if one[0] > now], [one for one in planned if one[0] > now], name)
            # A meeting that was over before it could be delivered is not sent. But no calendar has one that was not held.
            self.assertLessEqual({one[0] for one in shown}, {one[0] for one in planned}, name)


def words_in(text):
    return set(re.findall(r"w\d+x\d+", text))


def rows_of(words):
    return {word.split("x")[0] for word in words}


if __name__ == "__main__":
    main()
