import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { textOf, textsOf } from "../api/values";
import type { Editor } from "../forms/editor";
import type { InputProps } from "../forms/Form";
import { PlainText, Select } from "../forms/inputs";
import { PeopleAndGroups } from "../forms/names";
import { TimeInput } from "../meeting/TimeCheck";
import { Button } from "../parts/Button";
import { useSession } from "../session";
import { addDays, mondayOf } from "../text/clock";

// The inputs that only a meeting has.

/** It sets both `earliest` and `latest`. */
export function Period({ editor }: { editor: Editor }): JSX.Element {
  const today = useSession().clock.today();
  const [tomorrow, sunday] = [addDays(today, 1), addDays(mondayOf(today), 6)];
  const periods: [words: string, earliest: string, latest: string][] = [
    ["Any day", "", ""],
    ["Today", "", today],
    ["Tomorrow", tomorrow, tomorrow],
    ["This week", "", sunday],
    ["Next week", addDays(sunday, 1), addDays(sunday, 7)],
  ];
  const chosen = periods.find(([, earliest, latest]) => earliest === textOf(editor.get("earliest")) && latest === textOf(editor.get("latest")));
  const choose: InputProps["onChange"] = (words) => {
    const [, earliest, latest] = periods.find((one) => one[0] === words) ?? [];
    editor.set({ earliest, latest, pinned: null });
  };
  const shown = editor.get("pinned") ? "At the fixed time" : (chosen?.[0] ?? "Within the dates below");
  return (
    <div class="field short">
      <label for="period">When</label>
      <Select own={{ id: "period" }} value={shown} onChange={choose} choices={periods.map(([words]) => [words, words])} />
    </div>
  );
}

export function FixedTime({ value, onChange, own }: InputProps): JSX.Element {
  const time = textOf(value);
  if (time !== "" && !/^\d{4}-\d\d-\d\dT[\d:]{8}Z$/.test(time)) return <PlainText value={value} onChange={onChange} own={own} />;
  return (
    <div class="joined wrapping">
      <TimeInput id={own.id} value={time || undefined} onChange={onChange} />
      {time && <Button look="quiet" onClick={() => onChange(null)}>Clear</Button>}
    </div>
  );
}

/** Each pool is a text such as "2 of Ana, Raj, Mei". The last row is for a further one. */
export function Pools({ value, onChange, own }: InputProps): JSX.Element {
  const [seatsOfTheNext, setSeatsOfTheNext] = useState("1");
  const pools = textsOf(value).map((pool) => {
    const [, seats = "1", names = pool] = /^(\d*) of (.*)$/s.exec(pool) ?? [];
    return { seats, names: names.split(names.includes("\n") ? "\n" : ", ") };
  });
  const rows = [...pools, { seats: seatsOfTheNext, names: [] }];
  const set = (nth: number, part: Partial<(typeof rows)[number]>): void => {
    if (nth === pools.length) setSeatsOfTheNext(part.seats ?? "1");
    onChange(rows.map((row, other) => (other === nth ? { ...row, ...part } : row)).flatMap(({ seats, names }) => (names.length > 0 ? [`${seats} of ${names.join(", ")}`] : [])));
  };
  return (
    <div class="stack tight">
      {rows.map(({ seats, names }, nth) => {
        const id = nth === 0 ? own.id : `${own.id}-${nth}`;
        return (
          <div key={nth} class="joined pool">
            <input type="number" min={1} aria-label={`How many of pool ${nth + 1}`} value={seats} onInput={(event) => set(nth, { seats: event.currentTarget.value })} />
            {nth === 0 ? "of" : <label for={id}>of<span class="unseen"> pool {nth + 1}</span></label>}
            <PeopleAndGroups own={{ ...own, id }} value={names} onChange={(next) => set(nth, { names: textsOf(next) })} />
          </div>
        );
      })}
    </div>
  );
}
