import type { JSX } from "preact";
import { useAction } from "../api/changes";
import type { Meeting, Occurrence } from "../api/types";
import { hereWith } from "../navigation";
import { Button } from "../parts/Button";
import { Card } from "../parts/Sections";
import { Problem } from "../parts/States";
import { tell } from "../parts/Toast";
import { useSession } from "../session";
import { dateInWords, isDate } from "../text/clock";
import { listed } from "../text/words";
import { patchMeeting } from "./actions";
import { exceptionsOf, lostDatesOf } from "./pins";
import { mayEdit } from "./rights";

const dayInWords = (date: string): string => (isDate(date) ? dateInWords(date) : date);

/** The dates of a series that are planned, and those on which it does not take place. */
export function Dates({ meeting, shown }: { meeting: Meeting; shown?: Occurrence }): JSX.Element {
  const session = useSession();
  const { clock } = session;
  const action = useAction();
  const skipped = Object.entries(exceptionsOf(meeting)).flatMap(([date, what]) => (what === "skip" ? [date] : []));
  const restore = (date: string): void =>
    action.run(() => patchMeeting(meeting, { except: { [date]: null } }).then(() => tell(`${dayInWords(date)} is restored.`)));
  const rows: [date: string, row: JSX.Element][] = [
    ...meeting.occurrences
      .filter((one) => one.ends > clock.now() || one === shown)
      .map((one): [string, JSX.Element] => [
        one.begins,
        <>
          <a href={hereWith({ at: one.begins })} aria-current={one === shown ? "true" : undefined}>
            {clock.span(one)}
          </a>{" "}
          <span class="hint">{one.absent && `without ${listed(one.absent, 3)}`}</span>
        </>,
      ]),
    ...skipped.map((date): [string, JSX.Element] => [
      date,
      <>
        <s>{dayInWords(date)}</s> <span class="hint">skipped</span>{" "}
        {mayEdit(session, meeting) && (
          <Button look="quiet" label={`Restore ${dayInWords(date)}`} action={action} onClick={() => restore(date)}>
            Restore
          </Button>
        )}
      </>,
    ]),
    ...lostDatesOf(meeting, clock.today()).map(({ date }): [string, JSX.Element] => [
      date,
      <>
        <s>{dayInWords(date)}</s> <span class="hint">no time found</span>
      </>,
    ]),
  ];
  const current = rows.filter(([date]) => date >= clock.today() || date.length > 10).sort(([a], [b]) => a.localeCompare(b));
  return (
    <Card title="Dates">
      {current.length === 0 && <p class="hint">None is planned yet.</p>}
      <ul class="lines">
        {current.map(([date, row]) => (
          <li key={date}>{row}</li>
        ))}
      </ul>
      <Problem failure={action.failure} />
    </Card>
  );
}
