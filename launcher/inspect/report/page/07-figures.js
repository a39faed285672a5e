"use strict";

function drawFigures() {
  const [reached, bound, quality] = data.quality ?? [0, 0, ""];
  const meter = bound > 0 ? [html("meter", { value: reached / bound, "aria-label": "Share of the bound" })] : [];
  fill("figures", [
    tile("Welfare", data.welfare.toFixed(2), "the sum of the attendees’ preferences, each from 0 to 1"),
    ...(data.discomfort ? [tile("Discomfort", data.discomfort.toFixed(2), "what the meetings cost people’s days, on the same scale")] : []),
    tile("Quality", data.quality ? reached.toFixed(2) : "unknown", ...meter, quality || "this run proves no bound"),
    tile("Fairness", data.gini.toFixed(3), "Gini; 0 is even"),
    tile("Rounds", whole(data.rounds), counted(data.messages, "message")),
  ]);
  fill("run", [[`almanac, by ${data.strategy}`, `seed ${data.seed}`,  ...data.privacy, ...(data.cutShort ? ["cut short"] : [])].join(" · ")]);
}

const PLOT = { left: 52, right: 508, top: 18, bottom: 176 };

/** @type {(label: string, xTicks: [number, string][], yTicks: [number, string][], marks: SVGElement[]) => SVGElement} */
function plot(label, xTicks, yTicks, marks) {
  return svg("svg", { viewBox: "0 0 520 200", role: "img", "aria-label": label }, [
    ...yTicks.flatMap(([y, text]) => [
      svg("line", { class: "faint", x1: PLOT.left, x2: PLOT.right, y1: y, y2: y }),
      svg("text", { class: "label", x: PLOT.left - 6, y: y + 4, "text-anchor": "end" }, [text]),
    ]),
    ...xTicks.map(([x, text]) => svg("text", { class: "label", x, y: PLOT.bottom + 17, "text-anchor": x === PLOT.right ? "end" : "middle" }, [text])),
    ...marks,
  ]);
}

/** @param {number} share */
const across = (share) => PLOT.left + share * (PLOT.right - PLOT.left);
/** @param {number} share */
const up = (share) => PLOT.bottom - share * (PLOT.bottom - PLOT.top);

function drawProgress() {
  const last = data.progress.at(-1);
  if (!last) return fill("progress", [html("p", { class: "quiet" }, ["This run has no rounds to show."])]);
  const top = data.progress.reduce((most, [, welfare]) => Math.max(most, welfare), data.bound ?? 0) || 1;
  const steps = data.progress.map(([round, welfare]) => `H${across(round / data.rounds)}V${up(welfare / top)}`).join("");
  const marks = [svg("path", { class: "curve", d: `M${across(0)},${up(0)}${steps}H${across(1)}` })];
  if (data.bound !== null) {
    marks.push(svg("line", { class: "limit", x1: across(0), x2: across(1), y1: up(data.bound / top), y2: up(data.bound / top) }));
    marks.push(svg("text", { x: across(0) + 4, y: up(data.bound / top) - 5 }, ["upper bound on welfare"]));
  }
  const caption = `Welfare${data.privacy.length ? " as reported" : ""} reached ${last[1].toFixed(2)} in round ${whole(last[0])} of ${whole(data.rounds)}.`;
  const shares = [0, 0.5, 1];
  fill("progress", [
    plot(caption, shares.map((share) => [across(share), whole(Math.round(share * data.rounds))]),
      shares.map((share) => [up(share), whole(Number((share * top).toPrecision(3)))]), marks),
    html("p", { class: "quiet" }, [caption]),
  ]);
}

function drawFairness() {
  if (data.hidesOffers) return fill("fairness", [html("p", { class: "quiet" }, ["How well each person is served is not shown here."])]);
  const totals = data.people.map(({ id }) => ({ id, sum: 0, invitations: 0 }));
  for (const [person, preference] of data.meetings.flatMap((meeting) => meeting.attendees)) {
    const total = totals[person];
    if (!total) continue;
    total.sum += preference;
    total.invitations += 1;
  }
  const served = totals.filter((total) => total.invitations).map(({ id, sum, invitations }) => ({ id, mean: sum / invitations }));
  served.sort((a, b) => a.mean - b.mean);
  if (!served[0]) return fill("fairness", [html("p", { class: "quiet" }, ["Nobody has a meeting."])]);
  const bins = Array.from({ length: 20 }, (_, bin) => served.filter(({ mean }) => Math.min(19, Math.floor(mean * 20)) === bin).length);
  const most = Math.max(...bins);
  const bars = bins.map((count, bin) =>
    svg("rect", { class: "solid", x: across(bin / 20) + 1, width: across(0.05) - across(0) - 2, y: up(count / most), height: up(0) - up(count / most) }));
  const caption = "People by their mean preference for the meetings that they were invited to.";
  fill("fairness", [
    plot(caption, [0, 0.25, 0.5, 0.75, 1].map((share) => [across(share), String(share)]), [[up(0), "0"], [up(1), whole(most)]], bars),
    html("p", { class: "quiet" }, [`${caption} Least well served: `, named(served[0].id), `, at ${served[0].mean.toFixed(2)}.`]),
  ]);
}
