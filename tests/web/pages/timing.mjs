// For the benchmark. Times are taken inside the page, from a key's event to the frame that shows its result.
import { follow } from "./hands.mjs";

function watch(selector) {
  const { document, requestAnimationFrame, MutationObserver } = globalThis;
  globalThis.timed = new Promise((resolve) =>
    document.addEventListener(
      "keydown",
      ({ timeStamp }) => {
        const observer = new MutationObserver(() => {
          if (!document.querySelector(selector)) return;
          observer.disconnect();
          requestAnimationFrame(() => resolve(performance.now() - timeStamp));
        });
        observer.observe(document.body, { subtree: true, childList: true, attributes: true });
      },
      { once: true, capture: true },
    ),
  );
}

async function millisecondsFor(page, key, selector) {
  await page.evaluate(watch, selector);
  await page.keyboard.press(key);
  return page.evaluate("timed");
}

/** For each of the people: from the first letter to the list of matches, and from choosing them to the best times. */
export async function timeRequest(page, people) {
  await follow(page, "New meeting");
  await page.locator(".best-times[aria-busy=false] .option").first().waitFor();
  await page.getByRole("combobox", { name: "People" }).focus();
  const times = [];
  for (const name of people) {
    const matches = await millisecondsFor(page, name[0], "[role=listbox]:not([hidden])");
    await page.keyboard.type(name.slice(1));
    await page.getByRole("option", { name, selected: true }).waitFor();
    times.push([matches, await millisecondsFor(page, "Enter", ".best-times[aria-busy=false] .option")]);
  }
  await page.getByRole("button", { name: "Discard changes" }).click();
  await follow(page, "My week");
  return times;
}
