import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { textOf, textsOf } from "../api/values";
import { allZones, isDate, zoneInWords } from "../text/clock";
import { lengthInWords } from "../text/words";
import type { Input, InputProps } from "./Form";

// A saved value may be in any spelling that a plan allows. Each input shows one that it does not know as it is.

type Attributes = { type?: string; placeholder?: string; autocomplete?: string; min?: number };

export const text =
  (attributes: Attributes = {}): Input =>
  ({ value, onChange, own }) => (
    <input
      dir="auto"
      autocomplete="off"
      {...(attributes as object)}
      {...own}
      value={textOf(value)}
      onInput={(event) => onChange(event.currentTarget.value)}
    />
  );

export const PlainText = text();

export const Password = text({ type: "password", autocomplete: "new-password" });

export function Paragraphs({ value, onChange, own }: InputProps): JSX.Element {
  return <textarea {...own} dir="auto" rows={3} value={textOf(value)} onInput={(event) => onChange(event.currentTarget.value)} />;
}

/** A list, with one item to a line. */
export const lines =
  (placeholder: string): Input =>
  ({ value, onChange, own }) => (
    <textarea
      {...own}
      placeholder={placeholder}
      rows={Math.max(1, textsOf(value).length)}
      value={textsOf(value).join("\n")}
      onInput={(event) => onChange(event.currentTarget.value.split("\n"))}
    />
  );

export function Day({ value, onChange, own }: InputProps): JSX.Element {
  const typed = textOf(value);
  const attributes: Attributes = { type: typed === "" || isDate(typed) ? "date" : "text" };
  return <input {...(attributes as object)} {...own} value={typed} onInput={(event) => onChange(event.currentTarget.value)} />;
}

export type Choices = [value: string, words: string][];

export function Select({ value, onChange, own, choices }: InputProps & { choices: Choices }): JSX.Element {
  const chosen = textOf(value);
  const all: Choices = choices.some(([one]) => one === chosen)
    ? choices
    : [...choices, [chosen, /^\d+m$/.test(chosen) ? lengthInWords(parseInt(chosen)) : chosen]];
  return (
    <select {...own} value={chosen} onChange={(event) => onChange(event.currentTarget.value)}>
      {all.map(([one, words]) => (
        <option key={one} value={one}>
          {words}
        </option>
      ))}
    </select>
  );
}

export const choice =
  (...choices: Choices): Input =>
  (props) => <Select {...props} choices={choices} />;

/** The last choice, `other`, turns it into a text input. */
export const choiceOrTyped =
  (choices: Choices, other: string, placeholder: string): Input =>
  ({ value, onChange, own }) => {
    const [isTyped, setTyped] = useState(false);
    useEffect(() => void (isTyped && document.getElementById(own.id)?.focus()), [isTyped]);
    if (isTyped)
      return <input {...own} placeholder={placeholder} value={textOf(value)} onInput={(event) => onChange(event.currentTarget.value)} />;
    const choose: InputProps["onChange"] = (next) => {
      setTyped(next === other);
      onChange(next === other ? "" : next);
    };
    return <Select own={own} value={value} onChange={choose} choices={[...choices, [other, other]]} />;
  };

export const lengths = (...minutes: number[]): Choices => minutes.map((one) => [`${one}m`, lengthInWords(one)]);

/** Any text, with some usual ones to choose from. */
export const suggesting =
  (placeholder: string, ...usual: string[]): Input =>
  ({ value, onChange, own }) => (
    <>
      <input
        {...own}
        list={`${own.id}-usual`}
        autocomplete="off"
        placeholder={placeholder}
        value={textOf(value)}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
      <datalist id={`${own.id}-usual`}>
        {usual.map((one) => (
          <option key={one} value={one} />
        ))}
      </datalist>
    </>
  );

/** The city comes first, so that typing it finds it. */
const ZONES = allZones()
  .map((name): Choices[number] => [name, name.includes("/") ? `${zoneInWords(name)} (${name.split("/")[0]})` : name])
  .sort(([, a], [, b]) => (a < b ? -1 : 1));

/** `unset` is what the empty choice says, if there is to be one. */
export const zone = (unset?: string): Input => choice(...(unset ? [["", unset] satisfies Choices[number], ...ZONES] : ZONES));
