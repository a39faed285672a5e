import type { JSX } from "preact";
import { useResource } from "../api/resources";
import type { Keys, Value } from "../api/types";
import { isEmpty, only, textOf } from "../api/values";
import { useEditor } from "../forms/editor";
import { type FieldKind, Fields, Form, type InputProps, More } from "../forms/Form";
import { AWAY, HOURS, LIKES, LIMITS, SWITCHES, WISHES } from "../forms/habits";
import { choice, lengths, lines, PlainText, suggesting, zone } from "../forms/inputs";
import { Card } from "../parts/Sections";
import { Loaded } from "../parts/States";
import { MOVES, NOTICES, QUORUMS } from "../request/fields";
import { saveAndTell } from "../settings/own";

const isATrip = (item: Value): item is Keys => typeof item === "object" && item !== null && !Array.isArray(item);

/** `travel` holds a usual time, trips between two locations, or both. The last row is for a further trip. */
function Travel({ value, onChange, own }: InputProps): JSX.Element {
  const items = Array.isArray(value) ? value : [value];
  const usual = items.find((item) => !isATrip(item));
  const trips = items.filter(isATrip);
  const set = (time: Value, rows: Keys[]): void => onChange([time, ...rows].filter((item) => !isEmpty(item)));
  const rows = [...trips, {}];
  return (
    <div class="stack tight">
      <input
        {...own}
        placeholder="Between any two locations, as 15m"
        value={textOf(usual)}
        onInput={(event) => set(event.currentTarget.value, trips)}
      />
      {rows.map((trip: Keys, nth) => (
        <div key={nth} class="joined">
          {Object.entries({ from: "From", to: "To", time: "Time" }).map(([key, words]) => (
            <input
              key={key}
              aria-label={`${words}, trip ${nth + 1}`}
              placeholder={words}
              value={textOf(trip[key])}
              onInput={({ currentTarget }) =>
                set(
                  usual,
                  rows.map((row) => (row === trip ? { ...trip, [key]: currentTarget.value } : row)),
                )
              }
            />
          ))}
        </div>
      ))}
    </div>
  );
}

const BASICS: FieldKind[] = [
  { key: "name", input: PlainText, isShort: true },
  { key: "zone", input: zone(), isShort: true },
  { ...HOURS, label: "Usual hours", hint: "They hold for everyone who has not set their own. Write one range to a line." },
  { ...AWAY, label: "Holidays for everyone" },
];

const FURTHER: Record<string, FieldKind[]> = {
  Planning: [
    {
      key: "from",
      isShort: true,
      input: suggesting("today", "today", "tomorrow", "next Monday"),
      hint: "Keep it at “today”, unless you plan for one event.",
    },
    {
      key: "to",
      isShort: true,
      input: suggesting("+4 weeks", "+2 weeks", "+4 weeks", "+8 weeks", "+13 weeks"),
      hint: "Write “+4 weeks” and the like to have it move on each day.",
    },
    {
      key: "slot",
      isShort: true,
      input: choice(["", "30 min"], ...lengths(5, 10, 15, 20, 60)),
      hint: "Meetings start only at multiples of it.",
    },
    { key: "notice", isShort: true, input: choice(["", "None"], ...NOTICES.slice(1)), hint: "Nothing is added or moved so soon." },
    { key: "quorum", isShort: true, input: choice(["", "Everyone"], ...QUORUMS.slice(1)), hint: "When someone turns out to be away." },
    { key: "moves", isShort: true, input: choice(["", "Moves only if needed"], ...MOVES.slice(1)) },
    { key: "tidy", input: "flag" },
    { key: "travel", input: Travel },
    {
      key: "date_order",
      isShort: true,
      input: choice(["", "Must be written out"], ["day-first", "Mean 3 April"], ["month-first", "Mean 4 March"]),
    },
  ],
  "Usual wishes and limits": [...LIKES, ...WISHES, ...LIMITS, ...SWITCHES],
  Calendars: [
    { key: "read_every", isShort: true, input: choice(["", "5 min"], ...lengths(1, 15, 30, 60)) },
    { key: "follow_edits", input: "flag" },
    {
      key: "allowed_hosts",
      input: lines("calendar.internal:5232"),
      hint: "People’s calendars may be on a private network only if its host is listed here.",
    },
  ],
};

const DEFAULTS: Keys = {
  comfort: true,
  lunch: "30m in 12:00-14:00",
  break_after: "120m",
  max_per_day: "off",
  max_per_week: "off",
  max_run: "off",
  buffer: "off",
};

function SettingsForm({ settings }: { settings: Keys }): JSX.Element {
  const shown = only(DEFAULTS, (key) => !(key in settings));
  const editor = useEditor({ path: "/settings", saved: settings, shown, effectsPath: "/settings/effects" });
  return (
    <Form editor={editor} onSave={saveAndTell(editor)} fields={[...BASICS, ...Object.values(FURTHER).flat()]}>
      <Card title="Organisation">
        <Fields editor={editor} fields={BASICS} />
        <div>
          {Object.entries(FURTHER).map(([title, fields]) => (
            <More key={title} title={title} editor={editor} fields={fields} />
          ))}
        </div>
      </Card>
    </Form>
  );
}

export function Organisation(): JSX.Element {
  return <Loaded from={useResource<Keys>("/settings")}>{(settings) => <SettingsForm settings={settings} />}</Loaded>;
}
