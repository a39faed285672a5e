"use strict";

const slider = /** @type {HTMLInputElement} */ (byId("position"));
const ownerChoice = /** @type {HTMLSelectElement} */ (byId("owner"));
const meetingChoice = /** @type {HTMLSelectElement} */ (byId("meeting"));

const layoutChoice = /** @type {HTMLSelectElement} */ (byId("layout"));
const COLUMNS_ON_PAPER = 6;

/** A calendar of many meetings at once has no room for their titles. */
function firstLayout() {
  const entries = finalEntries(null);
  const hasTitlesToRead = data.dates !== null || entries.some(({ length }) => hoursIn(length) < 0.5);
  return hasTitlesToRead && daysOfWeek(0).some((day) => isCrowded(piecesOfDay(entries, day))) ? "people" : "week";
}

/** @type {View} */
const shown = { owner: null, meeting: null, layout: firstLayout(), week: 0, frame: reel.length - 1 };
/** @type {number | undefined} */
let playing;

const columnsOnScreen = () => Math.max(2, Math.floor((byId("grid").parentElement?.clientWidth ?? 0) / 140));

function drawTimetable(columns = columnsOnScreen()) {
  const { owner, layout, week } = shown;
  const asGrid = owner === null && layout !== "week";
  [byId("calendar").hidden, byId("grid").hidden, byId("layouts").hidden] = [asGrid, !asGrid, owner !== null];
  drawWhose(owner);
  fill(asGrid ? "calendar" : "grid", []);
  if (asGrid) return drawGrid(shown, columns);
  const entries = finalEntries(owner);
  drawCalendar("calendar", [...closedEntries(owner, "off"), ...closedEntries(owner, "busy"), ...entries], week, hoursTouchedBy(entries));
}

/** @param {Partial<View>} change */
function show(change) {
  Object.assign(shown, change);
  shown.frame = Math.max(0, Math.min(reel.length - 1, shown.frame));
  shown.week = Math.max(0, Math.min(weeks - 1, shown.week));
  useClockOf(shown.owner);
  if (!("frame" in change)) drawTimetable();
  drawUnscheduled(shown);
  drawSeries(shown);
  if (reel.length) drawReplay(shown);
  const replaying = shown.frame < reel.length - 1;
  slider.value = String(shown.frame);
  slider.setAttribute("aria-valuetext", reel[shown.frame]?.title ?? "");
  [ownerChoice.value, meetingChoice.value, layoutChoice.value] = [String(shown.owner ?? ""), String(shown.meeting ?? ""), shown.layout];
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
  show({ meeting, week: start === null ? shown.week : weekOf(dayOf(start)) });
}

/** @type {(choice: HTMLSelectElement, all: string, names: string[], choose: (position: number | null) => void) => void} */
function offer(choice, all, names, choose) {
  fill(choice.id, [new Option(all, ""), ...names.map((name, position) => new Option(name, String(position)))]);
  choice.addEventListener("change", () => choose(choice.value === "" ? null : Number(choice.value)));
}

offer(ownerChoice, "everyone", [...data.people.map(({ id }) => id), ...data.rooms.map(({ id }) => `room ${id}`)], (owner) => show({ owner }));
offer(meetingChoice, "all", data.meetings.map(({ id }) => id), chooseMeeting);
fill("layout", [new Option("the week", "week"), new Option("a grid by person", "people"), ...(data.rooms.length ? [new Option("a grid by room", "rooms")] : [])]);
layoutChoice.addEventListener("change", () => show({ layout: /** @type {View["layout"]} */ (layoutChoice.value) }));
const actions = {
  print: () => window.print(),
  earlier: () => show({ week: shown.week - 1 }),
  later: () => show({ week: shown.week + 1 }),
  back: () => show({ frame: shown.frame - 1 }),
  forward: () => show({ frame: shown.frame + 1 }),
  play: togglePlaying,
  follow: () => {
    show({ meeting: Number(byId("follow").dataset.position), frame: 0 });
    window.setTimeout(() => byId("play").focus());
  },
};
for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
slider.addEventListener("input", () => show({ frame: Number(slider.value) }));
narrow.addEventListener("change", () => show({}));
let drawnColumns = columnsOnScreen();
window.addEventListener("resize", () => drawnColumns === columnsOnScreen() || drawTimetable((drawnColumns = columnsOnScreen())));
window.addEventListener("beforeprint", () => drawTimetable(COLUMNS_ON_PAPER));
window.addEventListener("afterprint", () => drawTimetable());
document.addEventListener("click", ({ target }) => {
  const opener = target instanceof Element ? target.closest("[data-meeting]") : null;
  if (opener) openMeeting(Number(opener.getAttribute("data-meeting")));
  const name = target instanceof Element ? target.closest("[data-owner]") : null;
  if (!name) return;
  show({ owner: Number(name.getAttribute("data-owner")) });
  ownerChoice.focus();
});

byId("weeks").hidden = weeks === 1;
for (const id of ["exchange", "follow"]) byId(id).hidden = reel.length === 0;
slider.max = String(reel.length - 1);
drawHighlights();
drawPeople();
drawFigures();
drawChanges();
drawProgress();
drawFairness();
drawPlayerHelp();
show({});
