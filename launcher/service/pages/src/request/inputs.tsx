import { createContext, type JSX } from "preact";
import { useContext, useEffect, useRef, useState } from "preact/hooks";
import { useResource } from "../api/resources";
import type { Keys } from "../api/types";
import { isEmpty, textOf, textsOf } from "../api/values";
import type { Editor } from "../forms/editor";
import type { Input, InputProps } from "../forms/Form";
import { choiceOrTyped, type Choices, PlainText, Select } from "../forms/inputs";
import { PeopleAndGroups } from "../forms/names";
import { TimeInput } from "../meeting/TimeCheck";
import { Button } from "../parts/Button";
import { useSession } from "../session";
import { addDays, Clock, isKnownZone, isTime, mondayOf, weekdayName, zoneInWords } from "../text/clock";
import { WEEKDAYS } from "../text/weekly";

// The inputs that only a meeting has.

/** The zone in which a meeting's dates and hours are typed. */
export const TypedZone = createContext("UTC");

function useTypedClock(): Clock | undefined {
  const zone = useContext(TypedZone);
  return isKnownZone(zone) ? new Clock(zone) : undefined;
}

/** It sets both `earliest` and `latest`. */
export function Period({ editor }: { editor: Editor }): JSX.Element {
  const { clock } = useSession();
  const today = (useTypedClock() ?? clock).dateOf(clock.now());
  const [tomorrow, sunday] = [addDays(today, 1), addDays(mondayOf(today), 6)];
  const periods: [words: string, earliest: string, latest: string][] = [
    ["Any day", "", ""],
    ["Today", "", today],
    ["Tomorrow", tomorrow, tomorrow],
    ["This week", "", sunday],
    ["Next week", addDays(sunday, 1), addDays(sunday, 7)],
  ];
  // A series begins in its period, and goes on beyond it.
  const repeats = !isEmpty(editor.get("repeat"));
  const [earliestNow, latestNow, pinned] = ["earliest", "latest", "pinned"].map((key) => textOf(editor.get(key)));
  const whole = periods.find(([, earliest, latest]) => earliest === earliestNow && latest === latestNow);
  const repeatedBefore = useRef(repeats);
  useEffect(() => {
    if (repeats && !repeatedBefore.current && whole) editor.set({ latest: null });
    repeatedBefore.current = repeats;
  }, [repeats]);
  const chosen = whole ?? periods.find(([, earliest]) => repeats && earliest === earliestNow);
  const choose: InputProps["onChange"] = (words) => {
    const [, earliest = "", latest = ""] = periods.find((one) => one[0] === words) ?? [];
    const day = pinned?.slice(0, 10) ?? "";
    const keepsItsTime = earliest + latest !== "" && earliest <= day && (repeats || day <= latest);
    editor.set({ earliest, ...(!repeats && { latest }), ...(!keepsItsTime && { pinned: null }) });
  };
  const shown = pinned && chosen === periods[0] ? "At the chosen time" : (chosen?.[0] ?? "Within the dates below");
  return (
    <div class="field short">
      <label for="period">When</label>
      <Select own={{ id: "period" }} value={shown} onChange={choose} choices={periods.map(([words]) => [words, words])} />
    </div>
  );
}

export function FixedTime({ value, onChange, own }: InputProps): JSX.Element {
  const clock = useTypedClock();
  const typed = textOf(value);
  const time = /^\d{4}-\d\d-\d\d \d\d:\d\d$/.test(typed) ? clock?.timeAt(typed) : isTime(typed) ? typed : undefined;
  if (!clock || (typed && !time)) return <PlainText value={value} onChange={onChange} own={own} />;
  return (
    <div class="joined wrapping">
      <TimeInput id={own.id} clock={clock} value={time} onChange={onChange} />
      <span class="hint">{zoneInWords(clock.zone)} time</span>
      {time && (
        <Button look="quiet" onClick={() => onChange(null)}>
          Clear
        </Button>
      )}
    </div>
  );
}

const ON_DAYS = "On certain days";

const Rhythm = choiceOrTyped(
  [
    ["", "Does not repeat"],
    ["daily", "Every working day"],
    [ON_DAYS, ON_DAYS],
    ["weekly", "Every week"],
    ["every 2 weeks", "Every 2 weeks"],
    ["monthly", "Every month"],
    ["quarterly", "Every quarter"],
  ],
  "In another way…",
  "every 3 weeks, or last Friday",
);

export function Repeat({ value, onChange, own }: InputProps): JSX.Element {
  const days = textOf(value).split(", ");
  const isOnDays = days.length > 1 && days.every((day) => WEEKDAYS.includes(day));
  const [isChoosingDays, setChoosingDays] = useState(isOnDays);
  const choose: InputProps["onChange"] = (next) => {
    setChoosingDays(next === ON_DAYS);
    onChange(next === ON_DAYS ? "Tue, Thu" : next);
  };
  const toggle = (day: string): void => onChange(WEEKDAYS.filter((one) => days.includes(one) !== (one === day)).join(", "));
  const showsDays = isChoosingDays && days.every((day) => WEEKDAYS.includes(day));
  return (
    <>
      <Rhythm own={own} value={showsDays ? ON_DAYS : value} onChange={choose} />
      {showsDays && (
        <div class="buttons" role="group" aria-label="Days">
          {WEEKDAYS.map((day, nth) => (
            <label key={day} class="flag">
              <input type="checkbox" checked={days.includes(day)} onChange={() => toggle(day)} />
              {weekdayName(nth)}
            </label>
          ))}
        </div>
      )}
    </>
  );
}

/** Its empty choice says what the organisation's setting of that key is. */
export const usualOr =
  (key: string, unset: string, choices: Choices): Input =>
  (props) => {
    const usual = textOf(useResource<Keys>("/settings").data?.[key]) || unset;
    return (
      <Select
        {...props}
        choices={[["", `As usual (${choices.find(([value]) => value === usual)?.[1].toLowerCase() ?? usual})`], ...choices]}
      />
    );
  };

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
    onChange(
      rows
        .map((row, other) => (other === nth ? { ...row, ...part } : row))
        .flatMap(({ seats, names }) => (names.length > 0 ? [`${seats} of ${names.join(", ")}`] : [])),
    );
  };
  return (
    <div class="stack tight">
      {rows.map(({ seats, names }, nth) => {
        const id = nth === 0 ? own.id : `${own.id}-${nth}`;
        return (
          <div key={nth} class="joined pool">
            <input
              type="number"
              min={1}
              aria-label={`How many of pool ${nth + 1}`}
              value={seats}
              onInput={(event) => set(nth, { seats: event.currentTarget.value })}
            />
            {nth === 0 ? (
              "of"
            ) : (
              <label for={id}>
                of<span class="unseen"> pool {nth + 1}</span>
              </label>
            )}
            <PeopleAndGroups own={{ ...own, id }} value={names} onChange={(next) => set(nth, { names: textsOf(next) })} />
          </div>
        );
      })}
    </div>
  );
}
