"use strict";

/** @type {(position: number, text: string) => HTMLElement} */
const openerFor = (position, text) => html("button", { type: "button", "data-meeting": position, title: text }, [named(text)]);

/** Whether it should have had a place in this plan, and has none. @param {Meeting} meeting */
const isLeftOut = ({ start, due, held, waits }) => start === null && due && !held && !waits;

/** @param {View} view */
function drawUnscheduled({ owner }) {
  /** @type {[list: string, section: string, belongs: (meeting: Meeting) => boolean][]} */
  const lists = [
    ["unscheduled", "left-out", isLeftOut],
    ["held", "left-alone", ({ held, due, series }) => held && due && !series],
    ["waiting", "later-on", ({ waits, held }) => waits && !held],
  ];
  for (const [list, section, belongs] of lists) {
    const rows = data.meetings.flatMap((meeting, position) => belongs(meeting) && isInvited(meeting, owner)
      ? [html("li", {}, [openerFor(position, meeting.waits ? label(meeting) : fullLabel(meeting)), readable(meeting.reason)])]
      : []);
    fill(list, rows);
    byId(section).hidden = rows.length === 0;
  }
}

/** @param {View} view */
function drawSeries({ owner }) {
  const theirs = new Set(data.meetings.filter((meeting) => isInvited(meeting, owner)).map(({ series }) => series));
  const rows = data.series.flatMap((series) => {
    const meeting = data.meetings[series.usual];
    if (!meeting || meeting.start === null || !theirs.has(series.id)) return [];
    const lines = series.exceptions.map(([date, what, , standing]) =>
      html("div", { class: "quiet" }, [`${clock === data.dates || standing < 0 ? date : dayName(dayOf(standing))}: `, named(readable(what))]));
    const occurrences = owner === null ? [] : data.meetings.filter((one) => one.series === series.id && one.start !== null && !one.begun);
    const own = occurrences.filter((one) => (owner ?? 0) >= data.people.length ? isInvited(one, owner) : peopleAt(one, null).includes(owner ?? 0)).length;
    const more = [company(meeting, owner), placeOf(meeting), own < occurrences.length ? `they come to ${whole(own)}` : ""].filter(Boolean).flatMap((text) => [" · ", named(text)]);
    return [html("li", {}, [openerFor(series.usual, meeting.title), standingTimeOf(series), ...more, ...lines])];
  });
  fill("series", rows);
  byId("repeating").hidden = rows.length === 0;
}

/** @param {View} view */
function drawAbsences({ owner }) {
  const rows = data.absences.flatMap(([position, person, why, quorum]) => {
    const meeting = data.meetings[position];
    if (!meeting || meeting.start === null || !(owner === person || isInvited(meeting, owner))) return [];
    const when = `${dayName(dayOf(meeting.start))} ${meetingTimes(meeting, meeting.start)}, without `;
    return [html("li", {}, [openerFor(position, meeting.title), when, named(nameOf(person)), ": ", named(readable(why)), html("span", { class: "quiet" }, [` · ${quorum}`])])];
  });
  fill("absences", rows);
  byId("going-ahead").hidden = rows.length === 0;
}

/** @param {number | null} owner */
function changesFor(owner) {
  return data.changes.filter(({ id, had, has }) => {
    const meeting = meetingsById.get(id);
    return owner === null || (had && has ? [...had, ...has].includes(owner) : meeting && isInvited(meeting, owner));
  });
}

/** @param {Change} change */
const whatChanged = ({ change, from, to }) => [` ${change}: `, named(readable([from, to].filter(Boolean).join(" to ")))];

/** @param {View} view */
function drawChanges({ owner }) {
  byId("replanning").hidden = data.revision === 0;
  const rows = changesFor(owner).map((change) => {
    const meeting = meetingsById.get(change.id);
    const who = someOf((change.had ?? []).filter((one) => one < data.people.length && one !== owner).map(nameOf), MOST_NAMES_IN_BRIEF);
    const title = html("strong", {}, [named(meeting ? fullLabel(meeting) : (change.title ?? change.id) + (who ? ` (${who})` : ""))]);
    return html("li", {}, [title, ...whatChanged(change), html("span", { class: "quiet" }, [" · ", named(readable(change.why))])]);
  });
  fill("changes", rows.length ? rows : [html("li", { class: "quiet" }, ["None."])]);
}

/** @param {Meeting} meeting */
function whenAndWhere(meeting) {
  if (meeting.start === null) return [`${meeting.held ? "Left alone" : "Not scheduled"}: ${readable(meeting.reason)}.`];
  const pin = meeting.begun ? "has begun" : "pinned";
  const notes = [placeOf(meeting), meeting.pinned ? pin : "", meeting.after.length ? `after ${meeting.after.join(", ")}` : "", clock ? `times in ${clock.zone}` : ""];
  return [`${dayName(dayOf(meeting.start))} ${meetingTimes(meeting, meeting.start)}`, ...notes.filter(Boolean).flatMap((note) => [" · ", named(note)])];
}

/** @param {Meeting} meeting */
function reasonsFor(meeting) {
  const isRegular = meeting.start !== null && !meeting.reason && !meeting.pinned;
  const ofSeries = isRegular ? (data.series.find(({ id }) => id === meeting.series)?.why ?? "") : "";
  const rest = data.isExplained ? "" : `This run has too many meetings to show their other times here. Use launcher explain with “${meeting.id}”.`;
  return readable(meeting.why + ofSeries) + rest;
}

/** @param {number} position */
function openMeeting(position) {
  const meeting = data.meetings[position];
  if (!meeting) return;
  const attendees = meeting.attendees.flatMap(([person, preference, role, percent], i) => {
    const fate = preference > 0 ? `${percent}%` : "absent";
    const notes = [...(role ? [role === 1 ? "optional" : "chosen"] : []), ...(meeting.start === null || (data.hidesOffers && preference > 0) ? [] : [fate])];
    return [i ? ", " : "", named(nameOf(person)), html("span", { class: "quiet" }, [notes.length ? ` (${notes.join(", ")})` : ""])];
  });
  const reasons = reasonsFor(meeting);
  fill("details-title", [meeting.title]);
  fill("details-body", [
    html("p", {}, whenAndWhere(meeting)),
    ...data.series.filter(({ id }) => id === meeting.series).map((series) => html("p", { class: "quiet" }, [`Its series: ${standingTimeOf(series)}.`])),
    html("h3", {}, [meeting.start === null || data.hidesOffers ? "Attendees" : "Attendees, and how it suits them beside their favourite time"]),
    html("p", {}, attendees),
    ...(meeting.pools ? [html("p", { class: "quiet" }, ["It needs ", named(meeting.pools), "."])] : []),
    ...(reasons ? [html("h3", {}, ["Why"]), html("p", { class: "why" }, [reasons])] : []),
  ]);
  byId("follow").dataset.position = String(position);
  /** @type {HTMLDialogElement} */ (byId("details")).showModal();
}
