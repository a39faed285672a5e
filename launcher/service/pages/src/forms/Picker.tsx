import type { JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { textsOf } from "../api/values";
import { Icon } from "../parts/Icon";
import { folded } from "../text/words";
import type { InputProps } from "./Form";

export interface Candidate {
  value: string;
  /** By default its value. */
  name?: string;
  /** It is searched too. */
  detail?: string;
}

const MOST_OFFERED = 7;

type Indexed = Candidate & { searched: string };

/** Whole names and addresses come first, then those with words that begin so, and then those that only hold the text. */
function bestMatches(candidates: Indexed[], typed: string): Indexed[] {
  const sought = folded(typed);
  const words = sought.split(/\s+/);
  const rank = ({ searched }: Indexed): number => {
    if (!words.every((word) => searched.includes(word))) return 0;
    if (searched.split(" | ").includes(sought)) return 4;
    return searched.startsWith(sought) ? 3 : words.every((word) => ` ${searched}`.includes(` ${word}`)) ? 2 : 1;
  };
  const ranked = candidates.map((one) => ({ one, rank: rank(one) })).filter((match) => match.rank > 0);
  return ranked
    .sort((a, b) => b.rank - a.rank)
    .slice(0, MOST_OFFERED)
    .map(({ one }) => one);
}

/** Of a list that was pasted from a mail: the addresses, or else the names. */
const itemsIn = (pasted: string): string[] =>
  pasted.match(/[^\s<>,;"]+@[^\s<>,;"]+/g) ?? pasted.split(/[,;\n]/).filter((item) => item.trim());

/** Chooses several of many by typing. `candidates` is undefined while they load. */
export function Picker({
  value,
  onChange,
  own,
  candidates,
  placeholder,
}: InputProps & { candidates?: Candidate[]; placeholder: string }): JSX.Element {
  const chosen = textsOf(value);
  const input = useRef<HTMLInputElement>(null);
  const [typed, setTyped] = useState("");
  const [isOpen, setOpen] = useState(false);
  const [position, setPosition] = useState(0);
  const indexed = useMemo(
    () => (candidates ?? []).map((one) => ({ ...one, searched: `${folded(one.name ?? one.value)} | ${folded(one.detail ?? "")}` })),
    [candidates],
  );
  const offered =
    isOpen || typed
      ? bestMatches(
          indexed.filter((one) => !chosen.includes(one.value)),
          typed,
        )
      : [];
  const active = isOpen ? offered[Math.min(position, offered.length - 1)] : undefined;
  const nameOf = (one: string): string => candidates?.find((candidate) => candidate.value === one)?.name ?? one;

  // Otherwise a name that was typed but not chosen would be left out without a word.
  useEffect(() => input.current?.setCustomValidity(typed.trim() ? "Choose from the list, or clear this." : ""), [typed]);

  const add = (values: string[], rest = ""): void => {
    onChange([...new Set([...chosen, ...values])]);
    setTyped(rest);
    setOpen(false);
  };

  const paste = (event: ClipboardEvent): void => {
    const items = itemsIn(event.clipboardData?.getData("text") ?? "");
    const exactly = (item: string): string[] =>
      indexed.filter(({ searched }) => searched.split(" | ").includes(folded(item))).map((one) => one.value);
    if (!items.some((item) => exactly(item).length > 0)) return;
    event.preventDefault();
    add(items.flatMap(exactly), items.filter((item) => exactly(item).length === 0).join(", "));
  };

  const press = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      setPosition(isOpen && offered.length > 0 ? (position + step + offered.length) % offered.length : 0);
      setOpen(true);
    } else if (event.key === "Enter" && active) add([active.value]);
    else if (event.key === "Escape" && isOpen) setOpen(false);
    else if (event.key === "Backspace" && typed === "" && chosen.length > 0 && !event.repeat) onChange(chosen.slice(0, -1));
    else if (event.key !== "Enter") return;
    event.preventDefault();
  };

  const list = `${own.id}-offered`;
  return (
    <div class="picker">
      <div class="chips">
        {chosen.map((one) => (
          <span key={one} class="chip">
            <bdi>{nameOf(one)}</bdi>
            <button
              type="button"
              aria-label={`Remove ${nameOf(one)}`}
              onClick={(event) => {
                if (event.detail > 1) return;
                onChange(chosen.filter((other) => other !== one));
                input.current?.focus();
              }}
            >
              <Icon name="close" />
            </button>
          </span>
        ))}
        <input
          ref={input}
          {...own}
          required={own.required && chosen.length === 0}
          role="combobox"
          autocomplete="off"
          aria-autocomplete="list"
          aria-controls={list}
          aria-expanded={active !== undefined}
          aria-activedescendant={active && `${list}-${offered.indexOf(active)}`}
          placeholder={placeholder}
          value={typed}
          onInput={(event) => {
            setTyped(event.currentTarget.value);
            setPosition(0);
            setOpen(true);
          }}
          onClick={() => setOpen(true)}
          onKeyDown={press}
          onPaste={paste}
          onBlur={() => (typed.trim() && offered.length === 1 ? add(offered.map((one) => one.value)) : setOpen(false))}
        />
      </div>
      <ul id={list} role="listbox" aria-label="Matches" hidden={!active} onMouseDown={(event) => event.preventDefault()}>
        {offered.map((one, nth) => (
          <li key={one.value} id={`${list}-${nth}`} role="option" aria-selected={one === active} onClick={() => add([one.value])}>
            <bdi>{one.name ?? one.value}</bdi> <span class="hint">{one.detail}</span>
          </li>
        ))}
      </ul>
      <p class="hint" role="status">
        {typed.trim() &&
          offered.length === 0 &&
          (candidates
            ? `Nothing else here is called “${typed}”.${typed.includes("@") ? " Only people whom an administrator has added can be invited." : ""}`
            : "Loading…")}
      </p>
    </div>
  );
}
