// usage: audit_report.mjs REPORT [SCREENSHOT_PREFIX]. Prints what is wrong with each view, wide and narrow, light and dark.
import axe from "axe-core";
import { open } from "./browser.mjs";

const [report, shots] = process.argv.slice(2);
const { browser, page, problems } = await open(report);

async function audit(name, width) {
  const { violations } = await page.evaluate("axe.run()");
  for (const { id, nodes } of violations) problems.push(`${name}: ${id} at ${nodes[0].target}`);
  if (await page.evaluate(`document.documentElement.scrollWidth > ${width}`)) problems.push(`${name}: wider than the screen`);
  const isAnyClipped = (chips) => chips.some((chip) => chip.querySelector("bdi").getBoundingClientRect().bottom > chip.getBoundingClientRect().bottom + 1);
  if (await page.locator("#calendar button").evaluateAll(isAnyClipped)) problems.push(`${name}: a title is cut off`);
  if (shots) await page.screenshot({ path: `${shots}-${name}.png`, fullPage: true });
}

try {
  await page.evaluate(axe.source);
  for (const [width, colorScheme] of [[1400, "light"], [390, "dark"]]) {
    await page.setViewportSize({ width, height: 900 });
    await page.emulateMedia({ colorScheme });
    await page.selectOption("#owner", "");
    await audit(`${width}-first`, width);
    const first = await page.inputValue("#layout");
    await page.selectOption("#layout", first === "week" ? "people" : "week");
    await audit(`${width}-other`, width);
    await page.selectOption("#layout", first);
    await page.locator("#people button").last().click();
    await audit(`${width}-person`, width);
  }
  const whose = await page.textContent("#whose");
  const times = await page.locator("#calendar button .time").allTextContents();
  await page.locator("#calendar button").first().click();
  await audit("details", 390);
  console.log(JSON.stringify({ problems, whose, times, title: await page.title(), layout: await page.inputValue("#layout") }));
} finally {
  await browser.close();
}
