// Parses a sequence diagram from standard input with Mermaid itself, and prints its actors and how many arrows it has.
import { readFileSync } from "node:fs";
import { JSDOM } from "jsdom";

const { window } = new JSDOM();
Object.assign(globalThis, { window, document: window.document, Option: window.Option });
const { default: mermaid } = await import("mermaid");

const text = readFileSync(0, "utf8");
await mermaid.parse(text);
const { db } = await mermaid.mermaidAPI.getDiagramFromText(text);
// Until it draws, Mermaid keeps entity codes in this form.
const decoded = (name) => name.replace(/ﬂ°°(\d+)¶ß/g, (_, code) => String.fromCodePoint(Number(code)));
const actors = [...db.getActors().values()].map(({ description }) => decoded(description));
console.log(JSON.stringify({ actors, arrows: db.getMessages().filter(({ type }) => type === db.LINETYPE.SOLID).length }));
