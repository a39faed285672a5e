import type { Booking, Habits, Meeting, Occurrence, Schedule, Span } from "../api/types";
import { addDays, Clock, MINUTE, mondayOf, timeText, weekdayOf } from "../text/clock";
import { isDated, rangesIn } from "../text/weekly";

export interface Entry extends Booking {
  /** These two are missing while they load, and for a meeting that is long over. */
  details?: Meeting;
  occurrence?: Occurrence;
  isChanged: boolean;
  /** It goes ahead without the person, who has declined it. */
  isDeclined?: boolean;
}

/** One person's week, as both the grid and the list show it. Its dates are those of the reader's zone. */
export interface Week {
  dates: string[];
  entries: Entry[];
  busy: Span[];
  hours: Span[];
  daysOff: string[];
}

const datesFrom = (monday: string): string[] => Array.from({ length: 7 }, (_, day) => addDays(monday, day));

const isOff = ({ days_off }: Habits, date: string): boolean =>
  days_off.some((days) => days.slice(0, 10) <= date && date <= days.slice(-10));

/** The hours of a date replace those of its weekday. */
function hoursOn(date: string, habits: Habits): Span[] {
  const dated = habits.hours.filter((text) => isDated(text) && text.startsWith(date)).map((text) => `Mon${text.slice(10)}`);
  const ranges = dated.length > 0 ? rangesIn(dated) : rangesIn(habits.hours).filter(({ day }) => day === weekdayOf(date));
  const own = new Clock(habits.zone);
  const at = (minute: number): string => own.timeAt(timeText(Date.parse(date) + minute * MINUTE).slice(0, 16)) ?? "";
  return isOff(habits, date) ? [] : ranges.map(({ from, to }) => ({ begins: at(from), ends: at(to) }));
}

/** The Monday of this week. At a weekend with no working day left, it is that of the coming week. */
export function weekToShow(clock: Clock, habits: Habits): string {
  const today = clock.today();
  const worksAgain = rangesIn(habits.hours).some(({ day }) => day >= weekdayOf(today));
  return addDays(mondayOf(today), worksAgain || weekdayOf(today) < 5 ? 0 : 7);
}

interface Context {
  person: string;
  meetings: Meeting[];
  /** Each is a meeting's id with a time that is news. */
  changed: Set<string>;
}

function declinedEntries({ person, meetings }: Context): Entry[] {
  return meetings.flatMap((details) => {
    const times = (details.declined ?? []).filter((one) => one.person === person).map(({ begins }) => begins);
    return details.occurrences
      .filter(({ begins }) => times.includes(begins))
      .map((occurrence) => ({
        ...occurrence,
        meeting: details.id,
        title: details.title,
        headcount: occurrence.attendees.length,
        isChanged: false,
        isDeclined: true,
      }));
  });
}

export function weekOf(monday: string, schedule: Schedule, habits: Habits, context: Context): Week {
  const dates = datesFrom(monday);
  const booked = schedule.occurrences.map((booking): Entry => {
    const details = context.meetings.find(({ id }) => id === booking.meeting);
    const occurrence = details?.occurrences.find(({ begins }) => begins === booking.begins);
    return { ...booking, details, occurrence, isChanged: context.changed.has(booking.meeting + booking.begins) };
  });
  const entries = [...booked, ...declinedEntries(context).filter(({ begins }) => schedule.from <= begins && begins < schedule.to)];
  const hours = [addDays(monday, -1), ...dates, addDays(monday, 7)].flatMap((date) => hoursOn(date, habits));
  return { dates, entries, busy: schedule.busy, hours, daysOff: dates.filter((date) => isOff(habits, date)) };
}

export const looksOf = ({ ends, isChanged, isDeclined }: Entry, now: string): string =>
  ["booking", ends < now && "past", isChanged && "changed", isDeclined && "declined"].filter(Boolean).join(" ");

/** The parts of those spans that lie on that date. */
export function partsOn<T extends Span>(date: string, spans: T[], clock: Clock): T[] {
  const [first = "", last = ""] = [clock.timeAt(date), clock.timeAt(addDays(date, 1))];
  return spans
    .filter(({ begins, ends }) => begins < last && ends > first)
    .map((span) => ({ ...span, begins: span.begins < first ? first : span.begins, ends: span.ends > last ? last : span.ends }));
}

/** A weekend day is shown only if there is work or a meeting on it. */
export const datesInUse = (week: Week, clock: Clock): string[] =>
  week.dates.filter((date) => weekdayOf(date) < 5 || partsOn<Span>(date, [...week.entries, ...week.hours], clock).length > 0);
