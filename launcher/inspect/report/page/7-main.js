"use strict";

const weeks = Math.ceil(data.days / 7);
const slider = /** @type {HTMLInputElement} */ (byId("position"));
const ownerChoice = /** @type {HTMLSelectElement} */ (byId("owner"));
const meetingChoice = /** @type {HTMLSelectElement} */ (byId("meeting"));

/** @type {View} */
const shown = { owner: null, meeting: null, week: 0, frame: reel.length - 1 };
/** @type {number | undefined} */
let playing;

/** @param {Partial<View>} change */
function show(change) {
  Object.assign(shown, change);
  shown.frame = Math.max(0, Math.min(reel.length - 1, shown.frame));
  shown.week = Math.max(0, Math.min(weeks - 1, shown.week));
  const replaying = shown.frame < reel.length - 1;
  const entries = (replaying ? replayEntries(shown) : finalEntries(shown)).filter(({ meeting }) => shown.meeting === null || meeting === shown.meeting);
  drawCalendar([...closedEntries(shown.owner, "off"), ...closedEntries(shown.owner, "busy"), ...entries], shown.week, replaying);
  drawUnscheduled(shown);
  drawSequence(shown);
  slider.value = String(shown.frame);
  slider.setAttribute("aria-valuetext", reel[shown.frame]?.title ?? "");
  meetingChoice.value = String(shown.meeting ?? "");
  fill("frame", [reel[shown.frame]?.title ?? ""]);
  fill("week", [`Week ${shown.week + 1} of ${weeks}`]);
  const spent = { back: shown.frame === 0, forward: !replaying, earlier: shown.week === 0, later: shown.week === weeks - 1 };
  for (const [id, isSpent] of Object.entries(spent)) byId(id).setAttribute("aria-disabled", String(isSpent));
  if (!replaying) pause();
  if (playing === undefined) fill("play", [replaying ? "Play" : "Replay"]);
}

function pause() {
  window.clearInterval(playing);
  playing = undefined;
}

function togglePlaying() {
  if (playing !== undefined) {
    pause();
    return show({});
  }
  playing = window.setInterval(() => show({ frame: shown.frame + 1 }), 600);
  fill("play", ["Pause"]);
  show({ frame: shown.frame === reel.length - 1 ? 0 : shown.frame + 1 });
}

/** @param {number | null} meeting */
function chooseMeeting(meeting) {
  const start = meeting === null ? null : (data.meetings[meeting]?.start ?? null);
  show({ meeting, week: start === null ? shown.week : Math.floor(dayOf(start) / 7) });
}

/** @type {(choice: HTMLSelectElement, all: string, names: string[], choose: (position: number | null) => void) => void} */
function offer(choice, all, names, choose) {
  fill(choice.id, [new Option(all, ""), ...names.map((name, position) => new Option(name, String(position)))]);
  choice.addEventListener("change", () => choose(choice.value === "" ? null : Number(choice.value)));
}

offer(ownerChoice, "everyone", [...data.people.map(({ id }) => id), ...data.rooms.map(({ id }) => `room ${id}`)], (owner) => show({ owner }));
offer(meetingChoice, "all", data.meetings.map(({ id }) => id), chooseMeeting);
const actions = {
  earlier: () => show({ week: shown.week - 1 }),
  later: () => show({ week: shown.week + 1 }),
  back: () => show({ frame: shown.frame - 1 }),
  forward: () => show({ frame: shown.frame + 1 }),
  play: togglePlaying,
  follow: () => show({ meeting: Number(byId("follow").dataset.position), frame: 0 }),
};
for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
slider.addEventListener("input", () => show({ frame: Number(slider.value) }));
narrow.addEventListener("change", () => show({}));
document.addEventListener("click", ({ target }) => {
  const opener = target instanceof Element ? target.closest("[data-meeting]") : null;
  if (opener) openMeeting(Number(opener.getAttribute("data-meeting")));
});

byId("weeks").hidden = weeks === 1;
for (const id of ["player", "exchange", "follow"]) byId(id).hidden = reel.length === 0;
slider.max = String(reel.length - 1);
drawFigures();
drawChanges();
drawProgress();
drawFairness();
drawPlayerHelp();
show({});
