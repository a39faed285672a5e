// usage: drive_report.mjs DIR PEOPLE MEETINGS SHARE. PEOPLE and MEETINGS are the JSON of names that the instance starts
// with, and SHARE is how far to move the player.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { open } from "./browser.mjs";

const directory = process.argv[2];
const [people, titles, share] = process.argv.slice(3).map((text) => JSON.parse(text));
const [instance, schedule] = ["run-instance", "schedule"].map((name) => JSON.parse(readFileSync(`${directory}/${name}.json`, "utf8")));
const { browser, page, problems } = await open(`${directory}/report.html`);
const drawn = async (where = "#calendar") => [...new Set(await page.locator(`${where} bdi`).allTextContents())].sort();
const placed = (wanted) => instance.meetings.filter((meeting, i) => schedule.meetings[i].start !== null && wanted(meeting)).map(({ id }) => id).sort();

try {
  assert.deepEqual(await drawn(), placed(() => true));
  assert.equal(await page.locator("#unscheduled button").count(), instance.meetings.length - placed(() => true).length);
  assert.deepEqual((await page.locator("#owner option").allTextContents()).slice(1, 1 + people.length), people);
  assert.deepEqual((await page.locator("#meeting option").allTextContents()).slice(1, 1 + titles.length), titles);

  await page.selectOption("#layout", "people");
  assert.deepEqual(await drawn("#grid td"), placed(() => true));

  await page.selectOption("#owner", "0");
  assert.deepEqual(await drawn(), placed(({ attendees }) => attendees.some(({ person }) => person === people[0])));

  await page.locator("#calendar button").first().focus();
  await page.keyboard.press("Enter");
  assert.ok((await page.locator("#details[open] bdi").allTextContents()).includes(people[0]));
  await page.keyboard.press("Escape");
  assert.equal(await page.locator("#details[open]").count(), 0);

  await page.locator("#position").fill("0");
  assert.deepEqual(await drawn("#replay"), []);
  await page.click("#forward");
  assert.match(await page.textContent("#frame"), /^(Round|Step) 1$/);
  const steps = Number(await page.getAttribute("#position", "max"));
  await page.locator("#position").fill(String(Math.ceil(steps * share)));
  assert.ok((await drawn("#replay")).length > 0);
  const arrows = await page.locator("#sequence .arrow > title").allTextContents();
  assert.ok(arrows.length > 0 && arrows.every((arrow) => arrow.includes(people[0])));

  await page.setViewportSize({ width: 375, height: 700 });
  await page.waitForSelector("#calendar.list");
  assert.ok(await page.evaluate("document.documentElement.scrollWidth <= 375"));
  assert.equal(await page.locator("b, img").count(), 0);
  assert.deepEqual(problems, []);
} finally {
  await browser.close();
}
