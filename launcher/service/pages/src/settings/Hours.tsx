import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { change } from "../api/changes";
import { isEmpty, textsOf } from "../api/values";
import { useEditor } from "../forms/editor";
import { type FieldKind, Fields, Form } from "../forms/Form";
import { zone } from "../forms/inputs";
import { Button } from "../parts/Button";
import { Icon } from "../parts/Icon";
import { Card } from "../parts/Sections";
import { Notice } from "../parts/States";
import { tell } from "../parts/Toast";
import { dateInWords, minutesIn, weekdayName, zoneInWords } from "../text/clock";
import { filled, isDated, maskOf, MINUTES_A_DAY, type Range, rangesByDay, rangesInWords, rangesOf, rangeText } from "../text/weekly";
import { effectsPathOf, type Own, saveAndTell } from "./own";
import { type Brush, BRUSHES, Painter } from "./Painter";

const ZONE: FieldKind[] = [
  {
    key: "zone",
    input: zone("As in the office or organisation"),
    hint: "It holds for these hours, and for the times that their owner sees.",
  },
];

const LAYERS = ["hours", "prefers", "avoids"] as const;

/** The same as painting, for minutes that no cell begins with, and for single dates. */
function ExactTimes({
  brush,
  onPaint,
  onDate,
}: {
  brush: Brush;
  onPaint: (ranges: Range[]) => void;
  onDate: (text: string) => void;
}): JSX.Element {
  const [days, setDays] = useState([0, 1, 2, 3, 4]);
  const [[from, to], setTimes] = useState(["09:00", "17:00"]);
  const [date, setDate] = useState("");
  const ends = minutesIn(to) + (to > from ? 0 : MINUTES_A_DAY);
  return (
    <details>
      <summary>Type exact times</summary>
      <div class="stack">
        <div class="joined">
          <input type="time" aria-label="From" value={from} onChange={(event) => setTimes([event.currentTarget.value || from, to])} />
          to
          <input type="time" aria-label="To" value={to} onChange={(event) => setTimes([from, event.currentTarget.value || to])} />
        </div>
        <div class="buttons" role="group" aria-label="Days">
          {[0, 1, 2, 3, 4, 5, 6].map((day) => (
            <label key={day} class="flag">
              <input
                type="checkbox"
                checked={days.includes(day)}
                onChange={() => setDays(days.includes(day) ? days.filter((one) => one !== day) : [...days, day])}
              />
              {weekdayName(day)}
            </label>
          ))}
          <Button onClick={() => onPaint(days.map((day) => ({ day, from: minutesIn(from), to: ends })))}>Mark as “{BRUSHES[brush]}”</Button>
        </div>
        <div class="joined wrapping">
          <label class="inline">
            Or on one date <input type="date" value={date} onInput={(event) => setDate(event.currentTarget.value)} />
          </label>
          {date && <Button onClick={() => onDate(`${date} ${from}-${to}`)}>Work these times on that date</Button>}
        </div>
      </div>
    </details>
  );
}

export function Hours({ path, person, habits }: Own): JSX.Element {
  const editor = useEditor({
    path,
    saved: person,
    part: "hours",
    effectsPath: effectsPathOf(person.id),
    shown: { hours: habits.hours, prefers: habits.prefers, avoids: habits.avoids },
  });
  const [brush, setBrush] = useState<Brush>("preferred");
  const [showsTheNight, setShowsTheNight] = useState(false);
  const [wouldBeEmpty, setWouldBeEmpty] = useState(false);
  const texts = (key: string): string[] => textsOf(editor.get(key));
  const [hours = [], prefers = [], avoids = []] = LAYERS.map((key) => maskOf(texts(key)));
  const brushAt = (minute: number): Brush =>
    !hours[minute] ? "closed" : avoids[minute] ? "avoided" : prefers[minute] ? "preferred" : "open";
  const paint = (ranges: Range[]): void => {
    const isIn = { hours: brush !== "closed", prefers: brush === "preferred", avoids: brush === "avoided" };
    const painted = (key: (typeof LAYERS)[number]): string[] => [
      ...rangesOf(filled(maskOf(texts(key)), ranges, isIn[key])).map(rangeText),
      ...texts(key).filter(isDated),
    ];
    const layers = Object.fromEntries(LAYERS.map((key) => [key, painted(key)]));
    // No hours at all would mean the organisation's.
    const leavesNone = layers.hours?.length === 0;
    setWouldBeEmpty(leavesNone);
    if (!leavesNone) editor.set(layers);
  };
  const restore = (): Promise<unknown> =>
    change("PATCH", path, { body: Object.fromEntries(LAYERS.map((key) => [key, person[key] ?? null])) });
  const edges = rangesByDay(maskOf(habits.hours))
    .concat(rangesByDay(hours))
    .flatMap(({ from, to }) => [from, to]);
  const [first, last] = showsTheNight
    ? [0, MINUTES_A_DAY]
    : [Math.floor(Math.min(7 * 60, ...edges) / 60) * 60, Math.ceil(Math.max(19 * 60, ...edges) / 60) * 60];
  const inWords = (kind: Brush): string =>
    rangesInWords(rangesOf(hours.map((isOpen, minute) => (kind === "open" ? isOpen : brushAt(minute) === kind))));
  return (
    <Form editor={editor} onSave={saveAndTell(editor)} fields={ZONE}>
      <Card title="When meetings suit" beside={<span class="hint">{zoneInWords(habits.zone)} time</span>}>
        <fieldset class="brushes">
          <legend class="unseen">Paint as</legend>
          {(Object.keys(BRUSHES) as Brush[]).map((one) => (
            <label key={one}>
              <input type="radio" name="brush" checked={one === brush} onChange={() => setBrush(one)} />
              <i class={`paint ${one}`} />
              {BRUSHES[one]}
            </label>
          ))}
        </fieldset>
        <p id="how-to-paint" class="hint">
          <span class="with-a-mouse">
            Choose a colour and drag over the week. With a keyboard, move with the arrow keys and paint with Space or Shift.
          </span>
          <span class="with-a-finger">Choose a colour. Then tap where to begin, and tap where to end.</span>
        </p>
        <Painter brush={brush} first={first} last={last} brushAt={brushAt} onPaint={paint} />
        {wouldBeEmpty && <Notice tone="bad">Keep some hours. To be away for a while, add days off.</Notice>}
        <dl class="summary" aria-live="polite">
          {(["open", "preferred", "avoided"] as const).map((kind) => {
            const words = inWords(kind);
            return (
              words && (
                <div key={kind}>
                  <dt>{BRUSHES[kind]}</dt>
                  <dd>{words}</dd>
                </div>
              )
            );
          })}
        </dl>
        <div class="buttons">
          {texts("hours")
            .filter(isDated)
            .map((text) => (
              <span key={text} class="chip">
                {dateInWords(text.slice(0, 10))} {text.slice(11)}
                <button
                  type="button"
                  aria-label={`Remove ${text}`}
                  onClick={() => editor.set({ hours: texts("hours").filter((one) => one !== text) })}
                >
                  <Icon name="close" />
                </button>
              </span>
            ))}
          {last - first < MINUTES_A_DAY && (
            <Button look="quiet" onClick={() => setShowsTheNight(true)}>
              Show all 24 hours
            </Button>
          )}
          {LAYERS.some((key) => !isEmpty(person[key])) && !editor.isEdited && (
            <Button
              look="quiet"
              action={editor.action}
              onClick={() => editor.save(() => tell("The usual hours hold again.", restore), { hours: null, prefers: null, avoids: null })}
            >
              Go back to the usual hours
            </Button>
          )}
        </div>
        <ExactTimes brush={brush} onPaint={paint} onDate={(text) => editor.set({ hours: [...new Set([...texts("hours"), text])] })} />
        <Fields editor={editor} fields={ZONE} />
      </Card>
    </Form>
  );
}
