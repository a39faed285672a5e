// Asking for meetings, and answering them.
import { beTold, button, confirm, dragBy, field, fill, follow, pick, press, see, tabTo, textsOf, typeName, unfold } from "./hands.mjs";

const idOfThePage = (page) => page.waitForURL(/\/meeting\/[^/]+$/).then(() => new URL(page.url()).pathname.split("/")[2]);

export const visit = (page, address) => page.goto(address).then(() => page.locator("h1").innerText());
export const waitToSee = see;

export async function beginMeeting(page, title, people, { length, when, repeat, date, time, latest, room } = {}) {
  await follow(page, "New meeting");
  await fill(page, { Title: title });
  await pick(page, "People", ...people);
  if (length) await field(page, "Length").selectOption({ label: length });
  if (when) await field(page, "When").selectOption(when);
  if (repeat) await unfold(page, "Repeat").then(() => field(page, "Repeats").selectOption({ label: repeat }));
  if (room) await unfold(page, "Room").then(() => pick(page, "Room", room));
  if (date ?? latest)
    await unfold(page, "Dates and hours").then(() =>
      fill(page, date ? { "Fixed time": date, Time: time } : { "Not before": latest, "Not after": latest }),
    );
}

/** Takes the last of the best times, and then changes the request and reloads. Returns that time, before and after. */
export async function chooseThenChange(page, person) {
  const chosen = async () => await page.locator(".best-times[aria-busy=false] .option:has(:checked) strong").innerText();
  await page.locator(".best-times[aria-busy=false] .option").last().click();
  const before = await chosen();
  await pick(page, "People", person);
  await page.reload();
  return [before, await chosen()];
}

export async function releaseLostDate(page, title) {
  await follow(page, "My week");
  await follow(page.getByRole("region", { name: "Needs you" }), title);
  await press(page, "Let almanac choose its time");
  await beTold(page, "left to almanac");
}

export async function bookMeeting(page) {
  await page.getByRole("button", { name: /book/i }).dblclick();
  return idOfThePage(page);
}

export const askForMeeting = (page, ...wishes) => beginMeeting(page, ...wishes).then(() => bookMeeting(page));

/** It takes the second of the best times. Returns the id, that time as it was offered, and as the meeting's page has it. */
export async function askByKeyboard(page, title, person) {
  await tabTo(page, page.getByRole("link", { name: "New meeting" }), "Enter");
  await field(page, "Title").and(page.locator(":focus")).waitFor();
  await page.keyboard.type(title);
  await tabTo(page, page.getByRole("combobox", { name: "People" }));
  await Promise.all([typeName(page, person), page.waitForResponse((reply) => reply.request().postData()?.includes(person) ?? false)]);
  await page.locator(".best-times[aria-busy=false]").waitFor();
  await tabTo(page, page.getByRole("radio", { name: "Let almanac choose" }), "ArrowDown");
  await page.keyboard.press("ArrowDown");
  const offered = await page.locator(".option:has(:checked) strong").innerText();
  await tabTo(page, button(page, "Book this time"), "Enter");
  return [await idOfThePage(page), offered, await page.locator(".when").innerText()];
}

/** From the week to the meeting, and on to the first of its good times. */
export async function moveByKeyboard(page, title) {
  await tabTo(page, page.getByRole("link", { name: "That week" }), "Enter");
  await tabTo(page, page.locator("a.booking", { hasText: title }), "Enter");
  await tabTo(page, button(page, "Move"), "Enter");
  await tabTo(page, page.getByRole("radio").first(), "Space");
  await tabTo(page, button(page, "Move it"), "Enter");
  await beTold(page, "Moved to");
}

export async function cancelByKeyboard(page) {
  await tabTo(page, button(page, "Cancel meeting"), "Enter");
  await page.keyboard.press("Escape");
  await button(page, "Cancel meeting").and(page.locator(":focus")).waitFor();
  await page.keyboard.press("Enter");
  await tabTo(page, button(page, "Cancel it"), "Enter");
  await see(page, "This meeting is cancelled");
}

/** Without loading the page again. Returns how the week shows that meeting. */
export async function findInWeek(page, title, weeksLater = 0) {
  for (let week = 0; week < weeksLater; ++week) {
    const before = await page.locator(".weeks strong").innerText();
    await follow(page, "Later week");
    await page.locator(".weeks strong", { hasNotText: before }).waitFor();
  }
  const entry = page.locator(".booking", { hasText: title });
  await entry.waitFor();
  return (await textsOf(entry))[0];
}

export const goBack = (page) => page.goBack().then(() => page.url());

/** Returns what the page then says, in a dialog or else in passing. */
export async function drag(page, title, days, hours) {
  const entry = page.locator(".booking", { hasText: title });
  await entry.locator("xpath=self::*[contains(@class, 'movable')]").waitFor();
  const [day, first, second] = await Promise.all(
    [
      [".day-lane", 0],
      [".hour-line", 0],
      [".hour-line", 1],
    ].map(([kind, nth]) => page.locator(kind).nth(nth).boundingBox()),
  );
  await dragBy(page, entry, days * day.width, hours * (second.y - first.y));
  const answer = page.locator(".toast span, dialog .notice");
  await answer.waitFor();
  return (await textsOf(answer))[0];
}

export const undo = (page) => press(page, "Undo").then(() => beTold(page, "Undone"));
export const leaveIt = (page) => confirm(page, "Leave it");

export async function readNews(page, text) {
  const news = page.getByRole("region", { name: "Since you last looked" });
  await see(news, text);
  const lines = await textsOf(news.locator("li"));
  await Promise.all([press(news, "Got it"), page.waitForResponse((reply) => reply.url().includes("/me/news") && reply.status() === 204)]);
  await news.waitFor({ state: "detached" });
  return lines;
}

/** Returns the reason, and all that was offered. */
export async function takeRemedy(page, words) {
  const remedy = page.getByRole("button", { name: words });
  await remedy.waitFor();
  const shown = await textsOf(page.locator(".card.warning > p:first-of-type, .remedies strong"));
  await remedy.click();
  await beTold(page, "It has a time now");
  return shown;
}

export async function askWhyNot(page, date, time) {
  await fill(page, { Date: date, Time: time });
  return page.locator("fieldset .notice").innerText();
}

export async function moveTo(page, date, time) {
  await press(page, "Move");
  await fill(page.getByRole("dialog"), { Date: date, Time: time });
  const said = await textsOf(
    await page
      .locator("dialog .notice")
      .waitFor()
      .then(() => page.locator("dialog .notice p")),
  );
  await confirm(page, "Move it");
  return said;
}

export async function askToMove(page, message) {
  await press(page, "Ask to move");
  await page.getByRole("radio").first().check();
  await fill(page, { Message: message });
  await confirm(page, "Ask");
  await beTold(page, "has been asked");
}

export async function grantMove(page, title) {
  await follow(page, "My week");
  await follow(page.getByRole("region", { name: "Needs you" }), title);
  await press(page, "Look at that time");
  await confirm(page, "Move it");
  await beTold(page, "Moved to");
}

export async function decline(page, words) {
  await press(page, words);
  await confirm(page, "Decline");
  await button(page, "Take that back").waitFor();
}

export async function skipDate(page, date) {
  await page.getByRole("region", { name: "Dates" }).getByRole("link", { name: date }).click();
  await page.locator("a[aria-current]", { hasText: date }).waitFor();
  await press(page, "Skip this date");
  await beTold(page, `${date} is skipped`);
  await see(page, "It does not take place on");
  return button(page, "Skip this date").count();
}
