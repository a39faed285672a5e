"use strict";

/** The clock that times are shown on: the plan's, or that of the person whose week is shown. @type {Clock | null} */
let clock = data.dates;

/** @param {number | null} owner */
function useClockOf(owner) {
  clock = (owner === null ? null : data.people[owner]?.clock) ?? data.dates;
}

/** @param {number} slots */
const hoursIn = (slots) => (slots * 24) / data.slotsPerDay;

/** "1:30" @param {number} slots */
const duration = (slots) => `${Math.floor(hoursIn(slots) + 1e-9)}:${clockTime(hoursIn(slots)).slice(3)}`;

/** Hours on the wall clock since the first midnight. @param {number} slot */
function hoursAt(slot) {
  const shift = clock?.shifts.filter(([from]) => from <= Math.max(0, slot)).at(-1)?.[1] ?? 0;
  return hoursIn(slot) + shift / 3600;
}

/** @param {number} day */
function dayName(day) {
  if (data.dates) return new Date((data.dates.firstDay + day) * 864e5).toUTCString().slice(0, 16).replace(",", "").replace(" 0", " ");
  const weekday = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"][day % 7] ?? "";
  return data.days <= 7 ? weekday : `${weekday} (week ${Math.floor(day / 7) + 1})`;
}

/** @param {number} hours Since any midnight. */
function clockTime(hours) {
  const minutes = Math.floor(hours * 60 + 1e-6) % (24 * 60);
  return [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, "0")).join(":");
}

/** @type {(start: number, length: number) => string} */
const interval = (start, length) => `${clockTime(hoursAt(start))}–${clockTime(hoursAt(start + length))}`;

/** In slots, of which the last may be a part. @param {Meeting} meeting */
const realLength = ({ length, minutes }) => (minutes > 0 ? minutes / 60 / hoursIn(1) : length);

/** When a meeting really begins and ends, if it has that start. @type {(meeting: Meeting, start: number) => string} */
const meetingTimes = (meeting, start) => interval(start, realLength(meeting));

/** The slot, or the point within one, at which the plan's own clock shows those hours. @param {number} hours */
function slotOnPlansClock(hours) {
  const shifts = data.dates?.shifts ?? [];
  const [, shift] = shifts.filter(([from, seconds]) => hoursIn(from) + seconds / 3600 <= hours).at(-1) ?? shifts[0] ?? [0, 0];
  return (hours - shift / 3600) / hoursIn(1);
}

/** @param {number} slot */
const dayOf = (slot) => Math.floor(hoursAt(slot) / 24 + 1e-9);

const planDays = data.dates?.days ?? data.days;

/** Weeks begin on Mondays, so the first has this many days before the plan's. */
const daysBeforePlan = data.dates ? (data.dates.firstDay + 3) % 7 : 0;
const weeks = Math.ceil((daysBeforePlan + planDays) / 7);
const allWeeks = Array.from({ length: weeks }, (_, week) => week);

/** On another clock than the plan's, a day may lie just outside it. @param {number} day */
const weekOf = (day) => Math.max(0, Math.min(weeks - 1, Math.floor((day + daysBeforePlan) / 7)));

/** @param {number} week */
const daysOfWeek = (week) =>
  Array.from({ length: 9 }, (_, day) => 7 * week - daysBeforePlan + day - 1).filter((day) => weekOf(day) === week && day >= -1 && day <= planDays);
