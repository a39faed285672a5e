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

/** `owner` is whose calendar it is. @type {(piece: Piece, share: (hours: number) => number, owner: number | null) => HTMLElement} */
function chip({ entry, from, to, lane, lanes }, share, owner) {
  const style = `--from:${share(from)};--to:${share(to)};--lane-number:${lane};--lanes:${lanes}`;
  const drawn = entry.meeting === null ? undefined : data.meetings[entry.meeting];
  const time = drawn ? meetingTimes(drawn, entry.start) : interval(entry.start, entry.length);
  const parts = [html("span", { class: "time" }, [time])];
  if (entry.meeting === null || entry.state === "busy" || entry.state === "off") {
    const words = html("span", {}, [entry.state === "off" ? "outside their hours" : "busy"]);
    return html("div", { class: `chip ${entry.state}`, style }, entry.state === "off" ? [words] : [words, ...parts]);
  }
  const meeting = /** @type {Meeting} */ (data.meetings[entry.meeting]);
  const [symbol, meaning] = STATES[entry.state];
  const more = [company(meeting, owner), placeOf(meeting)].filter(Boolean).join(" · ");
  const spoken = [meeting.title, `${dayName(dayOf(entry.start))} ${time}`, more, symbol ? meaning : ""].filter(Boolean).join(", ");
  const kind = `chip ${entry.state}${entry.isFollowed ? " followed" : ""}`;
  const attributes = { type: "button", class: kind, style, title: spoken, "aria-label": spoken, "data-meeting": entry.meeting };
  return html("button", attributes, [html("span", {}, [symbol, named(meeting.title)]), ...parts, html("span", { class: "who", dir: "auto" }, [more])]);
}

/** The whole hours of the day that these entries touch. @param {{start: number, length: number}[]} entries */
function hoursTouchedBy(entries) {
  let [first, last] = entries.length ? [24, 0] : [9, 17];
  for (const { start, length } of entries) {
    const from = hoursAt(start) - 24 * dayOf(start);
    const to = from + hoursAt(start + length) - hoursAt(start);
    first = Math.min(first, to > 24 ? 0 : Math.floor(from + 1e-9));
    last = Math.max(last, Math.min(24, Math.ceil(to - 1e-9)));
  }
  return { first, last: Math.max(last, first + 1) };
}

/** @param {Piece[]} pieces */
const depth = (pieces) => pieces.reduce((most, piece) => Math.max(most, piece.lanes), 1);

/** Whether so many meetings run at once that a column for each day would not do. @param {Piece[]} pieces */
const isCrowded = (pieces) => depth(pieces) > 3;

/** A plan's weekends are drawn only if they are used. @param {{day: number, pieces: Piece[]}} one */
function isWorthDrawing({ day, pieces }) {
  const isWeekend = data.dates !== null && /^S/.test(dayName(day));
  return pieces.some(({ entry }) => entry.meeting !== null) || (day >= 0 && day < planDays && !isWeekend);
}

/**
 * Draws into the element of that id, and says in the one beside it what did not fit.
 * @type {(id: "calendar" | "replay", entries: Entry[], drawnWeeks: number[], hours: {first: number, last: number}, owner: number | null) => void}
 */
function drawCalendar(id, entries, drawnWeeks, { first, last }, owner) {
  /** @param {number} hours */
  const share = (hours) => Math.max(0, Math.min(1, (hours - first) / (last - first)));
  const days = drawnWeeks.flatMap(daysOfWeek)
    .map((day) => ({ day, pieces: piecesOfDay(entries, day).filter((piece) => piece.to > first && piece.from < last) }))
    .filter(isWorthDrawing);
  const ticks = Array.from({ length: last - first }, (_, hour) => html("span", { style: `--from:${share(first + hour)}` }, [clockTime(first + hour)]));
  const axis = html("div", { class: "day axis", "aria-hidden": "true" }, [html("div"), html("div", { class: "track", style: "--depth:1" }, ticks)]);

  let undrawn = 0;
  const sections = days.map(({ day, pieces }) => {
    const drawn = pieces.filter((piece) => piece.lane < MOST_LANES);
    undrawn += pieces.length - drawn.length;
    const track = html("div", { class: "track", style: `--depth:${Math.min(depth(pieces), MOST_LANES)}` }, drawn.map((piece) => chip(piece, share, owner)));
    return html("div", { class: "day" }, [html("h3", {}, [dayName(day)]), track]);
  });
  const wide = id === "replay" || days.some(({ pieces }) => isCrowded(pieces)) ? "rows" : "columns";
  // An hour is as tall as the shortest meeting needs for a line of text.
  const shortest = entries.reduce((least, entry) => (entry.meeting === null ? least : Math.min(least, hoursIn(entry.length))), 1);
  const style = `--days:${days.length};--hours:${last - first};--hour:${Math.min(20, Math.max(3.2, 1.65 / shortest))}rem`;
  filled(byId(id), { class: `calendar ${narrow.matches ? "list" : wide}`, style }, []);
  fill(id, [axis, ...sections]);
  fill(`${id}-note`, undrawn ? [`${counted(undrawn, "meeting")} not drawn, as more than ${MOST_LANES} run at once. Choose a person to see all of theirs.`] : []);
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

/** @param {number | null} owner @returns {Entry[]} */
function finalEntries(owner) {
  return data.meetings.flatMap((meeting, position) => {
    const stays = meeting.attendees.some(([person, preference]) => person === owner && preference === 0);
    if (meeting.start === null || stays || !isInvited(meeting, owner)) return [];
    return [{ meeting: position, start: meeting.start, length: meeting.length, state: "held" }];
  });
}

/** The weeks in which these entries begin, in order. @param {{start: number}[]} entries */
const weeksOf = (entries) => [...new Set(entries.map(({ start }) => weekOf(dayOf(start))))].sort((a, b) => a - b);
