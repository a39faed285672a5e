// usage: open_report.mjs REPORT [PICTURE WIDTH [light|dark [STEP]]]. Prints how long it took to open, and what went wrong.
import { open } from "./browser.mjs";

const [file, picture, width = "1280", colorScheme = "light", step] = process.argv.slice(2);
const { browser, page, problems, seconds } = await open(file, { viewport: { width: Number(width), height: 900 }, colorScheme });
if (step) await page.locator("#position").fill(step);
if (picture) await page.screenshot({ path: picture, fullPage: true });
await browser.close();
console.log(JSON.stringify({ seconds, problems }));
