import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { change, useAction } from "../api/changes";
import { Button, onSubmit } from "../parts/Button";
import { AskFirst } from "../parts/Dialog";
import { Card } from "../parts/Sections";
import { Problem } from "../parts/States";
import { tell } from "../parts/Toast";
import { meetingPath } from "./actions";
import { TimeInput } from "./TimeCheck";

/** What an administrator may do to a meeting that they may not see. */
export function PrivateMeeting({ id }: { id: string }): JSX.Element {
  const [time, setTime] = useState<string>();
  const action = useAction();
  const pin = (pinned: string | null): void =>
    action.run(() => change("PATCH", meetingPath(id), { body: { pinned } }).then(() => tell("Done.")));
  return (
    <Card title="If this is a private meeting">
      <p>As an administrator, you can change when it is, or cancel it, without seeing it.</p>
      <form class="stack" onSubmit={onSubmit(() => time && pin(time))}>
        <TimeInput value={time} onChange={setTime} />
        <Problem failure={action.failure} />
        <div class="buttons">
          {time && <Button action={action}>Fix it to this time</Button>}
          <Button action={action} onClick={() => pin(null)}>
            Leave its time to almanac
          </Button>
          <AskFirst
            text="Cancel meeting"
            question="Cancel this private meeting?"
            yes="Cancel it"
            work={() => change("DELETE", meetingPath(id)).then(() => tell("It is cancelled."))}
          >
            <p>It leaves its people’s calendars. This cannot be undone.</p>
          </AskFirst>
        </div>
      </form>
    </Card>
  );
}
