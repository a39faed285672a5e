import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { change, useAction } from "../api/changes";
import { request } from "../api/client";
import { useResource } from "../api/resources";
import { useTrial } from "../api/trials";
import type { Effect, Habits, List, Person } from "../api/types";
import { textOf, textsOf } from "../api/values";
import { Effects } from "../forms/Effects";
import { Labelled } from "../forms/Form";
import { Day } from "../forms/inputs";
import { Button, onSubmit } from "../parts/Button";
import { Card } from "../parts/Sections";
import { Notice, Problem } from "../parts/States";
import { tell } from "../parts/Toast";
import { forPerson, type Session, useSession } from "../session";
import { datesInWords } from "../text/clock";
import { effectsPathOf, type Own } from "./own";

/** `days` is "2027-03-22 to 2027-03-26". */
const daysInWords = (days: string): string => datesInWords(days.slice(0, 10), days.slice(-10));

const addDaysOff = (session: Session, away: string): Promise<unknown> => change("POST", forPerson(session, "/me/away"), { body: { away } });

/** Undoes an addition. It removes that one entry of `away`, so days that were added beside it since then stay. */
async function takeBack(session: Session, days: string): Promise<void> {
  const { data, etag } = await request<Person>("GET", forPerson(session, "/me"));
  await change("PATCH", forPerson(session, "/me"), { body: { away: textsOf(data.away).filter((one) => one !== days) }, etag });
}

/** Removes a stretch as the page lists it, which may join several entries of `away`. */
async function removeDaysOff(session: Session, days: string): Promise<void> {
  const { etag } = await request("GET", forPerson(session, "/me"));
  const { data } = await request<Habits>("GET", forPerson(session, "/me/habits"));
  await change("PATCH", forPerson(session, "/me"), { body: { away: data.away.filter((one) => one !== days) }, etag });
}

export function AddDaysOff({ from = "", onAdded }: { from?: string; onAdded?: () => void }): JSX.Element {
  const session = useSession();
  const [first, setFirst] = useState(from);
  const [last, setLast] = useState("");
  const action = useAction();
  const days = `${first} to ${last || first}`;
  const away = useResource<Habits>(forPerson(session, "/me/habits")).data?.away;
  const isToBeTried = away !== undefined && first >= session.clock.today() && (last || first) >= first && !away.includes(days);
  const effects = useTrial<List<Effect>>(isToBeTried ? effectsPathOf(session.person) : undefined, {
    away: [...(away ?? []), days],
  });
  const add = async (): Promise<void> => {
    await addDaysOff(session, days);
    tell(`Off on ${daysInWords(days)}.`, away?.includes(days) ? undefined : () => takeBack(session, days));
    onAdded?.();
  };
  return (
    <form class="stack" onSubmit={onSubmit(() => action.run(add))}>
      <div class="fields pair">
        <Labelled label="First day" input={Day} isNeeded isShort value={first} onChange={(value) => setFirst(textOf(value))} />
        <Labelled
          label="Last day"
          hint="Empty for one day."
          input={Day}
          isShort
          value={last}
          onChange={(value) => setLast(textOf(value))}
        />
      </div>
      {effects.data?.items.length && !effects.isBusy ? (
        <Notice tone="warning">
          <Effects effects={effects.data.items} />
        </Notice>
      ) : (
        <p class="hint">Meetings on these days go ahead if enough others can come, and otherwise move.</p>
      )}
      <Problem failure={action.failure} />
      <div>
        <Button look="primary" action={action}>
          Add days off
        </Button>
      </div>
    </form>
  );
}

export function DaysOff({ habits }: Own): JSX.Element {
  const session = useSession();
  const action = useAction();
  const isToCome = (days: string): boolean => days.slice(-10) >= session.clock.today();
  const own = habits.away.filter(isToCome);
  const holidays = habits.days_off.filter(
    (days) => isToCome(days) && !habits.away.some((one) => one.slice(0, 10) <= days.slice(0, 10) && days.slice(-10) <= one.slice(-10)),
  );
  const remove = async (days: string): Promise<void> => {
    await removeDaysOff(session, days);
    tell(`No longer off on ${daysInWords(days)}.`, () => addDaysOff(session, days));
  };
  return (
    <div class="columns">
      <Card title="Take days off">
        <AddDaysOff />
      </Card>
      <Card title="Days off to come">
        {own.length === 0 && <p class="hint">There are none.</p>}
        <ul class="lines">
          {own.map((days) => (
            <li key={days} class="bar">
              <span>{daysInWords(days)}</span>
              <Button look="quiet" label={`Remove ${daysInWords(days)}`} action={action} onClick={() => action.run(() => remove(days))}>
                Remove
              </Button>
            </li>
          ))}
        </ul>
        <Problem failure={action.failure} />
        {holidays.length > 0 && <p class="hint">With the holidays: {holidays.map(daysInWords).join("; ")}.</p>}
      </Card>
    </div>
  );
}
