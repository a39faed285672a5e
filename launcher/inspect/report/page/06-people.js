"use strict";
// What the people in a schedule ask first.

const MOST_PEOPLE_LISTED = 500;

/** @type {(title: string, value: string, ...more: (Node | string)[]) => HTMLElement} */
const tile = (title, value, ...more) =>
  html("div", {}, [html("dt", {}, [title]), html("dd", {}, [html("strong", {}, [value]), html("span", { class: "quiet" }, more)])]);

/** The dates that have meetings, and the zone that times are shown in. @param {number | null} owner */
function periodOf(owner) {
  const days = (owner === null ? finalEntries(null) : (entriesByOwner[owner] ?? [])).map(({ start }) => dayOf(start)).sort((a, b) => a - b);
  const period = [...new Set([days[0], days.at(-1)])].flatMap((day) => (day === undefined ? [] : [dayName(day)])).join(" to ");
  return [period, clock ? `times in ${clock.zone}` : ""].filter(Boolean).join(" · ");
}

function drawHighlights() {
  document.title = data.name || "almanac schedule";
  fill("name", [data.name || "Schedule"]);
  const placed = data.meetings.filter(({ start }) => start !== null).length;
  const asked = data.meetings.filter((meeting) => meeting.due && !meeting.held && !meeting.waits).length;
  fill("highlights", [
    tile("Placed", `${whole(placed)} of ${whole(asked)}`, `meetings, among ${whole(data.people.length)} people`),
    ...data.highlights.map(([topic, figure, who]) => tile(topic, figure, named(who))),
  ]);
}

function drawPeople() {
  /** @type {[title: string, text: (amount: number) => string][]} */
  const all = [["Meetings", whole], ["Hours booked", duration], ["Longest day", duration], ["Longest run", duration],
    ["Longest wait", duration], ["Days without lunch", whole], ["In avoided hours", duration]];
  const columns = all.map(([title, text], at) => ({ title, text, at })).filter(({ at }) => at < 4 || data.people.some(({ figures }) => figures[at]));
  const rows = data.people.slice(0, MOST_PEOPLE_LISTED).map(({ id, figures }, owner) =>
    html("tr", {}, [
      html("th", { scope: "row" }, [html("button", { type: "button", "data-owner": owner }, [named(id)])]),
      ...columns.map(({ text, at }) => html("td", {}, [figures[at] ? text(figures[at]) : "–"])),
    ]));
  const head = html("tr", {}, ["Person", ...columns.map(({ title }) => title)].map((title) => html("th", { scope: "col" }, [title])));
  fill("people", [html("table", {}, [html("thead", {}, [head]), html("tbody", {}, rows)])]);
  const cut = rows.length < data.people.length ? ` Only the first ${whole(rows.length)} people are listed.` : "";
  const counts = data.hidesOffers ? "Private meetings and people’s own events do not count." : "A day and a run include the person’s own events.";
  fill("people-note", [`Lengths are hours and minutes, in whole slots. ${counts}${cut}`]);
}

/** @param {number | null} owner */
function drawWhose(owner) {
  fill("period", [periodOf(owner)]);
  byId("highlights").hidden = owner !== null; // They are about everyone, and name other people.
  const zone = clock && clock !== data.dates ? `, in their own time zone, ${clock.zone}` : "";
  fill("whose", owner === null ? [] : ["The meetings of ", html("strong", {}, [named(owners[owner]?.id ?? "")]), `${zone}.`]);
}
