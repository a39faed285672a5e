"use strict";

const reel = data.replay?.frames ?? [];
const MOST_ARROWS = 150;
const MOST_LIFELINES = 24;
const MOST_REPLAYED_WEEKS = 4;

/** The holds after a frame, and what was tried in it. @param {View} view @returns {Entry[]} */
function replayEntries(view) {
  const holds = new Map(reel.slice(0, view.frame + 1).flatMap((frame) => frame.holds));
  const marks = reel[view.frame]?.marks ?? [];
  for (const [meeting, , state] of marks) if (state === "booked") holds.delete(meeting);
  /** @type {Frame["marks"]} */
  const held = [...holds].filter(([, start]) => start >= 0).map(([meeting, start]) => [meeting, start, "held"]);
  return [...held, ...marks].flatMap(([position, start, state]) => {
    const meeting = data.meetings[position];
    return meeting ? [{ meeting: position, start, length: meeting.length, state }] : [];
  });
}

/** Every start that a frame shows, so that the hours stay still while the player runs. */
const replayedStarts = [...new Map(reel.flatMap((frame) => [...frame.marks, ...frame.holds]).flatMap(([meeting, start]) => {
  const length = data.meetings[meeting]?.length ?? 1;
  return start < 0 ? [] : [/** @type {const} */ ([`${start}+${length}`, { start, length }])];
})).values()];

/** @param {string} state */
const collides = (state) => state === "contested" || state === "yields" || state === "taken";

/** Whether one may be in the other's way: by an order, or on the same day by a person or a room. @type {(a: Entry, b: Entry) => boolean} */
function mayBeRivals(a, b) {
  const [one, other] = [data.meetings[a.meeting ?? -1], data.meetings[b.meeting ?? -1]];
  if (!one || !other) return false;
  if (data.orders.some((pair) => pair.includes(a.meeting ?? -1) && pair.includes(b.meeting ?? -1))) return true;
  const needRoomsAtOnce = one.room !== null && other.room !== null && a.start < b.start + b.length && b.start < a.start + a.length;
  return needRoomsAtOnce || (dayOf(a.start) === dayOf(b.start) && one.attendees.some(([person]) => isInvited(other, person)));
}

/** The chosen meeting or person's entries, with the rivals of that meeting and of whatever collides. @type {(entries: Entry[], view: View) => Entry[]} */
function inFocus(entries, { meeting, owner }) {
  if (meeting === null && owner === null) return entries;
  const own = new Set(entries.filter((entry) =>
    (meeting === null ? isInvited(/** @type {Meeting} */ (data.meetings[entry.meeting ?? 0]), owner) : entry.meeting === meeting)));
  const contenders = [...own].filter(({ state }) => meeting !== null || collides(state));
  return entries.filter((entry) => own.has(entry) || contenders.some((contender) => mayBeRivals(contender, entry)))
    .map((entry) => ({ ...entry, isFollowed: entry.meeting === meeting }));
}

/** It draws every week in which something happens, whichever the timetable shows; of too many, first those with a collision. @param {View} view */
function drawReplay(view) {
  const entries = inFocus(view.frame < reel.length - 1 ? replayEntries(view) : finalEntries(view.meeting === null ? view.owner : null), view);
  const hours = hoursTouchedBy([...replayedStarts, ...finalEntries(null)]);
  const byInterest = [entries.filter(({ state }) => collides(state)), entries.filter(({ state }) => state !== "held"), entries];
  const used = weeks <= MOST_REPLAYED_WEEKS && view.meeting === null ? allWeeks : [...new Set(byInterest.flatMap(weeksOf))];
  const drawn = (used.length ? used : [0]).slice(0, MOST_REPLAYED_WEEKS).sort((a, b) => a - b);
  drawCalendar("replay", entries, drawn, hours, null);
  const whose = view.owner === null ? "" : `The meetings of ${owners[view.owner]?.id} are drawn${clock ? ` in ${clock.zone}` : ""}, with what they collide with. `;
  const focus = view.meeting === null ? whose : `“${agentName(1 + view.meeting)}” is outlined, among the meetings that may be in its way. `;
  byId("replay-note").append(` ${focus}${used.length > drawn.length ? `Not drawn: ${counted(used.length - drawn.length, "further week")}.` : ""}`);
  drawSequence(view);
}

/** @param {number} address @returns {string} */
function agentName(address) {
  if (address === 0) return "synchronizer";
  const meeting = data.meetings[address - 1];
  const order = data.orders[address - 1 - data.meetings.length - owners.length];
  if (order) return `order: ${agentName(1 + order[0])} → ${agentName(1 + order[1])}`;
  return meeting ? fullLabel(meeting) : (owners[address - 1 - data.meetings.length]?.id ?? "");
}

/** @type {(frame: Frame, view: View) => {from: number, to: number, text: string}[]} */
function arrowsOf(frame, view) {
  const wanted = [view.meeting === null ? [] : [1 + view.meeting], view.owner === null ? [] : [1 + data.meetings.length + view.owner]].flat();
  return frame.messages
    .flatMap(([from, receivers, type, text]) => receivers.map((to) => ({ from, to, text: `${type.replace("_", " ")} ${readable(text)}`.trim() })))
    .filter(({ from, to }) => wanted.every((address) => address === from || address === to));
}

/** @type {(text: string, most: number) => string} */
const shortened = (text, most) => ([...text].length > most ? `${[...text].slice(0, most - 1).join("")}…` : text);

/** All agents at once would make no readable diagram. @param {Frame} frame */
function liveliestMeeting(frame) {
  const collision = frame.marks.find(([, , state]) => state === "contested" || state === "yields");
  return (collision ?? frame.marks[0])?.[0] ?? (data.meetings.length ? 0 : null);
}

/** @param {View} view */
function drawSequence(view) {
  const frame = reel[view.frame];
  if (!frame) return;
  const example = view.meeting === null && view.owner === null ? liveliestMeeting(frame) : null;
  const all = arrowsOf(frame, { ...view, meeting: view.meeting ?? example });
  const agents = [...new Set(all.flatMap(({ from, to }) => [from, to]))].slice(0, MOST_LIFELINES).sort((a, b) => a - b);
  const arrows = all.filter(({ from, to }) => agents.includes(from) && agents.includes(to)).slice(0, MOST_ARROWS);
  /** @param {number} agent */
  const x = (agent) => 55 + 112 * agents.indexOf(agent);
  const [width, height] = [112 * agents.length + 330, 44 + 26 * arrows.length];
  const lifelines = agents.flatMap((agent) => [
    svg("text", { x: x(agent), y: 14, "text-anchor": "middle", "font-weight": 600 }, [shortened(agentName(agent), 15), svg("title", {}, [agentName(agent)])]),
    svg("line", { class: "faint", x1: x(agent), x2: x(agent), y1: 22, y2: height }),
  ]);
  const lines = arrows.map(({ from, to, text }, row) => {
    const [y, back] = [50 + 26 * row, x(to) > x(from) ? -8 : 8];
    return svg("g", { class: "arrow" }, [
      svg("title", {}, [`${agentName(from)} to ${agentName(to)}: ${text}`]),
      svg("path", { class: "curve", d: `M${x(from)},${y}H${x(to) + back}` }),
      svg("path", { class: "solid", d: `M${x(to)},${y}l${back},-4v8z` }),
      svg("text", { class: "said", x: Math.min(x(from), x(to)) + 10, y: y - 5 }, [shortened(text, 70)]),
    ]);
  });
  fill("sequence", arrows.length ? [svg("svg", { width, height }, [...lifelines, ...lines])] : ["No messages for this choice here."]);
  const notes = [`${frame.title}: ${counted(all.length, "message")}.`];
  if (example !== null) notes.push(`They are those of “${agentName(1 + example)}”; choose a meeting or a person to see others.`);
  if (arrows.length < all.length) notes.push(`${whole(arrows.length)} are drawn.`);
  if (frame.unlisted) notes.push(`Another ${whole(frame.unlisted)} of all agents are left out of this page; launcher trace has them.`);
  fill("exchange-note", [notes.join(" ")]);
}

function drawPlayerHelp() {
  if (!data.replay) return;
  const { total, stride, first } = data.replay;
  fill("legend", Object.entries(STATES).map(([state, [symbol, meaning]]) => html("li", { class: `chip ${state}` }, [symbol + meaning])));
  if (reel.length === total) return;
  fill("thinning", [`The trace is cut down for this page to ${whole(reel.length)} of its ${whole(total)} steps: the first ${first}, then one in ${stride}, and the result.`]);
}
