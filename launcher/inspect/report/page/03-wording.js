"use strict";
// Meetings and reasons as their reader knows them: by title and people, and on the reader's clock.

const MOST_NAMES_IN_BRIEF = 3;
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const WEEKDAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

/** Who comes or, without a start, who was asked. @type {(meeting: Meeting, but: number | null) => number[]} */
const peopleAt = ({ attendees, start }, but) =>
  attendees.filter(([person, preference]) => person !== but && (preference > 0 || start === null)).map(([person]) => person);

/** @param {number} person */
const nameOf = (person) => data.people[person]?.id ?? "";

/** @type {(names: string[], most: number) => string} */
const someOf = (names, most) => (names.length > most + 1 ? `${names.slice(0, most).join(", ")} and ${names.length - most} more` : names.join(", "));

/** Whether the name stands in the title as whole words: "Bo" does not in "Board prep". @type {(title: string, name: string) => boolean} */
function mentions(title, name) {
  const words = (/** @type {string} */ text) => ` ${text.split(/[^\p{L}\p{N}\p{M}]+/u).filter(Boolean).join(" ")} `;
  return words(title).includes(words(name));
}

/** Who a meeting is with, as far as its title does not say. @type {(meeting: Meeting, but: number | null) => string} */
const company = (meeting, but) => someOf(peopleAt(meeting, but).map(nameOf).filter((name) => !mentions(meeting.title, name)), MOST_NAMES_IN_BRIEF);

/** @param {Meeting} meeting */
const placeOf = ({ rooms, location }) => [...rooms.map((room) => data.rooms[room]?.id), location].filter(Boolean).join(", ");

/** The titles that several meetings or series have. */
const sharedTitles = new Set(data.meetings.filter(({ id, title, series }) => (series || id) !== title).map(({ title }) => title));

/** Of a meeting or its whole series. Meetings of one title are told apart by their people. @param {Meeting} meeting */
function label(meeting) {
  const who = sharedTitles.has(meeting.title) ? company(meeting, null) : "";
  return who ? `${meeting.title} (${who})` : meeting.title;
}

/** The same, with an occurrence's date. @param {Meeting} meeting */
const fullLabel = (meeting) => label(meeting) + (meeting.series && meeting.id.startsWith(meeting.series) ? meeting.id.slice(meeting.series.length) : "");

const meetingsById = new Map(data.meetings.map((meeting) => [meeting.id, meeting]));

/** A quoted title, or a moment with perhaps an end, as almanac's sentences write them. */
const QUOTE_OR_MOMENT = new RegExp(`"([^"\\n]*)"|\\b[A-Z][a-z]{2} (\\d\\d?) (${MONTHS.join("|")}) (\\d{4}) (\\d\\d):(\\d\\d)(?:-(\\d\\d):(\\d\\d))?`, "g");

/** A sentence of almanac's, which has numbered titles and the plan's clock, with labels and the reader's clock. @param {string} text */
const readable = (text) => text.replace(QUOTE_OR_MOMENT, (found, quoted, day, month, year, hour, minute, endHour, endMinute) => {
  const meeting = meetingsById.get(quoted);
  if (meeting) return `"${fullLabel(meeting)}"`;
  if (quoted !== undefined || !data.dates || clock === data.dates) return found;
  const hours = Number(hour) + minute / 60;
  const slot = slotOnPlansClock(24 * (Date.UTC(year, MONTHS.indexOf(month), day) / 864e5 - data.dates.firstDay) + hours);
  const end = endHour === undefined ? "" : `-${clockTime(hoursAt(slot) + ((Number(endHour) + endMinute / 60 - hours + 24) % 24))}`;
  return `${dayName(dayOf(slot))} ${clockTime(hoursAt(slot))}${end}`;
});

/** "Mon-Fri" or "Tuesdays", that many days later. @type {(days: string, shift: number) => string} */
function shiftedDays(days, shift) {
  if (shift !== 0 && days.endsWith("of the month")) return `the day ${shift > 0 ? "after" : "before"} the ${days}`;
  return days.replace(new RegExp(WEEKDAYS.flatMap((name) => [name, name.slice(0, 3)]).join("|"), "g"), (found) => {
    const name = WEEKDAYS[(WEEKDAYS.findIndex((weekday) => weekday.startsWith(found)) + shift + 7) % 7] ?? "";
    return found.length > 3 ? name : name.slice(0, 3);
  });
}

/** When a series meets. On another clock than the plan's, that may shift when either clock changes. @param {Series} series */
function standingTimeOf({ id, when, days }) {
  const placed = data.meetings.flatMap((meeting) => (meeting.series === id && meeting.start !== null && !meeting.begun ? [{ meeting, start: meeting.start }] : []));
  const regular = placed.filter(({ meeting }) => !meeting.reason && !meeting.pinned);
  const [first] = regular;
  if (clock === data.dates || !placed[0]) return when;
  const span = `${placed.length === 1 ? "once, on" : `${whole(placed.length)} times from`} ${dayName(dayOf(placed[0].start))}`;
  if (!first) return span;
  const shift = [0, -1, 1].find((by) => {
    const midnight = 24 * (dayOf(first.start) - by);
    return slotOnPlansClock(midnight) <= first.start && first.start < slotOnPlansClock(midnight + 24);
  });
  const times = regular.map(({ meeting, start }) => meetingTimes(meeting, start));
  const changes = regular.flatMap(({ start }, nth) => (nth > 0 && times[nth] !== times[nth - 1] ? [`${times[nth]} from ${dayName(dayOf(start))}`] : []));
  return `${shiftedDays(days, shift ?? 0)} ${[times[0], ...changes].join(", ")}; ${span}`;
}
