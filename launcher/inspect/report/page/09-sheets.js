"use strict";
// Meetings as a list, which has room for every word, and so is what goes on paper. A *sheet* is one person's list, to be
// handed to them: it holds nothing of anyone else's but who they meet.

const MOST_NAMES_IN_A_LIST = 12;
const MOST_SHEETS = 2000;

/** One visitor is not told the name of another. @type {(people: number[], owner: number | null) => string} */
function namesFor(people, owner) {
  const others = people.filter((person) => person !== owner && person < data.people.length);
  const known = others.filter((person) => !(isVisitor(owner) && isVisitor(person)));
  const unnamed = others.length > known.length ? counted(others.length - known.length, "other visitor") : "";
  return [someOf(known.map(nameOf), MOST_NAMES_IN_A_LIST), unnamed].filter(Boolean).join(", ");
}

/** @type {(meeting: Meeting, owner: number | null) => string} */
const withWhom = (meeting, owner) => namesFor(peopleAt(meeting, owner), owner);

/** What a change means to one reader. Empty if it only concerns who else comes. @type {(change: Change, owner: number) => string} */
function newsOf({ change, from, to, when, had, has }, owner) {
  const [came, comes] = [had?.includes(owner) ?? change !== "added", has?.includes(owner) ?? change !== "cancelled"];
  if (change === "cancelled") return `cancelled: ${from}`;
  if (came !== comes) return comes ? `new: ${when ?? to}` : `no longer needed: ${change === "moved" ? from : when}`;
  return change === "moved" ? `moved: ${from} to ${to}` : "";
}

/** A line for each meeting, by its first change. @param {number} owner */
function changesOnSheetOf(owner) {
  /** @type {Map<string, (Node | string)[]>} */
  const lines = new Map();
  for (const change of changesFor(owner)) {
    const news = newsOf(change, owner);
    // One who no longer comes is told only what they knew.
    const [title, people] = change.has?.includes(owner) ? [change.title, change.has] : [change.oldTitle, change.had];
    const who = namesFor(people ?? [], owner);
    if (news && !lines.has(change.id)) lines.set(change.id, [named(title ?? change.id), ...(who ? [", with ", named(who), ","] : []), ` ${readable(news)}`]);
  }
  return [...lines.values()];
}

/** Each day is a group of rows. @type {(entries: Entry[], owner: number | null) => HTMLElement} */
function agendaTable(entries, owner) {
  const rows = [...entries].sort((a, b) => a.start - b.start)
    .map(({ meeting, start }) => ({ position: meeting ?? 0, meeting: /** @type {Meeting} */ (data.meetings[meeting ?? 0]), start }));
  if (!rows.length) return html("p", { class: "quiet" }, ["No meetings."]);
  const hasPlaces = rows.some(({ meeting }) => placeOf(meeting));
  const titles = ["Time", "Meeting", owner === null ? "Who" : "With", ...(hasPlaces ? ["Where"] : [])];
  const days = [...new Set(rows.map(({ start }) => dayOf(start)))].map((day) => html("tbody", {}, [
    html("tr", {}, [html("th", { scope: "rowgroup", colspan: titles.length }, [dayName(day)])]),
    ...rows.filter(({ start }) => dayOf(start) === day).map(({ position, meeting, start }) => html("tr", {}, [
      html("td", { class: "time" }, [meetingTimes(meeting, start)]),
      html("td", {}, [openerFor(position, meeting.title)]),
      ...[withWhom(meeting, owner), ...(hasPlaces ? [placeOf(meeting)] : [])].map((text) => html("td", {}, [named(text)])),
    ])),
  ]));
  return html("table", { class: "agenda" }, [html("thead", {}, [html("tr", {}, titles.map((title) => html("th", { scope: "col" }, [title])))]), ...days]);
}

/** @type {(title: string, items: (Node | string)[][]) => HTMLElement[]} */
const listUnder = (title, items) => (items.length ? [html("h4", {}, [title]), html("ul", {}, items.map((item) => html("li", {}, item)))] : []);

/** All weeks. It gives no reasons, since those name other people's meetings. @param {number} owner */
function sheetOf(owner) {
  useClockOf(owner);
  const leftOut = data.meetings.filter((meeting) => isLeftOut(meeting) && isInvited(meeting, owner)).map((meeting) => {
    const date = meeting.series ? fullLabel(meeting).slice(label(meeting).length) : "";
    return [named(meeting.title + date), ...(withWhom(meeting, owner) ? [", with ", named(withWhom(meeting, owner))] : [])];
  });
  return html("article", { class: "sheet" }, [
    html("h3", {}, [named(owners[owner]?.id ?? "")]),
    html("p", { class: "quiet" }, [...(data.name ? [named(data.name), " · "] : []), periodOf(owner)]),
    agendaTable(entriesByOwner[owner] ?? [], owner),
    ...listUnder("No time was found for", leftOut),
    ...listUnder("Changed since the previous schedule", changesOnSheetOf(owner)),
  ]);
}

/** @param {View} view */
const showsSheets = ({ owner, layout }) => owner === null && (layout === "visitors" || layout === "sheets");

/** @param {View} view */
function sheetsOf({ owner, layout }) {
  const readers = owner !== null ? [owner] : data.people.map((_, person) => person).filter((person) => layout === "sheets" || isVisitor(person));
  const sheets = readers.slice(0, MOST_SHEETS).map(sheetOf);
  useClockOf(owner);
  const note = `Only the first ${whole(MOST_SHEETS)} sheets are here. Choose a person to get theirs.`;
  return readers.length > MOST_SHEETS ? [...sheets, html("p", { class: "quiet" }, [note])] : sheets;
}

/** What is printed in place of the timetable, with all of its weeks. @param {View} view */
function drawPaper(view) {
  const COLUMNS_ON_PAPER = 6;
  const hasSheets = view.owner !== null || showsSheets(view);
  document.body.className = hasSheets ? "prints-sheets" : "prints-timetable";
  if (hasSheets) return fill("paper", sheetsOf(view));
  fill("paper", view.layout === "week" ? [agendaTable(finalEntries(null), null)] : gridTables(view.layout, allWeeks.flatMap(daysOfWeek), COLUMNS_ON_PAPER));
}
