// What goes wrong while a form is being filled in.
import { beTold, button, field, fill, follow, press, see, textsOf } from "./hands.mjs";

export async function beginEdit(page, id, values) {
  await page.goto(`/meeting/${id}`);
  await follow(page, "Edit");
  await fill(page, values);
}

/** Returns what went wrong, and the title as it then stands in the form. */
export async function failToSubmit(page, name) {
  await press(page, name);
  await page.locator(".form-end [role=alert]").waitFor();
  return [(await textsOf(page.locator(".form-end [role=alert]"))).join(), await field(page, "Title").inputValue()];
}

export const save = (page) => press(page, "Save").then(() => beTold(page, "Saved"));

export const titleAfterReload = (page) => page.reload().then(() => field(page, "Title").inputValue());

/** The next request for a meeting reaches the service, but its reply is lost. */
export const loseNextReply = (page) => page.route(/\/meetings\?wait/, (route) => route.fetch().then(() => route.abort()), { times: 1 });

export const waitUntilOffline = (page) => see(page, "You are offline");
export const waitUntilOnline = (page) => page.locator(".offline p").waitFor({ state: "detached" });

/** Returns what the week says while its data cannot be had, once it has recovered. */
export async function loadWithAFailure(page) {
  await page.route(/\/schedule/, (route) => route.fulfill({ status: 500, json: { detail: "The disk is on fire." } }));
  await page.goto("/");
  const said = await page.getByRole("alert").innerText();
  await page.unroute(/\/schedule/);
  await button(page, "Try again").evaluateAll((buttons) => buttons.forEach((one) => one.click()));
  await page.locator(".week-grid").waitFor();
  return said;
}
