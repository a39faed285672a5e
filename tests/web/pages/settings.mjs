// Signing in, and a person's own settings.
import { beTold, button, confirm, dragBy, field, fill, follow, pick, press, see, tabTo, textsOf } from "./hands.mjs";

export async function askForLink(page, email, address) {
  if (address) await page.goto(address);
  await fill(page, { "Your e-mail address": email });
  await page.keyboard.press("Enter");
  await see(page, "a link is on its way");
}

/** Returns the heading of the page that it leads to. */
export async function signIn(page, link) {
  await page.goto(link);
  await tabTo(page, button(page, "Sign in"), "Enter");
  return page.locator("#content h1").innerText();
}

export async function signInInAnotherTab(page, link) {
  const tab = await page.context().newPage();
  await signIn(tab, link);
  await tab.close();
  await page.getByRole("dialog").waitFor({ state: "detached" });
}

export async function beInTheDemo(page, name) {
  await page.goto("/");
  await page.getByRole("button", { name }).click();
  await page.locator(".booking").first().waitFor();
}

export async function takeTheDevicesZone(page, city) {
  await follow(page, "My week");
  await press(page, `Use ${city} time`);
  await page.locator(".weeks", { hasText: `${city} time` }).waitFor();
}

async function openSettings(page, section) {
  await follow(page, "Settings");
  await follow(page.getByRole("navigation", { name: "Settings" }), section);
}

/** Returns what the page then says of it. */
export async function addCalendar(page, address, login, password) {
  await openSettings(page, "Calendars");
  await fill(page, { "Address of the calendar": address, Login: login, Password: password });
  await press(page, "Add the calendar");
  await page.locator(".notice").waitFor();
  return page.locator(".notice").innerText();
}

/** Prefers Monday to Wednesday from 9 to 11 by mouse, and then closes Monday from 9 to 10 by keyboard. */
export async function paintHours(page) {
  await openSettings(page, "Hours");
  const cell = (name) => page.getByRole("gridcell", { name });
  const [first, last] = [await cell("Monday 09:00").boundingBox(), await cell("Wednesday 10:30").boundingBox()];
  await dragBy(page, cell("Monday 09:00"), last.x - first.x, last.y - first.y);
  await tabTo(page, field(page, "Preferred"), "ArrowRight");
  await page.keyboard.press("ArrowRight");
  await tabTo(page, cell("Monday 09:00"), "Shift+ArrowDown");
  await tabTo(page, button(page, "Save"), "Enter");
  await beTold(page, "Saved");
  await page.reload();
  await page.locator(".summary").waitFor();
  return textsOf(page.locator(".summary dd"));
}

export async function chooseLimit(page, label, choice) {
  await openSettings(page, "Breaks and limits");
  await field(page, label).selectOption({ label: choice });
  await press(page, "Save");
  await beTold(page, "Saved");
}

/** Returns what the page warns of. */
export async function shrinkFromLimit(page, label, choice) {
  await openSettings(page, "Breaks and limits");
  await field(page, label).selectOption({ label: choice });
  await button(page, "Save").dblclick();
  await button(page, "Save anyway").waitFor();
  const warning = await textsOf(page.locator(".form-end .notice :is(p, li)"));
  await press(page, "Discard changes");
  return warning;
}

export async function paintByTouch(page) {
  await openSettings(page, "Hours");
  for (const name of ["Thursday 13:00", "Friday 14:30"]) await page.getByRole("gridcell", { name }).tap();
  await press(page, "Save");
  await beTold(page, "Saved");
}

export async function nameAssistant(page, name) {
  await openSettings(page, "Assistant");
  await pick(page, "Assistants", name);
  await press(page, "Save");
  await beTold(page, "Saved");
}

export async function actFor(page, name) {
  await follow(page, "My week");
  await page.getByRole("combobox", { name: "For" }).selectOption(name);
  await see(page, `${name}’s week`);
}

export async function takeDayOff(page, date) {
  await follow(page, "My week");
  await press(page, "Day off");
  await fill(page, { "First day": date });
  await confirm(page, "Add days off");
  await beTold(page, "Off on");
}

export async function signOut(page) {
  await page.locator(".who a").click();
  await press(page, "Sign out");
  await button(page, "Mail me a link").waitFor();
}
