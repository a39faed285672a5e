"use strict";

/** @type {Record<State, [symbol: string, meaning: string]>} */
const STATES = {
  held: ["", "holds"],
  booked: ["✓ ", "books"],
  asks: ["? ", "asks"],
  watches: ["○ ", "watches"],
  contested: ["⇄ ", "collides"],
  yields: ["↩ ", "collides and backs off"],
  taken: ["✕ ", "finds it taken"],
};
const MOST_LANES = 120;
const narrow = window.matchMedia("(max-width: 44rem)");

/** @type {(entries: Entry[], day: number) => Piece[]} */
function piecesOfDay(entries, day) {
  const pieces = entries
    .map((entry) => ({
      entry,
      from: Math.max(0, hoursAt(entry.start) - 24 * day),
      to: Math.min(24, hoursAt(entry.start + entry.length) - 24 * day),
      lane: 0,
      lanes: 1,
    }))
    .filter((piece) => piece.to > piece.from + 1e-9)
    .sort((a, b) => a.from - b.from || b.to - a.to);
  shareOutLanes(pieces.filter(({ entry }) => entry.state !== "off"));
  return pieces;
}

/** Each piece takes the first free lane. Those that overlap, directly or not, share the width. @param {Piece[]} pieces */
function shareOutLanes(pieces) {
  /** @type {number[]} */
  let freeFrom = [];
  /** @type {Piece[]} */
  let group = [];
  let groupEnd = 0;
  const closeGroup = () => {
    for (const piece of group) piece.lanes = freeFrom.length;
    group = [];
    freeFrom = [];
  };
  for (const piece of pieces) {
    if (piece.from >= groupEnd - 1e-9) closeGroup();
    const free = freeFrom.findIndex((time) => time <= piece.from + 1e-9);
    piece.lane = free < 0 ? freeFrom.length : free;
    freeFrom[piece.lane] = piece.to;
    groupEnd = Math.max(groupEnd, piece.to);
    group.push(piece);
  }
  closeGroup();
}

/** @type {(piece: Piece, share: (hours: number) => number) => HTMLElement} */
function chip({ entry, from, to, lane, lanes }, share) {
  const style = `--from:${share(from)};--to:${share(to)};--lane-number:${lane};--lanes:${lanes}`;
  const time = interval(entry.start, entry.length);
  const parts = [html("span", { class: "time" }, [time])];
  if (entry.meeting === null || entry.state === "busy" || entry.state === "off") {
    const words = html("span", {}, [entry.state === "off" ? "outside their hours" : "busy"]);
    return html("div", { class: `chip ${entry.state}`, style }, entry.state === "off" ? [words] : [words, ...parts]);
  }
  const id = data.meetings[entry.meeting]?.id ?? "";
  const [symbol, meaning] = STATES[entry.state];
  const label = `${id}, ${dayName(dayOf(entry.start))} ${time}${symbol ? `, ${meaning}` : ""}`;
  const attributes = { type: "button", class: `chip ${entry.state}`, style, title: label, "aria-label": label, "data-meeting": entry.meeting };
  return html("button", attributes, [html("span", {}, [symbol, named(id)]), ...parts]);
}

/** The hours that any meeting touches, so that the grid stays still while the player runs. */
const shownHours = (() => {
  let [first, last] = [24, 0];
  /** @type {(meeting: number, start: number | null) => void} */
  const include = (meeting, start) => {
    if (start === null || start < 0) return;
    const from = hoursAt(start) % 24;
    const to = from + hoursAt(start + (data.meetings[meeting]?.length ?? 1)) - hoursAt(start);
    first = Math.min(first, to > 24 ? 0 : Math.floor(from));
    last = Math.max(last, Math.min(24, Math.ceil(to)));
  };
  data.meetings.forEach((meeting, position) => include(position, meeting.start));
  const final = { first: Math.min(first, 9), last: Math.max(last, 17) };
  for (const frame of data.replay?.frames ?? []) for (const [meeting, start] of [...frame.marks, ...frame.holds]) include(meeting, start);
  return { final, replay: { first: Math.min(first, 9), last: Math.max(last, 17) } };
})();

/** @type {(entries: Entry[], week: number, replaying: boolean) => void} */
function drawCalendar(entries, week, replaying) {
  const { first, last } = replaying ? shownHours.replay : shownHours.final;
  /** @param {number} hours */
  const share = (hours) => Math.max(0, Math.min(1, (hours - first) / (last - first)));
  const days = Array.from({ length: Math.min(7, data.days - 7 * week) }, (_, day) => 7 * week + day).map((day) => ({
    day,
    pieces: piecesOfDay(entries, day).filter((piece) => piece.to > first && piece.from < last),
  }));
  /** @param {Piece[]} pieces */
  const depth = (pieces) => pieces.reduce((most, piece) => Math.max(most, piece.lanes), 1);
  const crowded = days.some(({ pieces }) => depth(pieces) > 3);
  const ticks = Array.from({ length: last - first }, (_, hour) => html("span", { style: `--from:${share(first + hour)}` }, [clockTime(first + hour)]));
  const axis = html("div", { class: "day axis", "aria-hidden": "true" }, [html("div"), html("div", { class: "track", style: "--depth:1" }, ticks)]);

  let undrawn = 0;
  const sections = days.map(({ day, pieces }) => {
    const drawn = pieces.filter((piece) => piece.lane < MOST_LANES);
    undrawn += pieces.length - drawn.length;
    const track = html("div", { class: "track", style: `--depth:${Math.min(depth(pieces), MOST_LANES)}` }, drawn.map((piece) => chip(piece, share)));
    return html("div", { class: "day" }, [html("h3", {}, [dayName(day)]), track]);
  });
  const wide = crowded || replaying ? "rows" : "columns";
  filled(byId("calendar"), { class: narrow.matches ? "list" : wide, style: `--days:${days.length};--hours:${last - first}` }, []);
  fill("calendar", [axis, ...sections]);
  fill("calendar-note", undrawn ? [`${counted(undrawn, "meeting")} not drawn, as more than ${MOST_LANES} run at once. Choose a person to see all of theirs.`] : []);
}

/** @type {(owner: number | null, state: "busy" | "off") => Entry[]} */
function closedEntries(owner, state) {
  /** @type {Entry[]} */
  const entries = [];
  for (const slot of owner === null ? [] : (owners[owner]?.[state] ?? [])) {
    const last = entries.at(-1);
    if (last && last.start + last.length === slot) last.length += 1;
    else entries.push({ meeting: null, start: slot, length: 1, state });
  }
  return entries;
}

/** @param {View} view @returns {Entry[]} */
function finalEntries({ owner }) {
  return data.meetings.flatMap((meeting, position) => {
    const stays = meeting.attendees.some(([person, preference]) => person === owner && preference === 0);
    if (meeting.start === null || stays || !isInvited(meeting, owner)) return [];
    return [{ meeting: position, start: meeting.start, length: meeting.length, state: "held" }];
  });
}
