import type { ComponentChildren, FunctionComponent, JSX } from "preact";
import { useEffect, useId, useRef, useState } from "preact/hooks";
import type { Value } from "../api/types";
import { isEmpty, textOf } from "../api/values";
import { Button, onSubmit } from "../parts/Button";
import { Notice, Problem } from "../parts/States";
import { useWording } from "../parts/wording";
import { labelOf } from "../text/labels";
import { sentence } from "../text/words";
import type { Editor } from "./editor";
import { Effects } from "./Effects";

/** What every kind of input gets. `own` goes onto the element that the label is for. */
export interface InputProps {
  value: Value;
  onChange: (value: Value) => void;
  own: { id: string; required?: boolean; "aria-describedby"?: string; "aria-invalid"?: boolean };
}

export type Input = FunctionComponent<InputProps>;

export interface FieldKind {
  key: string;
  input: Input | "flag";
  label?: string;
  hint?: string;
  isNeeded?: boolean;
  /** It shares its line with another, where there is room. */
  isShort?: boolean;
}

interface LabelledProps extends Omit<FieldKind, "key"> {
  label: string;
  error?: string;
  value: Value;
  onChange: (value: Value) => void;
}

export function Labelled({ input: Control, label, hint, isNeeded, isShort, error, value, onChange }: LabelledProps): JSX.Element {
  const id = useId();
  const note = error ?? hint;
  const own = { id, required: isNeeded, "aria-describedby": note ? `${id}-note` : undefined, "aria-invalid": error ? true : undefined };
  return (
    <div class={`field ${isShort ? "short" : ""}`}>
      {Control === "flag" ? (
        <label class="flag">
          <input type="checkbox" {...own} checked={value === true} onChange={(event) => onChange(event.currentTarget.checked)} />
          {label}
        </label>
      ) : (
        <>
          <label for={id}>{label}</label>
          <Control value={value} onChange={onChange} own={own} />
        </>
      )}
      {note && (
        <p id={`${id}-note`} class={error ? "error" : "hint"}>
          {note}
        </p>
      )}
    </div>
  );
}

const errorAt = (editor: Editor, key: string): string | undefined =>
  editor.action.failure?.errors.find(({ field }) => field === key)?.message;

export function Fields({ editor, fields }: { editor: Editor; fields: FieldKind[] }): JSX.Element {
  const plain = useWording();
  return (
    <div class="fields">
      {fields.map(({ key, label, ...kind }) => {
        const error = errorAt(editor, key);
        return (
          <Labelled
            key={key}
            {...kind}
            label={label ?? labelOf(key)}
            error={error && sentence(plain(error))}
            value={editor.get(key)}
            onChange={(value) => editor.set({ [key]: value })}
          />
        );
      })}
    </div>
  );
}

/** A closed section names those of its fields that have a value, but not these, which nearly always have one. */
const ALWAYS_SET = ["owner", "zone", "role"];

/** Fields that are one step further in. They open by themselves if one is wrong. */
export function More({ title, editor, fields }: { title: string; editor: Editor; fields: FieldKind[] }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  const isWrong = fields.some(({ key }) => errorAt(editor, key));
  useEffect(() => setOpen(isOpen || isWrong), [isWrong]);
  const inUse = fields
    .filter(({ key, input }) => input !== "flag" && !ALWAYS_SET.includes(key) && !isEmpty(editor.get(key)))
    .map(({ key, label }) => label ?? labelOf(key));
  return (
    <details open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        {title} {!isOpen && inUse.length > 0 && <span class="hint">{inUse.join(" · ")}</span>}
      </summary>
      {isOpen && (
        <div class="stack">
          <Fields editor={editor} fields={fields} />
        </div>
      )}
    </details>
  );
}

function Clash({ editor }: { editor: Editor }): JSX.Element | null {
  const clashes = Object.entries(editor.clashes);
  if (clashes.length === 0) return null;
  return (
    <Notice tone="bad">
      <p>Someone else has changed this while you were editing, so yours is not saved yet.</p>
      {clashes.map(([key, value]) => (
        <p key={key}>
          {labelOf(key)} is now {isEmpty(value) ? "empty" : `“${textOf(value)}”`}.
        </p>
      ))}
      <p>Save again to replace that, or discard your changes.</p>
    </Notice>
  );
}

interface FormProps {
  editor: Editor;
  onSave: () => void;
  /** What the button says. */
  submit?: string;
  /** Those that show their own errors. */
  fields?: FieldKind[];
  look?: string;
  children: ComponentChildren;
}

export function Form({ editor, onSave, submit = "Save", fields = [], look = "stack", children }: FormProps): JSX.Element {
  const form = useRef<HTMLFormElement>(null);
  const { failure } = editor.action;
  useEffect(() => {
    const timer = setTimeout(() => failure && form.current?.querySelector<HTMLElement>("[aria-invalid]")?.focus(), 50);
    return () => clearTimeout(timer);
  }, [failure]);
  return (
    <form ref={form} class={look} onSubmit={onSubmit(onSave)}>
      {children}
      <div class={`form-end stack tight ${editor.isEdited ? "edited" : ""}`}>
        <Clash editor={editor} />
        {editor.effects && (
          <Notice tone="warning">
            <p>
              This is not saved yet, since{" "}
              {editor.effects.length > 0
                ? "it changes meetings. Their people would be told."
                : "almanac is too busy to say what it would do to meetings."}
            </p>
            <Effects effects={editor.effects} />
          </Notice>
        )}
        <Problem failure={failure} shownAt={fields.map(({ key }) => key)} />
        <div class="buttons">
          <Button look="primary" action={editor.action}>
            {editor.effects ? "Save anyway" : submit}
          </Button>
          {editor.isEdited && (
            <Button look="quiet" onClick={editor.discard}>
              Discard changes
            </Button>
          )}
        </div>
      </div>
    </form>
  );
}
