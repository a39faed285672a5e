"""Random recurrence rules, expanded by `launcher busy` and by dateutil. Where dateutil departs from RFC 5545, the RFC is quoted and decides."""
import datetime
import random
import types
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from unittest import mock

from dateutil import rrule

from harness import Case, launcher, main

RULES = 3000
DAYS = ["MO", "TU", "WE", "TH", "FR", "SA", "SU"]
# How many hours are compared, for each FREQ.
HOURS = {"YEARLY": 24 * 365 * 8, "MONTHLY": 24 * 900, "WEEKLY": 24 * 400, "DAILY": 24 * 400, "HOURLY": 24 * 60, "MINUTELY": 72, "SECONDLY": 2}
SECOND = timedelta(seconds=1)


def draw_rule(draw, frequency, start):
    def some(values, near=None):
        return sorted({*draw.sample(list(values), draw.randint(1, 3)), *([near] if near is not None and draw.random() < 0.7 else [])})

    def signed(most):
        return [*range(-most, 0), *range(1, most + 1)]

    def maybe(chance, name, values):
        if draw.random() < chance:
            parts[name] = values

    is_fine = HOURS[frequency] < 24 * 100
    parts = {"FREQ": [frequency]}
    maybe(0.5, "INTERVAL", [draw.choice([1, 2, 3, 5, 7, 13])])
    maybe(0.5, "WKST", [draw.choice(DAYS)])
    maybe(0.3, "BYMONTH", some(range(1, 13), start.month))
    if frequency == "YEARLY":
        maybe(0.3, "BYWEEKNO", some([*signed(50), *[1, -1, 52, 53] * 10]))
    if frequency == "YEARLY" or is_fine:
        maybe(0.15, "BYYEARDAY", some(signed(366), start.timetuple().tm_yday))
    if frequency != "WEEKLY":
        maybe(0.25, "BYMONTHDAY", some(signed(31), start.day))
    maybe(0.5, "BYDAY", some(DAYS, DAYS[start.weekday()]))
    if frequency in ("MONTHLY", "YEARLY") and "BYDAY" in parts and "BYWEEKNO" not in parts:
        most = 52 if frequency == "YEARLY" and "BYMONTH" not in parts else 5
        mixed = draw.random() < 0.2
        maybe(0.5, "BYDAY", [day if mixed and i == 0 else f"{draw.choice(signed(most))}{day}" for i, day in enumerate(parts["BYDAY"])])
    maybe(0.3, "BYHOUR", some(range(24), start.hour))
    maybe(0.3, "BYMINUTE", some(range(60), start.minute))
    maybe(0.3, "BYSECOND", some(range(60), start.second))
    if any(name.startswith("BY") for name in parts):
        maybe(0.3, "BYSETPOS", sorted({*some(signed(6)), *([draw.choice([1, -1])] if is_fine else [])}))
    return parts


def text_of(parts):
    return ";".join(f"{name}={','.join(map(str, values))}" for name, values in parts.items())


def by_dateutil(parts, start, end):
    # dateutil searches up to the year 9999 for a rule's next start.
    bounded = types.SimpleNamespace(**{**vars(datetime), "MAXYEAR": end.year})
    with mock.patch.object(rrule, "datetime", bounded):
        try:
            return rrule.rrulestr(text_of(parts), dtstart=start).between(start, end, inc=True)
        except ValueError:  # It refuses a rule that it can see to be empty.
            return []


def by_the_rfc(parts, start, end):
    parts = dict(parts)
    # "Information, not contained in the rule, necessary to determine the various recurrence instance start time and dates are derived from the
    # Start Time ("DTSTART") component attribute." (3.3.10) dateutil takes all seven days of a numbered week.
    if "BYWEEKNO" in parts and not {"BYDAY", "BYMONTHDAY", "BYYEARDAY"} & set(parts):
        parts["BYDAY"] = [DAYS[start.weekday()]]
    # "The BYDAY rule part specifies a COMMA-separated list of days of the week". Given some with numbers and some without, dateutil wants a day
    # to match one of each kind.
    if len({day[0].isalpha() for day in parts.get("BYDAY", [])}) == 2:
        year = start.replace(month=start.month if parts["FREQ"] == ["MONTHLY"] else 1, day=1, hour=0, minute=0, second=0)
        clock = {"BYHOUR": [start.hour], "BYMINUTE": [start.minute], "BYSECOND": [start.second]}
        positions = parts.pop("BYSETPOS", None)
        periods = {}
        for day in parts["BYDAY"]:
            for time in by_dateutil({**clock, **parts, "BYDAY": [day]}, year, end.replace(month=12, day=31, hour=23, minute=59, second=59)):
                periods.setdefault((time.year, time.month if parts["FREQ"] == ["MONTHLY"] else 0), set()).add(time)
        return sorted({time for times in map(sorted, periods.values()) for i, time in enumerate(times)
                       if positions is None or i + 1 in positions or i - len(times) in positions})
    # "BYSETPOS operates on a set of recurrence instances in one interval of the recurrence rule. For example, in a WEEKLY rule, the interval would be
    # one week. A set of recurrence instances starts at the beginning of the interval defined by the FREQ rule part." dateutil begins the first
    # week at DTSTART.
    if parts["FREQ"] == ["WEEKLY"] and "BYSETPOS" in parts:
        parts.setdefault("BYDAY", [DAYS[start.weekday()]])
        start -= timedelta(days=(start.weekday() - DAYS.index(parts.get("WKST", ["MO"])[0])) % 7)
    times = by_dateutil(parts, start, end)
    # "Assuming a Monday week start, week 53 can only occur when Thursday is January 1 or if it is a leap year and Wednesday is January 1." dateutil
    # takes the first days of some Januaries for a week 53 that the year before did not have.
    if 53 in parts.get("BYWEEKNO", []) and not {52, -1} & set(parts["BYWEEKNO"]) and parts.get("WKST", ["MO"]) == ["MO"]:
        return [time for time in times if (time.month, time.isocalendar().week) != (1, 52)]
    return times


class Recurrence(Case):
    def starts(self, name, first, rule, begins, ends):
        path = self.dir / f"{name}.ics"
        path.write_text(f"BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART:{first:%Y%m%dT%H%M%SZ}\nDURATION:PT1S\nRRULE:{rule}\nEND:VEVENT\nEND:VCALENDAR\n")
        lines = launcher("busy", path, "--from", begins.isoformat(), "--to", ends.isoformat()).stdout.split()
        spans = [[datetime.datetime.fromisoformat(time[:-1]) for time in line.split("/")] for line in lines]
        return [opens + i * SECOND for opens, closes in spans for i in range((closes - opens) // SECOND)]

    def test_random_rules(self):
        cases = []
        with ThreadPoolExecutor(2) as pool:
            for seed in range(RULES):
                draw = random.Random(seed)
                frequency = list(HOURS)[seed % len(HOURS)]
                first = datetime.datetime(1995, 1, 1) + draw.randrange(40 * 365 * 86400) * SECOND
                ends = first + timedelta(hours=HOURS[frequency])
                begins = draw.choice([first, first + draw.randrange(HOURS[frequency] * 1800) * SECOND])
                parts = draw_rule(draw, frequency, first)
                # "The "DTSTART" property value always counts as the first occurrence." dateutil leaves it out unless it fits the rule.
                times = [first] + [time for time in by_the_rfc(parts, first, ends) if time > first]
                ending = draw.choice([None, None, "COUNT", "UNTIL"])
                if ending:
                    times = times[:draw.randint(1, len(times))]
                    parts[ending] = [len(times) if ending == "COUNT" else f"{times[-1]:%Y%m%dT%H%M%SZ}"]
                expected = [time for time in times if begins <= time < ends]
                cases.append((f"seed {seed}: {first} {text_of(parts)}", expected, pool.submit(self.starts, seed, first, text_of(parts), begins, ends)))
        wrong = [f"{name}: {sorted(set(found.result()) ^ set(expected))[:2]}" for name, expected, found in cases if found.result() != expected]
        self.assertFalse(wrong, "\n".join(wrong[:20]))
        self.assertGreater(sum(len(expected) > 1 for _, expected, _ in cases), RULES * 0.6)

    def test_other_calendars_as_in_rfc_7529(self):
        for first, rule, days in [("2013-02-10", "RSCALE=CHINESE;FREQ=YEARLY", "2014-01-31 2015-02-19 2016-02-08 2017-01-28"),
                                  ("2014-02-08", "RSCALE=HEBREW;FREQ=YEARLY;BYMONTH=5L;BYMONTHDAY=8;SKIP=FORWARD", "2015-02-27 2016-02-17 2017-03-06"),
                                  ("2012-02-29", "RSCALE=GREGORIAN;FREQ=YEARLY;SKIP=FORWARD", "2013-03-01 2014-03-01 2015-03-01 2016-02-29 2017-03-01")]:
            start = datetime.datetime.fromisoformat(first)
            self.assertEqual([f"{time:%F}" for time in self.starts("scaled", start, rule, start + SECOND, datetime.datetime(2018, 1, 1))], days.split())
            self.assertEqual([f"{time:%F}" for time in self.starts("late", start, rule, datetime.datetime(2017, 1, 1), datetime.datetime(2018, 1, 1))],
                             days.split()[-1:])


if __name__ == "__main__":
    main()
