"""Seeded plans that mix every feature, from roomy to overfull, and seeded edits of them."""
from datetime import date, timedelta

PRIORITIES = ["low", "normal", "high", "must"]
FIRST_DAY = date(2027, 2, 1)


class MixedPlan:
    """Each row has an `id` that is also its title, so that a test can tell which row a change is of."""

    def __init__(self, draw):
        self.draw, self.numbers = draw, iter(range(1000))
        self.days = draw.choice([2, 3, 5, 12])
        self.names = [f"P{nth}" for nth in range(draw.randint(3, 6))]
        self.people = [self.person(name) for name in self.names]
        self.top = {"id": "mixed", "zone": "UTC", "slot": "1h", "from": str(FIRST_DAY), "to": str(FIRST_DAY + timedelta(days=self.days - 1)),
                    "hours": f"Mon-Fri 09:00-{draw.choice([12, 13, 16])}:00", "rooms": [{"name": "Small", "capacity": 3}, {"name": "Large", "capacity": 6}],
                    "travel": [{"from": "North", "to": "South", "time": "1h"}]}
        self.rows = []
        for _ in range(draw.randint(4, 14)):
            self.add()

    def maybe(self, chance, **keys):
        return keys if self.draw.random() < chance else {}

    def day(self):
        return FIRST_DAY + timedelta(days=self.draw.randrange(min(self.days, 5)))

    def person(self, name):
        return {"name": name, **self.maybe(0.2, max_per_day="3h"), **self.maybe(0.1, buffer="1h"), **self.maybe(0.2, away=[str(self.day())]),
                **self.maybe(0.3, prefers=["10-12"]), **self.maybe(0.1, visitor=True), **self.maybe(0.1, zone="Europe/Berlin")}

    def add(self):
        draw, title = self.draw, f"M{next(self.numbers)}"
        people = draw.sample(self.names, len(self.names))
        required = draw.randint(1, min(3, len(people)))
        row = {"id": title, "title": title, "length": draw.choice(["1h", "1h", "2h"]), "attendees": people[:required],
               **self.maybe(0.4, priority=draw.choice(PRIORITIES)), **self.maybe(0.25, rooms=draw.choice(["any", "Small"])),
               **self.maybe(0.2, location=draw.choice(["North", "South"])), **self.maybe(0.2, moves=draw.choice(["never", "freely"]))}
        others = people[required:]
        if len(others) >= 2 and draw.random() < 0.25:
            row["choose"], others = f"1 of {others[0]}, {others[1]}", others[2:]
        row.update(self.maybe(0.3 if others else 0, optional=others[:2]))
        kind = draw.random()
        if kind < 0.25:
            row.update(repeat=draw.choice(["daily", "weekly", "Mon, Tue"]), **self.maybe(0.2, pinned=f"{FIRST_DAY} {draw.randint(9, 10)}:00"))
        elif kind < 0.35:
            row["pinned"] = f"{self.day()} {draw.randint(9, 10)}:00"
        elif kind < 0.6:
            row["earliest"] = row["latest"] = str(self.day())
        elif singles := [one for one in self.rows if not {"repeat", "pinned", "earliest", "after"} & set(one)]:
            row.update(self.maybe(0.3, after=draw.choice(singles)["id"]))
        self.rows.append(row)

    def delete(self):
        followed = {row.get("after") for row in self.rows}
        if len(self.rows) > 2:
            self.rows.remove(self.draw.choice([row for row in self.rows if row["id"] not in followed]))

    def send_someone_away(self):
        self.draw.choice(self.people)["away"] = [str(self.day())]

    def lengthen(self):
        self.draw.choice(self.rows)["length"] = "2h"

    def invite(self):
        row = self.draw.choice(self.rows)
        if not {"optional", "choose"} & set(row):
            row["attendees"] = sorted({*row["attendees"], self.draw.choice(self.names)})

    def reprioritise(self):
        self.draw.choice(self.rows)["priority"] = self.draw.choice(PRIORITIES)

    def edit(self):
        self.draw.choice([self.add, self.add, self.add, self.delete, self.send_someone_away, self.lengthen, self.invite, self.reprioritise])()
