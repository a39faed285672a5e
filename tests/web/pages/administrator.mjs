// An administrator's jobs.
import { beTold, button, confirm, field, fill, follow, pick, press, see, textsOf, unfold } from "./hands.mjs";

async function openSection(page, section) {
  await follow(page, "Admin");
  await follow(page.getByRole("navigation", { name: "Administration" }), section);
}

export async function setUp(page, link, name, email) {
  await page.goto(link);
  await fill(page, { "Your name": name, "Your e-mail address": email, "Your organisation": "Acme" });
  await button(page, "Set up").dblclick();
  await see(page, "First steps");
}

export async function addEntity(page, section, values, members = []) {
  await openSection(page, section);
  await fill(page, values);
  if (members.length > 0) await pick(page, "Members", ...members);
  await button(page, "Add").dblclick();
  await beTold(page, "is added");
  return textsOf(page.locator(".rows strong"));
}

/** Returns what the page says of the file. */
export async function importPeople(page, file) {
  await openSection(page, "People");
  await field(page, "An Excel or CSV file").setInputFiles(file);
  await page.locator(".notice").first().waitFor();
  const said = await textsOf(page.locator(".notice p"));
  if (await button(page, "Import them").count()) await press(page, "Import them").then(() => beTold(page, "added"));
  return said;
}

export async function makeInvitationLink(page, name) {
  await openSection(page, "People");
  await page.locator(".rows a", { hasText: name }).click();
  await press(page, "Make an invitation link");
  return field(page, "The invitation link").inputValue();
}

/** Returns what the test says. */
export async function setUpMail(page, server) {
  await openSection(page, "Mail and sign-in");
  await fill(page, { "Mail server": server, Sender: "planner@example.test" });
  await field(page, "Encryption").selectOption("smtp");
  await press(page, "Save");
  await beTold(page, "Saved");
  await press(page, "Test the mail server");
  return page.locator(".notice").innerText();
}

export async function allowCalendarHost(page, host) {
  await openSection(page, "Organisation");
  await unfold(page, "Calendars");
  await fill(page, { "Calendar servers on your own network": host });
  await press(page, "Save");
  await beTold(page, "Saved");
}

export async function removePerson(page, name) {
  await openSection(page, "People");
  await page.locator(".rows a", { hasText: name }).click();
  await press(page, `Remove ${name}`);
  await confirm(page, "Remove");
  await beTold(page, "is removed");
}

export async function readWorkloads(page) {
  await openSection(page, "Overview");
  await page.locator(".table").waitFor();
  return textsOf(page.locator(".table tbody tr"));
}

/** Returns the titles of the player's first and last step. */
export async function replayLatestRun(page) {
  await openSection(page, "Runs and log");
  await page.getByRole("link", { name: "Report and replay" }).first().click();
  const steps = [];
  for (const move of ["Home", "End"]) {
    await page.locator("#position").press(move);
    steps.push(await page.locator("#frame").innerText());
  }
  await page.goBack();
  await see(page, "Who changed what");
  return steps;
}
