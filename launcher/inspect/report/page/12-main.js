"use strict";

const slider = /** @type {HTMLInputElement} */ (byId("position"));
const ownerChoice = /** @type {HTMLSelectElement} */ (byId("owner"));
const playersOwnerChoice = /** @type {HTMLSelectElement} */ (byId("player-owner"));
const meetingChoice = /** @type {HTMLSelectElement} */ (byId("meeting"));
const layoutChoice = /** @type {HTMLSelectElement} */ (byId("layout"));

/** @type {View} */
const shown = { owner: null, meeting: null, layout: usualLayout, week: 0, frame: reel.length - 1 };
/** @type {number | undefined} */
let playing;

const columnsOnScreen = () => Math.max(2, Math.floor((byId("grid").parentElement?.clientWidth ?? 0) / 140));

/** @param {View} view */
function drawTimetable({ owner, layout, week }) {
  const asCalendar = owner !== null || layout === "week";
  const entries = finalEntries(owner);
  [byId("calendar").hidden, byId("layouts").hidden, byId("weeks").hidden] = [!asCalendar, owner !== null, weeks === 1 || showsSheets(shown)];
  byId("print-visitors").hidden = owner !== null || showsSheets(shown) || !data.people.some(({ visitor }) => visitor);
  drawWhose(owner);
  for (const id of ["calendar", "calendar-note", "grid", "list"]) fill(id, []);
  if (showsSheets(shown)) return fill("list", sheetsOf(shown));
  if (!asCalendar) return fill("grid", gridTables(layout, daysOfWeek(week), columnsOnScreen()));
  drawCalendar("calendar", [...closedEntries(owner, "off"), ...closedEntries(owner, "busy"), ...entries], [week], hoursTouchedBy(entries), owner);
  // A short meeting's place in the calendar has no room to say where it is, and with whom.
  if (owner !== null && !narrow.matches) fill("list", [agendaTable(entries.filter(({ start }) => weekOf(dayOf(start)) === week), owner)]);
}

/** @param {Partial<View>} change */
function show(change) {
  Object.assign(shown, change);
  shown.frame = Math.max(0, Math.min(reel.length - 1, shown.frame));
  shown.week = Math.max(0, Math.min(weeks - 1, shown.week));
  useClockOf(shown.owner);
  if (!("frame" in change) || "owner" in change) {
    for (const draw of [drawTimetable, drawUnscheduled, drawSeries, drawAbsences, drawChanges]) draw(shown);
  }
  if (reel.length) drawReplay(shown);
  const replaying = shown.frame < reel.length - 1;
  slider.value = String(shown.frame);
  slider.setAttribute("aria-valuetext", reel[shown.frame]?.title ?? "");
  [ownerChoice.value, meetingChoice.value, layoutChoice.value] = [String(shown.owner ?? ""), String(shown.meeting ?? ""), shown.layout];
  playersOwnerChoice.value = ownerChoice.value;
  fill("frame", [reel[shown.frame]?.title ?? ""]);
  fill("week", [`Week ${shown.week + 1} of ${weeks}`]);
  const spent = { back: shown.frame === 0, forward: !replaying, earlier: shown.week === 0, later: shown.week === weeks - 1 };
  for (const [id, isSpent] of Object.entries(spent)) byId(id).setAttribute("aria-disabled", String(isSpent));
  if (!replaying) pause();
  if (playing === undefined) fill("play", [replaying ? "Play" : "Replay"]);
}

/** Shows it, as a step that the Back button undoes. @param {Partial<View>} change */
function goTo(change) {
  show(change);
  if (addressOf(shown) !== window.location.hash.slice(1)) window.location.hash = addressOf(shown);
}

function showAddress() {
  show(viewInAddress());
  const { name, owner } = ownerInAddress();
  if (name !== null && owner === null) fill("whose", ["Nobody here is called ", html("strong", {}, [named(name)]), ", so these are everyone’s meetings."]);
}

/** @param {number | null} owner */
const chooseOwner = (owner) => goTo({ owner, week: weekWithMeetings(owner, shown.week) });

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

/** @type {(choice: HTMLSelectElement, all: string, names: string[], choose: (position: number | null) => void) => void} */
function offer(choice, all, names, choose) {
  fill(choice.id, [new Option(all, ""), ...names.map((name, position) => new Option(name, String(position)))]);
  choice.addEventListener("change", () => choose(choice.value === "" ? null : Number(choice.value)));
}

for (const choice of [ownerChoice, playersOwnerChoice])
  offer(choice, "everyone", [...data.people.map(({ id }) => id), ...data.rooms.map(({ id }) => `room ${id}`)], chooseOwner);
offer(meetingChoice, "all", reel.length ? data.meetings.map(fullLabel) : [], (meeting) => show({ meeting }));
fill("layout", LAYOUTS.flatMap(([layout, words, isOffered]) => (isOffered ? [new Option(words, layout)] : [])));
layoutChoice.addEventListener("change", () => goTo({ layout: /** @type {View["layout"]} */ (layoutChoice.value) }));
const actions = {
  print: () => window.print(),
  "print-visitors": () => {
    goTo({ layout: "visitors" });
    window.print();
  },
  earlier: () => goTo({ week: shown.week - 1 }),
  later: () => goTo({ week: shown.week + 1 }),
  back: () => show({ frame: shown.frame - 1 }),
  forward: () => show({ frame: shown.frame + 1 }),
  play: togglePlaying,
  follow: () => {
    goTo({ owner: null, meeting: Number(byId("follow").dataset.position), frame: 0 });
    window.setTimeout(() => byId("play").focus());
  },
};
for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
slider.addEventListener("input", () => show({ frame: Number(slider.value) }));
narrow.addEventListener("change", () => show({}));
let drawnColumns = columnsOnScreen();
window.addEventListener("resize", () => {
  if (drawnColumns !== columnsOnScreen()) drawTimetable(shown);
  drawnColumns = columnsOnScreen();
});
window.addEventListener("hashchange", () => addressOf(shown) === window.location.hash.slice(1) || showAddress());
window.addEventListener("beforeprint", () => drawPaper(shown));
window.addEventListener("afterprint", () => {
  document.body.className = "";
  fill("paper", []);
});
document.addEventListener("click", ({ target }) => {
  const opener = target instanceof Element ? target.closest("[data-meeting]") : null;
  if (opener) openMeeting(Number(opener.getAttribute("data-meeting")));
  const name = target instanceof Element ? target.closest("[data-owner]") : null;
  if (!name) return;
  chooseOwner(Number(name.getAttribute("data-owner")));
  ownerChoice.focus();
});

for (const id of ["exchange", "follow"]) byId(id).hidden = reel.length === 0;
slider.max = String(reel.length - 1);
drawHighlights();
drawPeople();
drawFigures();
drawProgress();
drawFairness();
drawPlayerHelp();
showAddress();
