"use strict";

/** @param {View} view */
function drawUnscheduled({ owner }) {
  /** @param {boolean} held */
  const rowsOf = (held) => data.meetings.flatMap((meeting, position) =>
    meeting.start === null && meeting.held === held && meeting.due && !(held && meeting.series) && isInvited(meeting, owner)
      ? [html("li", {}, [html("button", { type: "button", "data-meeting": position }, [named(meeting.id)]), meeting.reason])]
      : []);
  const [rows, held] = [rowsOf(false), rowsOf(true)];
  fill("unscheduled", rows);
  byId("left-out").hidden = rows.length === 0;
  fill("held", held);
  byId("left-alone").hidden = held.length === 0;
}

/** @param {View} view */
function drawSeries({ owner }) {
  const rows = data.series.flatMap(({ id, usual, when, exceptions }) => {
    const meeting = data.meetings[usual];
    if (!meeting || meeting.start === null || !isInvited(meeting, owner)) return [];
    const lines = exceptions.map(([date, what]) => html("div", { class: "quiet" }, [`${date}: `, named(what)]));
    const who = company(meeting, owner);
    return [html("li", {}, [html("button", { type: "button", "data-meeting": usual }, [named(id)]), when, ...(who ? [" · ", named(who)] : []), ...lines])];
  });
  const zone = clock === data.dates ? [] : [html("li", { class: "quiet" }, [`These times are in ${data.dates?.zone}.`])];
  fill("series", [...rows, ...zone]);
  byId("repeating").hidden = rows.length === 0;
}

function drawChanges() {
  byId("replanning").hidden = data.revision === 0;
  const rows = data.changes.map(({ id, change, from, to, why }) =>
    html("li", {}, [html("strong", {}, [named(id)]), ` ${change}: `, named([from, to].filter(Boolean).join(" to ")), html("span", { class: "quiet" }, [" · ", named(why)])]));
  fill("changes", rows.length ? rows : [html("li", { class: "quiet" }, ["None."])]);
}

/** @param {Meeting} meeting */
function whenAndWhere(meeting) {
  if (meeting.start === null) return [`${meeting.held ? "Left alone" : "Not scheduled"}: ${meeting.reason}.`];
  const places = [meeting.room === null ? "" : (data.rooms[meeting.room]?.id ?? ""), meeting.location, meeting.pinned ? "pinned" : "", meeting.after.length ? `after ${meeting.after.join(", ")}` : "", clock === data.dates ? "" : (clock?.zone ?? "")].filter(Boolean);
  return [`${dayName(dayOf(meeting.start))} ${meetingTimes(meeting, meeting.start)}`, ...places.flatMap((place) => [" · ", named(place)])];
}

/** @param {number} position */
function openMeeting(position) {
  const meeting = data.meetings[position];
  if (!meeting) return;
  const attendees = meeting.attendees.flatMap(([person, preference, role], i) => {
    const fate = preference > 0 ? preference.toFixed(2) : "absent";
    const notes = [...(role ? [role === 1 ? "optional" : "chosen"] : []), ...(meeting.start === null ? [] : [fate])];
    return [i ? ", " : "", named(data.people[person]?.id ?? ""), html("span", { class: "quiet" }, [notes.length ? ` (${notes.join(", ")})` : ""])];
  });
  fill("details-title", [meeting.id]);
  fill("details-body", [
    html("p", {}, whenAndWhere(meeting)),
    ...data.series.filter(({ id }) => id === meeting.series).map(({ when }) => html("p", { class: "quiet" }, [`Its series: ${when}.`])),
    html("h3", {}, [meeting.start === null ? "Attendees" : "Attendees, and how well it suits them"]),
    html("p", {}, attendees),
    ...(meeting.pools ? [html("p", { class: "quiet" }, ["It needs ", named(meeting.pools), "."])] : []),
    html("h3", {}, ["Why"]),
    html("p", { class: "why" }, [meeting.why || "This run has too many meetings to explain them here. Use launcher explain."]),
  ]);
  byId("follow").dataset.position = String(position);
  /** @type {HTMLDialogElement} */ (byId("details")).showModal();
}
