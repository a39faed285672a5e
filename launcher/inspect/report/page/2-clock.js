"use strict";

/** Hours on the wall clock since the first midnight. @param {number} slot */
function hoursAt(slot) {
  const shift = data.dates?.shifts.filter(([from]) => from <= slot).at(-1)?.[1] ?? 0;
  return (slot * 24) / data.slotsPerDay + shift / 3600;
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

/** @param {number} slot */
const dayOf = (slot) => Math.floor(hoursAt(slot) / 24);
