import type { JSX } from "preact";
import { textOf } from "../api/values";
import type { FieldKind, InputProps } from "./Form";
import { choice, type Choices, lengths, lines, Select } from "./inputs";

// The fields that people, offices and the organisation have in common.

const USUAL: Choices = [["", "As usual"]];

function Lunch({ value, onChange, own }: InputProps): JSX.Element {
  const [, length = textOf(value), from, to] = /^(\d+m) in (\d\d:\d\d)-(\d\d:\d\d)$/.exec(textOf(value)) ?? [];
  const set = (parts: { length?: string; from?: string; to?: string }): void => {
    const next = parts.length ?? length;
    onChange(/^\d+m$/.test(next) ? `${next} in ${parts.from || from || "12:00"}-${parts.to || to || "14:00"}` : next);
  };
  return (
    <div class="joined wrapping">
      <Select
        own={own}
        value={length}
        onChange={(next) => set({ length: textOf(next) })}
        choices={[...USUAL, ["off", "No wish"], ...lengths(15, 30, 45, 60, 90)]}
      />
      {from && (
        <span class="joined">
          <input
            type="time"
            aria-label="Earliest start of lunch"
            value={from}
            onChange={(event) => set({ from: event.currentTarget.value })}
          />
          to
          <input type="time" aria-label="Latest end of lunch" value={to} onChange={(event) => set({ to: event.currentTarget.value })} />
        </span>
      )}
    </div>
  );
}

const wish = (...minutes: number[]): FieldKind["input"] => choice(...USUAL, ["off", "No wish"], ...lengths(...minutes));
const limit = (...minutes: number[]): FieldKind["input"] => choice(...USUAL, ["off", "None"], ...lengths(...minutes));

export const WISHES: FieldKind[] = [
  { key: "lunch", input: Lunch, hint: "So much time stays free, somewhere within those hours." },
  { key: "focus", input: wish(60, 90, 120, 180, 240), isShort: true, hint: "Free time comes in pieces of at least this." },
  { key: "break_after", input: wish(60, 90, 120, 180), isShort: true, hint: "After this long in meetings, a break is kept free." },
];

export const LIMITS: FieldKind[] = [
  { key: "max_per_day", input: limit(60, 120, 180, 240, 300, 360, 420), isShort: true },
  { key: "max_per_week", input: limit(300, 480, 600, 720, 900, 1200, 1500, 1800), isShort: true },
  { key: "max_run", input: limit(60, 90, 120, 180, 240), isShort: true },
  { key: "buffer", input: limit(5, 10, 15, 30, 45, 60), isShort: true },
];

export const SWITCHES: FieldKind[] = [
  { key: "comfort", input: "flag" },
  { key: "visitor", input: "flag" },
];

export const HOURS: FieldKind = {
  key: "hours",
  input: lines("Mon-Fri 09:00-17:00"),
  hint: "Write one range to a line, as Mon-Fri 09:00-17:00.",
};
export const AWAY: FieldKind = { key: "away", input: lines("2027-12-24 to 2027-12-31"), hint: "Write one date or range to a line." };

export const LIKES: FieldKind[] = [
  { key: "prefers", input: lines("Tue-Thu 10:00-12:00"), isShort: true },
  { key: "avoids", input: lines("Fri after 14:00"), isShort: true },
];

const delivery = (usual: Choices): FieldKind[] => [
  {
    key: "deliver",
    isShort: true,
    input: choice(
      ...usual,
      ["caldav", "Written into the calendar (CalDAV)"],
      ["mail", "Invitations by mail"],
      ["summary", "A summary by mail"],
      ["file", "Only on these pages"],
    ),
  },
  { key: "notify", isShort: true, input: choice(...usual, ["urgent", "Only at short notice"], ["always", "Always"], ["never", "Never"]) },
];

export const DELIVERY = delivery(USUAL);
export const DELIVERY_FOR_ALL = delivery([]);
