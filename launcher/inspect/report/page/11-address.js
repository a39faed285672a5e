"use strict";
// The page's address holds what it shows, so that a reload, the Back button and a link all lead to the same view:
// report.html#for=Ana&week=2027-03-22. People and weeks go by name and date, which outlast a re-planning.

/** @type {[layout: View["layout"], words: string, isOffered: boolean][]} */
const LAYOUTS = [
  ["week", "the week", true],
  ["people", "a grid by person", true],
  ["rooms", "a grid by room", data.rooms.length > 0],
  ["visitors", "a sheet for each visitor", data.people.some(({ visitor }) => visitor)],
  ["sheets", "a sheet for each person", true],
];

/** Its Monday's date or, without dates, its number. @param {number} week */
const weekName = (week) =>
  (data.dates ? new Date((data.dates.firstDay - daysBeforePlan + 7 * week) * 864e5).toISOString().slice(0, 10) : String(week + 1));

/** A calendar of many meetings at once has no room for their titles. @param {number} week @returns {View["layout"]} */
function firstLayout(week) {
  const entries = finalEntries(null);
  const hasTitlesToRead = data.dates !== null || entries.some(({ length }) => hoursIn(length) < 0.5);
  return hasTitlesToRead && daysOfWeek(week).some((day) => isCrowded(piecesOfDay(entries, day))) ? "people" : "week";
}

/** The wanted week if they have a meeting in it, and else the first in which they do. @type {(owner: number | null, wanted: number) => number} */
function weekWithMeetings(owner, wanted) {
  useClockOf(owner);
  const used = weeksOf(finalEntries(owner));
  return used.includes(wanted) ? wanted : (used[0] ?? wanted);
}

const usualLayout = firstLayout(weekWithMeetings(null, 0));

/** @param {View} view */
function addressOf({ owner, layout, week }) {
  const parts = new URLSearchParams();
  if (owner !== null) parts.set(owner < data.people.length ? "for" : "room", owners[owner]?.id ?? "");
  if (layout !== usualLayout) parts.set("show", layout);
  if (weeks > 1) parts.set("week", weekName(week));
  return parts.toString();
}

/** The week that holds a date or, without dates, has that number. @param {string | null} name */
function weekNamed(name) {
  const day = Date.parse(name ?? "") / 864e5 - (data.dates?.firstDay ?? 0);
  return allWeeks.find((week) => (data.dates ? week === Math.floor((day + daysBeforePlan) / 7) : weekName(week) === name));
}

/** The person or room that the address names, in any letter case. @returns {{name: string | null, owner: number | null}} */
function ownerInAddress() {
  const parts = new URLSearchParams(window.location.hash.slice(1));
  const name = parts.get("for") ?? parts.get("room");
  const exact = owners.findIndex(({ id }, position) => id === parts.get(position < data.people.length ? "for" : "room"));
  const found = exact >= 0 ? exact : owners.findIndex(({ id }) => id.toLowerCase() === name?.toLowerCase());
  return { name, owner: found < 0 ? null : found };
}

/** What the address does not say, or says of another schedule, is as when the page is first opened. @returns {Partial<View>} */
function viewInAddress() {
  const parts = new URLSearchParams(window.location.hash.slice(1));
  const { owner } = ownerInAddress();
  const week = weekNamed(parts.get("week")) ?? weekWithMeetings(owner, 0);
  const [layout] = LAYOUTS.find(([name, , isOffered]) => isOffered && name === parts.get("show")) ?? [usualLayout];
  return { owner, week, layout };
}
