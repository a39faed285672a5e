// usage: use_report.mjs FILE STEPS. STEPS is the JSON of a list such as [["choose", "#owner", "Ann"], ["read", "#list"]].
// It prints the JSON of a list with the answer to each step that has one.
import assert from "node:assert/strict";
import { open } from "./browser.mjs";

const { browser, page, problems } = await open(process.argv[2]);
page.setDefaultTimeout(5000);
// The browser's own dialog would stay open, so the page's calls of it are only counted.
await page.evaluate("window.dialogs = 0; window.print = () => { window.dialogs += 1; }; undefined");
const settled = () => page.evaluate("new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))");
const actions = {
  choose: (selector, label) => page.selectOption(selector, { label }),
  click: (selector) => page.locator(selector).first().click(),
  visit: (hash) => page.goto(page.url().split("#")[0] + hash),
  reload: () => page.reload(),
  back: () => page.goBack(),
  print: (path) => page.pdf({ path, format: "A4" }),
  photograph: (path) => page.screenshot({ path, fullPage: true }),
  resize: (width) => page.setViewportSize({ width, height: 800 }),
};
const questions = {
  read: (selector) => page.locator(selector).allInnerTexts(),
  countDialogs: () => page.evaluate("window.dialogs"),
  /** For each frame of the player, the text of what matches. */
  replay: (selector) => page.evaluate((wanted) => {
    const slider = globalThis.document.getElementById("position");
    return Array.from({ length: Number(slider.max) + 1 }, (_, frame) => {
      slider.value = String(frame);
      slider.dispatchEvent(new Event("input"));
      return [...globalThis.document.querySelectorAll(wanted)].map((node) => node.getAttribute("aria-label") ?? node.textContent);
    });
  }, selector),
};

try {
  const answers = [];
  for (const [name, ...rest] of JSON.parse(process.argv[3])) {
    if (name in questions) answers.push(await questions[name](...rest));
    else await actions[name](...rest).then(settled);
  }
  assert.deepEqual(problems.filter((problem) => !problem.startsWith(`request for ${page.url().split("#")[0]}`)), []);
  console.log(JSON.stringify(answers));
} finally {
  await browser.close();
}
