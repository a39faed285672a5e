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
  const shift = clock?.shifts.filter(([from]) => from <= slot).at(-1)?.[1] ?? 0;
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

/** When a meeting really begins and ends, if it has that start. @type {(meeting: Meeting, start: number) => string} */
const meetingTimes = ({ length, minutes }, start) => interval(start, minutes > 0 ? minutes / 60 / hoursIn(1) : length);

/** @param {number} slot */
const dayOf = (slot) => Math.floor(hoursAt(slot) / 24 + 1e-9);

const weeks = Math.ceil(data.days / 7);

/** On another clock than the plan's, a day may lie just outside it. @param {number} day */
const weekOf = (day) => Math.max(0, Math.min(weeks - 1, Math.floor(day / 7)));

/** @param {number} week */
const daysOfWeek = (week) => Array.from({ length: 9 }, (_, day) => 7 * week + day - 1).filter((day) => weekOf(day) === week && day <= data.days);
