import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { useAction } from "../api/changes";
import type { Meeting } from "../api/types";
import { Button, onSubmit } from "../parts/Button";
import { Dialog } from "../parts/Dialog";
import { Card } from "../parts/Sections";
import { Problem } from "../parts/States";
import { tell } from "../parts/Toast";
import { useWording } from "../parts/wording";
import { useSession } from "../session";
import { dateInWords } from "../text/clock";
import { sentence } from "../text/words";
import { patchMeeting } from "./actions";
import { exceptionsOf, lostDatesOf } from "./pins";
import { mayEdit } from "./rights";
import { TimeCheck, TimeInput } from "./TimeCheck";

function ChooseTime({ meeting, date, onClose }: { meeting: Meeting; date: string; onClose: () => void }): JSX.Element {
  const [time, setTime] = useState<string>();
  const action = useAction();
  return (
    <Dialog title={`A time in place of ${dateInWords(date)}`} onClose={onClose}>
      <form
        class="stack"
        onSubmit={onSubmit(() => time && action.run(() => patchMeeting(meeting, { except: { [date]: time } }).then(onClose)))}
      >
        <TimeInput value={time} onChange={setTime} />
        <TimeCheck meeting={meeting} at={time} />
        <Problem failure={action.failure} />
        <div class="buttons">
          {time && (
            <Button look="primary" action={action}>
              Put it there
            </Button>
          )}
          <Button onClick={onClose}>Leave it</Button>
        </div>
      </form>
    </Dialog>
  );
}

/** What "No time found" is for a single meeting, for the single dates of a series. */
export function LostDates({ meeting }: { meeting: Meeting }): JSX.Element | null {
  const session = useSession();
  const plain = useWording();
  const action = useAction();
  const [choosing, setChoosing] = useState<string>();
  const lost = lostDatesOf(meeting, session.clock.today());
  const set = (date: string, what: "skip" | null): void =>
    action.run(async () => {
      await patchMeeting(meeting, { except: { [date]: what } });
      tell(`${dateInWords(date)} is ${what ? "skipped" : "left to almanac"}.`, () =>
        patchMeeting(meeting, { except: { [date]: exceptionsOf(meeting)[date] ?? null } }),
      );
    });
  if (lost.length === 0) return null;
  return (
    <Card title={lost.length > 1 ? "Some dates have no time" : "One date has no time"} tone="warning">
      {lost.map(({ date, reason }) => (
        <div key={date} class="stack tight" role="group" aria-label={dateInWords(date)}>
          <p>
            <strong>{dateInWords(date)}.</strong> {sentence(plain(reason))}
          </p>
          {mayEdit(session, meeting) && (
            <div class="buttons">
              {date in exceptionsOf(meeting) && (
                <Button action={action} onClick={() => set(date, null)}>
                  Let almanac choose its time
                </Button>
              )}
              <Button onClick={() => setChoosing(date)}>Choose a time</Button>
              <Button action={action} onClick={() => set(date, "skip")}>
                Do without it
              </Button>
            </div>
          )}
        </div>
      ))}
      <Problem failure={action.failure} />
      {choosing && <ChooseTime meeting={meeting} date={choosing} onClose={() => setChoosing(undefined)} />}
    </Card>
  );
}
