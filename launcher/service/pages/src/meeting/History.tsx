import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { useResource } from "../api/resources";
import type { AuditEntry, List } from "../api/types";
import { Button } from "../parts/Button";
import { Loaded } from "../parts/States";
import { useWording } from "../parts/wording";
import { useSession } from "../session";
import { labelOf } from "../text/labels";
import { listed, sentence } from "../text/words";

/** A move by hand may lift these, which is no news of its own. */
const BOUNDS = ["earliest", "latest", "hours", "notice"];
const CHANGES: Record<string, string> = { pinned: "fixed or freed its time", except: "moved, skipped or restored a date" };

export const isByHand = (why = ""): boolean => why.endsWith("by hand");

/** Puts a line of the audit log into a sentence. */
export function useEventWording(): (entry: AuditEntry) => string {
  const { clock, me } = useSession();
  const plain = useWording();
  return ({ action, by: actor = "someone", keys = [], people = [], why, ...times }) => {
    const nameOf = (name: string): string => (name === me.name ? "you" : name);
    const [by, who] = [nameOf(actor), listed(people.map(nameOf))];
    const [from, to] = [times.from, times.to].map((time) => time && clock.moment(time));
    const since = why ? `, since ${plain(why)}` : "";
    const isByAlmanac = actor === "almanac";
    const forWhom = people.includes(actor) ? "" : ` for ${who}`;
    const changed = keys
      .filter((key) => !keys.includes("pinned") || !BOUNDS.includes(key))
      .map((key) => CHANGES[key] ?? `changed “${labelOf(key)}”`);
    const words: Record<string, string> = {
      asked: `${by} asked for it${to ? `, and it is on ${to}` : ""}`,
      changed: `${by} ${listed(changed).replace(/(?<=”(?:,| and)) changed/g, "")}`,
      cancelled: `${by} cancelled it`,
      declined: `${by} declined ${from}${forWhom}`,
      "withdrew declines": `${who} can come after all`,
      "asked to move": `${by} asked${forWhom} to move it from ${from}`,
      "kept its time": `${by} would rather keep its time`,
      placed: `it was placed on ${to}`,
      moved: isByHand(why)
        ? `${isByAlmanac ? "it was moved" : `${by} moved it`} from ${from} to ${to}`
        : `it moved from ${from} to ${to}${since}`,
      "taken out": isByAlmanac ? `it no longer takes place on ${from}${since}` : `${by} skipped ${from}`,
      "goes ahead without": `on ${to}, it goes ahead without ${who}`,
      "has back": `${who} can come on ${to} again`,
      "taken off": "it goes on without you",
    };
    return sentence(words[action] ?? `${by} ${action}`);
  };
}

/** A log that is read page by page. */
export function Log({ path, line }: { path: string; line: (entry: AuditEntry) => ComponentChildren }): JSX.Element {
  const { clock } = useSession();
  const [showsMore, setShowsMore] = useState(false);
  return (
    <Loaded from={useResource<List<AuditEntry>>(path)}>
      {({ items, next }) => (
        <>
          {items.length === 0 && <p class="hint">Nothing has happened yet.</p>}
          <ol class="log">
            {items.map((entry, nth) => (
              <li key={nth}>
                <time class="hint" dateTime={entry.at}>
                  {clock.moment(entry.at)}
                </time>{" "}
                <span>{line(entry)}</span>
              </li>
            ))}
          </ol>
          {next &&
            (showsMore ? (
              <Log path={next} line={line} />
            ) : (
              <div>
                <Button look="quiet" onClick={() => setShowsMore(true)}>
                  Show earlier
                </Button>
              </div>
            ))}
        </>
      )}
    </Loaded>
  );
}
