"""Inputs for the benchmarks that launcher generate does not make."""
import random
from datetime import datetime, timedelta

from harness import write_json

OFFICES = ((10, 20), (20, 50), (20, 100), (30, 50), (50, 100), (100, 50), (100, 100), (100, 280))  # People, and meetings.


def _attendee(person, starts, draw):
    return {"person": person, "starts": starts, "preferences": [round(draw.uniform(0.05, 1), 3) for _ in starts]}


def _instance(path, slots, people, meetings):
    return write_json(path, {"version": 1, "days": -(-slots // 24), "slots_per_day": 24, "people": [{"id": f"p{i}"} for i in range(people)],
                             "meetings": [{"id": f"m{i}", "length": 1, "attendees": attendees} for i, attendees in enumerate(meetings)]})


def one_busy_person(path, meetings):
    """Each meeting has 24 starts in a calendar that grows with their number, and stays as full."""
    draw, slots = random.Random(1), meetings * 5 // 4
    return _instance(path, slots, 1, [[_attendee("p0", sorted(draw.sample(range(slots), 24)), draw)] for _ in range(meetings)])


def one_large_meeting(path, people):
    """Everyone meets once together, and once in fives."""
    draw, starts = random.Random(1), list(range(8))
    groups = [range(people)] + [range(first, first + 5) for first in range(0, people, 5)]
    return _instance(path, 8, people, [[_attendee(f"p{i}", starts, draw) for i in group] for group in groups])


def long_calendar(path, megabytes):
    """Ten years up to April 2027, with a series for every tenth appointment."""
    draw, count = random.Random(1), megabytes * 2300
    with open(path, "w", newline="\r\n") as file:
        file.write("BEGIN:VCALENDAR\nVERSION:2.0\n")
        for number in range(count):
            start = datetime(2017, 4, 5, 8) + timedelta(days=number * 3652 // count, minutes=30 * draw.randrange(18))
            rule = draw.choice(["FREQ=WEEKLY;COUNT=20", "FREQ=MONTHLY;BYDAY=2TU;COUNT=6", f"FREQ=DAILY;UNTIL={start + timedelta(days=9):%Y%m%d}"])
            rule = "FREQ=WEEKLY;INTERVAL=4" if number % 1000 == 0 else rule
            file.write(f"BEGIN:VEVENT\nUID:{number}@example.org\nDTSTAMP:20270101T000000Z\nDTSTART;TZID=Europe/Vienna:{start:%Y%m%dT%H%M%S}\n"
                       f"DTEND;TZID=Europe/Vienna:{start + timedelta(minutes=30):%Y%m%dT%H%M%S}\nSUMMARY:Appointment {number}\n"
                       + (f"RRULE:{rule}\n" if number % 10 == 0 else "")
                       + f"ATTENDEE;PARTSTAT=ACCEPTED:mailto:ana@example.org\nDESCRIPTION:{'agenda ' * 8}\n {'notes ' * 11}\n {'more ' * 9}\nEND:VEVENT\n")
        file.write("END:VCALENDAR\n")
    return path


def team_plan(path, people, meetings, weeks=2, rooms=0):
    draw = random.Random(1)
    zones = ["Europe/Vienna", "Europe/London", "Asia/Kolkata"]
    last = datetime(2027, 3, 21) + timedelta(weeks=weeks)
    path.write_text(f"from: 2027-03-22\nto: {last:%F}\nslot: 15m\nzone: Europe/Vienna\nhours: Mon-Fri 09:00-18:00\npeople:\n"
                    + "".join(f"- {{name: p{i}, zone: {zones[i * 3 // people]}, prefers: [Mon-Fri {9 + i % 5}:00-{12 + i % 5}:00]}}\n" for i in range(people))
                    + "".join(["rooms:\n"] * bool(rooms) + [f"- {{name: r{i}, capacity: {(4, 8, 12)[i % 3]}}}\n" for i in range(rooms)])
                    + "meetings:\n"
                    + "".join(f"- {{title: m{i}, length: {draw.choice([30, 45, 60, 90])}, {'rooms: any, ' if rooms else ''}"
                              f"attendees: {[f'p{p}' for p in draw.sample(range(people), draw.randint(2, 8))]}}}\n"
                              for i in range(meetings)))
    return path


def half_a_year(path, people, series, slot="30m"):
    """Teams of ten with weekly meetings, a fifth of them across teams. Everyone is away for a week."""
    draw = random.Random(1)
    mondays = [datetime(2027, 1, 11) + timedelta(weeks=draw.randrange(26)) for _ in range(people)]

    def attendees(number):
        first = number % (people // 10) * 10
        return draw.sample(range(people) if number % 5 == 4 else range(first, first + 10), draw.choice([2, 2, 3, 4, 6, 8]))
    path.write_text(f"from: 2027-01-11\nto: 2027-07-09\nslot: {slot}\nzone: Europe/Vienna\nstrategy: market\npeople:\n"
                    + "".join(f"- {{name: p{i}, away: [{day:%F} to {day + timedelta(days=4):%F}]}}\n" for i, day in enumerate(mondays))
                    + "meetings:\n"
                    + "".join(f"- {{title: m{i}, length: {draw.choice([30, 30, 60, 60, 90])}, repeat: weekly, attendees: {[f'p{p}' for p in attendees(i)]}}}\n"
                              for i in range(series)))
    return path


def travelling(path, people, meetings, each, longest_trip, seed):
    """After CSPLib's problem 046: twelve slots, no preferences, and every meeting at a site of its own."""
    draw = random.Random(seed)
    invited = [draw.sample(range(meetings), each) for _ in range(people)]
    groups = {m: [p for p in range(people) if m in invited[p]] for m in sorted({m for some in invited for m in some})}
    starts = list(range(12))
    return write_json(path, {
        "version": 1, "days": 1, "slots_per_day": 12, "people": [{"id": f"p{p}"} for p in range(people)],
        "meetings": [{"id": f"m{m}", "length": 1, "location": f"s{m}",
                      "attendees": [{"person": f"p{p}", "starts": starts, "preferences": [1] * 12} for p in group]}
                     for m, group in groups.items()],
        "travel": [{"from": f"s{a}", "to": f"s{b}", "slots": draw.randint(1, longest_trip)} for a in groups for b in groups if a < b]})


def crowded_rooms(path, meetings, seed):
    """After OptaPlanner's meeting example: five rooms, many optional attendees, no preferences, and a lunch hour that is closed."""
    draw, days, people = random.Random(seed), meetings * 9 // 100, [f"p{i}" for i in range(35)]
    rooms = [{"id": f"r{i}", "capacity": capacity} for i, capacity in enumerate((30, 20, 16, 14, 12))]

    def meeting(number):
        length, size = draw.choice([1, 1, 2, 3, 3, 4, 4, 6, 8, 16, 16]), draw.choice([2, 2, 2, 3, 4, 4, 5, 6, 8, 8, 10, 12, 14, 16, 16, 20, 30])
        required = max(2, draw.randrange(min(size, 19) + 1))
        starts = [day * 40 + slot for day in range(days) for first, end in ((0, 16), (20, 40)) for slot in range(first, end - length + 1)]
        return {"id": f"m{number}", "length": length, "rooms": [room["id"] for room in rooms],
                "attendees": [{"person": name, "starts": starts, "preferences": [1] * len(starts), "optional": nth >= required}
                              for nth, name in enumerate(draw.sample(people, size))]}
    return write_json(path, {"version": 1, "days": days, "slots_per_day": 40, "people": [{"id": name} for name in people], "rooms": rooms,
                             "meetings": [meeting(number) for number in range(meetings)]})
