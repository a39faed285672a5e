// Drives the service's pages for tests/support/browsers.py. Each line of input names a reader, one of the jobs, and its
// arguments. Each line of output has that job's result or its error.
import { createInterface } from "node:readline";
import { launch } from "../browser.mjs";
import * as administrator from "./administrator.mjs";
import * as audit from "./audit.mjs";
import * as meetings from "./meetings.mjs";
import * as mishaps from "./mishaps.mjs";
import * as settings from "./settings.mjs";
import * as timing from "./timing.mjs";

const jobs = { ...administrator, ...audit, ...meetings, ...mishaps, ...settings, ...timing };
const [site] = process.argv.slice(2);
const browser = await launch();
const pages = new Map();
const problems = [];

async function openBrowser(reader, options) {
  const context = await browser.newContext({
    baseURL: site,
    viewport: { width: 1280, height: 900 },
    locale: "en-GB",
    timezoneId: "Europe/Vienna",
    ...options,
  });
  context.setDefaultTimeout(20_000);
  context.on("weberror", (event) => problems.push(event.error().stack));
  // A refusal by the API is logged too, and is no fault of the page.
  context.on("console", (message) => /^Failed to load resource/.test(message.text()) || problems.push(message.text()));
  context.on("request", (request) => request.url().startsWith(`${site}/`) || problems.push(`request for ${request.url()}`));
  pages.set(reader, await context.newPage());
}

for await (const line of createInterface({ input: process.stdin })) {
  const { reader, job, args } = JSON.parse(line);
  try {
    const result = await (job === "openBrowser" ? openBrowser(reader, ...args) : jobs[job](pages.get(reader), ...args));
    console.log(JSON.stringify(problems.length > 0 ? { error: problems.splice(0).join("\n") } : { result: result ?? null }));
  } catch (error) {
    const shown = await pages
      .get(reader)
      ?.locator("body")
      .innerText()
      .then(
        (text) => text.replace(/^.* \(\w+\)\n/gm, ""),
        () => "",
      );
    console.log(JSON.stringify({ error: `${error.stack}\n${problems.splice(0).join("\n")}\nThe page shows:\n${shown}` }));
  }
}
await browser.close();
