// How the jobs find and use things: by what a person sees.

export const see = (page, text) => page.getByText(text).first().waitFor();
export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const press = (page, name) => button(page, name).click();
export const follow = (page, name) => page.getByRole("link", { name, exact: true }).first().click();
export const field = (page, label) => page.getByLabel(label, { exact: true });
export const unfold = (page, title) => page.locator("summary", { hasText: title }).click();
export const confirm = (page, name) =>
  press(page.getByRole("dialog"), name).then(() => page.getByRole("dialog").waitFor({ state: "detached" }));

/** It puts the message away, so that the next one cannot be mistaken for it. */
export async function beTold(page, text) {
  await page.locator(".toast", { hasText: text }).waitFor();
  await button(page, "Dismiss").dispatchEvent("click");
}

export async function fill(page, values) {
  for (const [label, value] of Object.entries(values)) await field(page, label).fill(value);
}

/** Into a picker that has the focus. */
export async function typeName(page, name) {
  await page.keyboard.type(name);
  await page.getByRole("option", { name, selected: true }).waitFor();
  await page.keyboard.press("Enter");
}

export async function pick(page, label, ...names) {
  await page.getByRole("combobox", { name: label, exact: true }).focus();
  for (const name of names) await typeName(page, name);
}

/** Reaches an element by the Tab key alone, and presses a key there. */
export async function tabTo(page, target, key) {
  await target.waitFor();
  for (let presses = 0; !(await target.evaluate((element) => element.matches(":focus"))); ++presses) {
    if (presses === 80) throw new Error(`Tab does not reach ${target}`);
    await page.keyboard.press("Tab");
  }
  if (key) await page.keyboard.press(key);
}

export async function dragBy(page, from, x, y) {
  await from.scrollIntoViewIfNeeded();
  const box = await from.boundingBox();
  await page.mouse.move(box.x + box.width / 2, box.y + 6);
  await page.mouse.down();
  await page.mouse.move(box.x + box.width / 2 + x, box.y + 6 + y, { steps: 6 });
  await page.mouse.up();
}

/** Some browsers' formats have narrow spaces. */
export const textsOf = async (locator) => (await locator.allInnerTexts()).map((text) => text.replace(/\s+/g, " ").trim());
