"""People's days under a schedule, worked out from the manual's definitions and with none of almanac's code."""
import dataclasses
import itertools
import math


@dataclasses.dataclass(frozen=True)
class Place:
    start: int
    people: frozenset
    room: str = None


@dataclasses.dataclass
class Day:
    """In slots."""
    taken: int
    runs: list
    waiting: int
    fragments: int
    lunches_missed: int


class DayModel:
    """`places` is always a dict from a meeting's id to its Place."""

    def __init__(self, instance):
        self.instance = instance
        self.people, self.meetings, self.rooms = ({one["id"]: one for one in instance.get(kind, [])} for kind in ("people", "meetings", "rooms"))
        self.offers = {(name, one["person"]): dict(zip(one["starts"], one["preferences"]))
                       for name, meeting in self.meetings.items() for one in meeting["attendees"]}

    def places_in(self, schedule):
        return {entry["id"]: Place(entry["start"],
                                   frozenset({*self.required(entry["id"]), *entry.get("chosen", []), *set(self.guests(entry["id"])) - set(entry["absent"])}),
                                   entry.get("room"))
                for entry in schedule["meetings"] if entry["start"] is not None}

    def members(self, name):
        return {person for pool in self.meetings[name].get("choose", []) for person in pool["of"]}

    def guests(self, name):
        return [one["person"] for one in self.meetings[name]["attendees"] if one.get("optional") and one["person"] not in self.members(name)]

    def required(self, name):
        return [one["person"] for one in self.meetings[name]["attendees"] if not one.get("optional") and one["person"] not in self.members(name)]

    def slots(self, name, start):
        return set(range(start, start + self.meetings[name]["length"]))

    def welfare(self, places):
        return sum(self.offers[name, person].get(place.start, 0) for name, place in places.items() for person in place.people)

    def taken(self, person, places):
        return set(self.people[person].get("busy", [])).union(*(self.slots(name, place.start) for name, place in places.items() if person in place.people))

    def days(self, person, places):
        taken, comfort = self.taken(person, places), self.people[person].get("comfort", {})
        found = []
        for first, end in self.people[person].get("workdays", []):
            stretches = [(is_taken, list(slots)) for is_taken, slots in itertools.groupby(range(first, end), taken.__contains__)]
            free = [slots for is_taken, slots in stretches if not is_taken]
            lunch = comfort.get("lunch", {"windows": []})
            found.append(Day(taken=end - first - sum(map(len, free)), runs=[slots for is_taken, slots in stretches if is_taken],
                             waiting=sum(len(slots) for slots in free if slots[0] > first and slots[-1] < end - 1),
                             fragments=sum(len(slots) for slots in free if len(slots) < comfort.get("focus", {}).get("slots", 0)),
                             lunches_missed=sum(all(len(set(slots) & set(range(*window))) < lunch["slots"] for slots in free)
                                                for window in lunch["windows"] if first <= window[0] < end)))
        return found

    def distance(self, slots, others):
        """The free slots between the two. Negative if they overlap."""
        return min((abs(one - other) - 1 for one in slots for other in others), default=math.inf)

    def travel(self, name, other):
        ends = {self.meetings[name].get("location"), self.meetings[other].get("location")}
        return max((way["slots"] for way in self.instance.get("travel", []) if {way["from"], way["to"]} == ends), default=0)

    def is_overfull(self, person, name, start, places):
        """Whether the meeting would take a day of theirs above their limit."""
        slots = self.slots(name, start)
        taken = self.taken(person, {other: place for other, place in places.items() if other != name}) | slots
        days = [set(range(*day)) for day in self.people[person].get("workdays", [])]
        return any(len(day & taken) > self.people[person].get("max_per_day", len(day)) for day in days if day & slots)

    def can_come(self, person, name, start, places):
        slots, buffer = self.slots(name, start), self.people[person].get("buffer", 0)
        return (start in self.offers[name, person] and self.distance(slots, self.people[person].get("busy", [])) >= buffer
                and not self.is_overfull(person, name, start, places)
                and all(self.distance(slots, self.slots(other, place.start)) >= max(buffer, self.travel(name, other))
                        for other, place in places.items() if other != name and person in place.people))

    def room_takes(self, room, name, place, places):
        booked = [self.slots(other, there.start) for other, there in places.items() if other != name and there.room == room]
        return len(place.people) <= self.rooms[room]["capacity"] and not self.slots(name, place.start) & set(self.rooms[room].get("busy", [])).union(*booked)

    def broken_orders(self, name, start, places):
        """The other meeting of each."""
        starts = {**{other: place.start for other, place in places.items()}, name: start}
        found = []
        for order in self.instance.get("orders", []):
            earlier, later = order["earlier"], order["later"]
            if name in (earlier, later) and earlier in starts and later in starts:
                gap = starts[later] - starts[earlier] - self.meetings[earlier]["length"]
                found += [] if order.get("min_gap", 0) <= gap <= order.get("max_gap", gap) else [later if name == earlier else earlier]
        return found

    def teams(self, name, start, places):
        """Each way to fill its pools with people who can come."""
        choices = [itertools.combinations([person for person in pool["of"] if self.can_come(person, name, start, places)], pool["count"])
                   for pool in self.meetings[name].get("choose", [])]
        return [set(team) for team in (sum(choice, ()) for choice in itertools.product(*choices)) if len(set(team)) == len(team)]

    def ways(self, name, start, places, without=()):
        """Each valid Place at that start, with all other meetings where they are."""
        required = set(self.required(name)) - set(without)
        if self.broken_orders(name, start, places) or not all(self.can_come(person, name, start, places) for person in required):
            return []
        guests = [person for person in self.guests(name) if self.can_come(person, name, start, places)]
        found = [Place(start, frozenset(required | team | set(coming)), room) for team in self.teams(name, start, places)
                 for count in range(len(guests) + 1) for coming in itertools.combinations(guests, count) for room in self.meetings[name].get("rooms", [None])]
        return [place for place in found if place.room is None or self.room_takes(place.room, name, place, places)]
