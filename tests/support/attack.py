"""What a curious hub can rebuild from its own trace. It shares no code with `launcher trace --learned`.

It knows the instance, even everyone's preferences, but never reads anyone's busy time. Results are sets of (person, slot).
"""
import json
from collections import defaultdict

from harness import launcher

BILLION = 10 ** 9
# Of the lists of totals, by their length: where the discomfort is. It is of a utility's size, and would match some by chance.
DISCOMFORT = {15: 9, 3: 2}


def received(out, *types):
    lines = launcher("trace", out, "--format", "jsonl", *(f"--type={name}" for name in types)).stdout.splitlines()
    return [message for message in map(json.loads, lines) if not message.get("pass")]


def slots_of(meeting, start):
    return range(start, start + meeting["length"])


def required(meeting):
    return [attendee for attendee in meeting["attendees"] if not attendee.get("optional")]


def all_free_at(meeting, start):
    return {(attendee["person"], slot) for attendee in required(meeting) for slot in slots_of(meeting, start)}


def truly_free(instance):
    """The slots in which a meeting of that person could lie."""
    busy = {person["id"]: set(person.get("busy", [])) for person in instance["people"]}
    return {(attendee["person"], slot) for meeting in instance["meetings"] for attendee in meeting["attendees"]
            for start in attendee["starts"] if busy[attendee["person"]].isdisjoint(slots_of(meeting, start)) for slot in slots_of(meeting, start)}


def from_the_schedule(instance, schedule):
    pairs = zip(instance["meetings"], schedule["meetings"])
    return {known for meeting, placed in pairs if placed["start"] is not None for known in all_free_at(meeting, placed["start"])}


def from_offered_starts(instance, out):
    meetings = {meeting["id"]: meeting for meeting in instance["meetings"]}
    return {(message["from"], slot) for message in received(out, "preferences") for start in message["payload"].get("starts", [])
            for slot in slots_of(meetings[message["to"]], start)}


def starts_by_utility(meeting):
    offers = [dict(zip(attendee["starts"], attendee["preferences"])) for attendee in required(meeting)]
    starts = defaultdict(list)
    for start in set.intersection(*map(set, offers)):
        starts[sum(round(offer[start] * BILLION) for offer in offers)].append(start)
    return starts


def utilities_heard(out):
    """(meeting, figure). A sealed hub hears only totals, of no known meeting: there, each host's word and each sum is tried."""
    sums = defaultdict(int)
    for message in received(out, "ready", "end_round", "outcome", "totals"):
        payload = message["payload"]
        for key in {"utility", "top_utility"} & payload.keys():
            yield message["from"], round(payload[key] * BILLION)
        for event, outcome in zip(payload.get("events", []), payload.get("outcomes", [])):
            yield event, round(outcome.get("utility", 0) * BILLION)
        for position, word in enumerate(payload.get("words", [])):
            if position != DISCOMFORT.get(len(payload["words"])):
                sums[message["round"], len(payload["words"]), position] += word
            yield None, word
    yield from ((None, total % 2 ** 64) for total in sums.values())


def by_inverting_utilities(instance, out):
    meetings = {meeting["id"]: meeting for meeting in instance["meetings"] if len(required(meeting)) == len(meeting["attendees"])}
    places = defaultdict(list)
    for name, meeting in meetings.items():
        for utility, starts in starts_by_utility(meeting).items():
            for key in ((name, utility), (None, utility)):
                places[key] += [(name, start) for start in starts]
    found = {places[heard][0] for heard in utilities_heard(out) if len(places.get(heard, [])) == 1}
    return {known for name, start in found for known in all_free_at(meetings[name], start)}
