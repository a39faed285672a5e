"use strict";
// The timetable as tables: one for each day and handful of people or rooms, with a row for each time at which something
// begins or ends. So a meeting's room for its title does not depend on its length.

const MOST_GRID_CELLS = 6000;

/** The meetings of each person, and then of each room. */
const entriesByOwner = (() => {
  const lists = owners.map(() => /** @type {Entry[]} */ ([]));
  data.meetings.forEach(({ start, length, rooms, attendees }, meeting) => {
    if (start === null) return;
    const present = attendees.filter(([, preference]) => preference > 0).map(([person]) => person);
    for (const owner of [...present, ...rooms.map((room) => data.people.length + room)]) lists[owner]?.push({ meeting, start, length, state: "held" });
  });
  return lists;
})();

/** @typedef {{owner: number, entries: Entry[]}} GridColumn */

/** When it really ends, which may be within its last slot. @param {Entry} entry */
const endOf = ({ meeting, start }) => start + realLength(/** @type {Meeting} */ (data.meetings[meeting ?? 0]));

/** @type {(entry: Entry, owner: number, rows: number) => HTMLElement} */
function gridCell({ meeting, start }, owner, rows) {
  const about = /** @type {Meeting} */ (data.meetings[meeting ?? 0]);
  const place = owner < data.people.length ? placeOf(about) : "";
  const notes = [rows > 1 ? meetingTimes(about, start) : "", company(about, owner), place].filter(Boolean);
  const note = notes.length ? [html("span", { class: "quiet", dir: "auto" }, [notes.join(" · ")])] : [];
  return html("td", { rowspan: rows, class: "taken" }, [html("button", { type: "button", "data-meeting": meeting ?? "" }, [named(about.title), ...note])]);
}

/** @type {(entry: Entry, time: number) => boolean} */
const covers = (entry, time) => entry.start <= time && time < endOf(entry) - 1e-9;

/** The stretches between those times. The idle rest of a slot is no row. @param {Entry[]} entries */
function gridRows(entries) {
  const times = [...new Set(entries.flatMap((entry) => [entry.start, Number(endOf(entry).toFixed(9))]))].sort((a, b) => a - b);
  return times.slice(0, -1).map((time, row) => ({ time, length: (times[row + 1] ?? time) - time }))
    .filter(({ time, length }) => length >= 1 || entries.some((entry) => covers(entry, time)));
}

/** @type {(day: number, columns: GridColumn[], width: number) => HTMLElement} */
function gridTable(day, columns, width) {
  const stretches = gridRows(columns.flatMap(({ entries }) => entries));
  const names = columns.map(({ owner }) =>
    html("th", { scope: "col" }, [html("button", { type: "button", "data-owner": owner }, [named(owners[owner]?.id ?? "")])]));
  const rows = stretches.map(({ time, length }) => {
    const cells = columns.flatMap(({ owner, entries }) => {
      const entry = entries.find((one) => covers(one, time));
      if (!entry) return [html("td")];
      return entry.start === time ? [gridCell(entry, owner, stretches.filter((row) => covers(entry, row.time)).length)] : [];
    });
    return html("tr", {}, [html("th", { scope: "row" }, [interval(time, length)]), ...cells]);
  });
  const head = html("thead", {}, [html("tr", {}, [html("th", { scope: "col" }, ["Time"]), ...names])]);
  return html("table", { class: "grid", style: `--share:${columns.length / width}` }, [html("caption", {}, [dayName(day)]), head, html("tbody", {}, rows)]);
}

/** Splits into parts of about equal size, none larger than `most`. @type {(columns: GridColumn[], most: number) => GridColumn[][]} */
function evenParts(columns, most) {
  const size = Math.ceil(columns.length / Math.ceil(columns.length / most));
  return Array.from({ length: columns.length ? Math.ceil(columns.length / size) : 0 }, (_, part) => columns.slice(part * size, (part + 1) * size));
}

/** `most` is how many people or rooms fit side by side. @type {(layout: View["layout"], days: number[], most: number) => HTMLElement[]} */
function gridTables(layout, days, most) {
  const chosen = owners.map((_, owner) => owner).filter((owner) => owner < data.people.length === (layout === "people"));
  const parts = days.flatMap((day) => {
    const columns = chosen
      .map((owner) => ({ owner, entries: (entriesByOwner[owner] ?? []).filter(({ start }) => dayOf(start) === day) }))
      .filter(({ entries }) => entries.length);
    return [false, true].flatMap((visitors) => evenParts(columns.filter(({ owner }) => isVisitor(owner) === visitors), most).map((part) => ({ day, part })));
  });
  let cells = 0;
  const drawn = parts.filter(({ part }) => (cells += part.flatMap(({ entries }) => entries).length) <= MOST_GRID_CELLS);
  const width = Math.max(...drawn.map(({ part }) => part.length));
  const note = parts.length ? "The rest is too much to draw. Choose a person or a room to see all of theirs." : "Nothing is booked then.";
  const tables = drawn.map(({ day, part }) => gridTable(day, part, width));
  return tables.length && drawn.length === parts.length ? tables : [...tables, html("p", { class: "quiet" }, [note])];
}
