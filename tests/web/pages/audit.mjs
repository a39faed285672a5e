// Looks at one view, wide and narrow, light and dark.
import axe from "axe-core";
import { press } from "./hands.mjs";

const JARGON = /\b(agents?|welfare|slots?|rounds?|strateg(y|ies))\b|`|\bundefined\b|\bNaN\b|\[object/i;

async function settle(page) {
  await page.locator("h1, .empty").first().waitFor();
  await page.locator(".loading, [aria-busy=true]").first().waitFor({ state: "detached" });
}

/** `presses` are buttons that lead to the view. With a folder for `shots`, it is seen in all four ways, and otherwise in two. */
export async function audit(page, name, address, presses, shots) {
  const problems = [];
  await page.goto(address);
  await page.evaluate(axe.source);
  for (const words of presses) await press(page, words);
  await settle(page);
  for (const summary of await page.locator("summary").all()) await summary.evaluate((element) => (element.parentElement.open = true));
  for (const [width, colorScheme] of [
    [1280, "light"],
    [390, "dark"],
    ...(shots || name === "week"
      ? [
          [1280, "dark"],
          [390, "light"],
        ]
      : []),
  ]) {
    const where = `${name}-${width}-${colorScheme}`;
    await page.setViewportSize({ width, height: 850 });
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    await page.evaluate("new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 50)))");
    await settle(page);
    // FullCalendar names its days by aria-label alone, which that one rule does not count.
    const { violations } = await page.evaluate(
      "axe.run({ resultTypes: ['violations'], rules: { 'empty-table-header': { enabled: false } } })",
    );
    for (const { id, nodes } of violations) problems.push(`${where}: ${id} at ${nodes[0].html.slice(0, 200)}`);
    if (await page.evaluate(`document.documentElement.scrollWidth > ${width}`)) problems.push(`${where}: wider than the screen`);
    if (await page.locator("img, b, marquee").count()) problems.push(`${where}: someone's text has become markup`);
    const jargon = JARGON.exec(await page.locator("body").innerText());
    if (jargon) problems.push(`${where}: it says "${jargon[0]}"`);
    if (shots) await page.screenshot({ path: `${shots}/${where}.png`, fullPage: presses.length === 0 });
  }
  return problems;
}

/** The bytes that an empty cache needs for the week, as they are sent. */
export async function bytesOfFirstView(page) {
  const session = await page.context().newCDPSession(page);
  let bytes = 0;
  session.on("Network.loadingFinished", ({ encodedDataLength }) => (bytes += encodedDataLength));
  await page.setViewportSize({ width: 1280, height: 850 });
  await session.send("Network.enable");
  await session.send("Network.clearBrowserCache");
  await page.goto("/");
  await page.locator(".booking.movable").first().waitFor();
  await session.detach();
  return bytes;
}
