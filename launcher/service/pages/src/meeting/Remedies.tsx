import type { JSX } from "preact";
import type { Action } from "../api/changes";
import type { Trial } from "../api/trials";
import type { List, Remedy } from "../api/types";
import { textOf } from "../api/values";
import { Button } from "../parts/Button";
import { Loaded, Loading } from "../parts/States";
import { useSession } from "../session";
import { dateInWords } from "../text/clock";
import { lengthInWords } from "../text/words";

function remedyInWords({ kind, keys, person }: Remedy, repeats: boolean): string {
  if (kind === "shorter") return `Shorten it to ${lengthInWords(parseInt(textOf(keys.length)))}`;
  if (kind === "later") return `Allow it until ${dateInWords(textOf(keys.latest))}`;
  if (kind === "sooner") return keys.earliest ? `Allow it from ${dateInWords(textOf(keys.earliest))}` : "Allow it at short notice";
  if (kind === "without") return repeats ? `Make ${person} optional on all dates` : `Go ahead without ${person}`;
  const words: Record<string, string> = {
    unpinned: "Let almanac choose the time",
    "any hours": "Allow it at any hour",
    "any room": "Take any room",
    "no room": "Do without a room",
    "no order": "Let it come in any order",
  };
  return words[kind] ?? kind;
}

interface Props {
  trial: Trial<List<Remedy>>;
  repeats: boolean;
  action?: Action;
  /** Without it, the reader may only see them. */
  onChoose?: (remedy: Remedy) => void;
}

export function Remedies({ trial, repeats, action, onChoose }: Props): JSX.Element {
  const { clock } = useSession();
  if (trial.isBusy) return <Loading />;
  return (
    <Loaded from={trial}>
      {({ items }) =>
        items.length === 0 ? (
          <p class="hint">No single small change would help. Try other people or dates, or ask someone to widen their hours.</p>
        ) : (
          <ul class="remedies">
            {items.map((remedy) => {
              const words = (
                <>
                  <strong>{remedyInWords(remedy, repeats)}</strong> <span class="detail">It could then be on {clock.span(remedy)}.</span>
                </>
              );
              return (
                <li key={remedyInWords(remedy, repeats)}>
                  {onChoose ? (
                    <Button action={action} onClick={() => onChoose(remedy)}>
                      {words}
                    </Button>
                  ) : (
                    words
                  )}
                </li>
              );
            })}
          </ul>
        )
      }
    </Loaded>
  );
}
