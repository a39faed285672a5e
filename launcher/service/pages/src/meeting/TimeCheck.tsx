import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { useTrial } from "../api/trials";
import type { Meeting, Why } from "../api/types";
import { Notice, Problem } from "../parts/States";
import { useWording } from "../parts/wording";
import { useSession } from "../session";
import type { Clock } from "../text/clock";
import { sentence } from "../text/words";
import { boundsToLift, whyPath } from "./actions";

interface TimeProps {
  id?: string;
  /** By default the reader's. */
  clock?: Clock;
  value?: string;
  /** Undefined while the date or the time is missing. */
  onChange: (time?: string) => void;
}

export function TimeInput({ id, value, onChange, ...given }: TimeProps): JSX.Element {
  const session = useSession();
  const clock = given.clock ?? session.clock;
  const [unfinished, setUnfinished] = useState(["", ""]);
  const [date = "", time = ""] = value ? clock.wallClockOf(value).split("T") : unfinished;
  const set = (...parts: [date: string, time: string]): void => {
    const whole = parts.every(Boolean) && parts[0] >= "2000" ? clock.timeAt(parts.join("T")) : undefined;
    setUnfinished(whole ? ["", ""] : parts);
    onChange(whole);
  };
  return (
    <div class="joined">
      <input
        id={id}
        type="date"
        aria-label={id ? undefined : "Date"}
        required={time !== ""}
        value={date}
        onInput={(event) => set(event.currentTarget.value, time)}
      />
      <input
        type="time"
        aria-label="Time"
        required={date !== ""}
        step={session.service.step % 5 === 0 ? 300 : 60}
        value={time}
        onInput={(event) => set(date, event.currentTarget.value)}
      />
    </div>
  );
}

/** What stands in the way of a time. */
export function TimeCheck({ meeting, at }: { meeting: Meeting; at?: string }): JSX.Element | null {
  const session = useSession();
  const plain = useWording();
  const { data, failure, isBusy } = useTrial<Why>(at && whyPath(meeting, at), undefined, JSON.stringify(meeting.occurrences));
  if (isBusy)
    return (
      <p class="hint" role="status">
        Checking…
      </p>
    );
  if (!data) return <Problem failure={failure} />;
  if (data.free) return <Notice tone="good">Nothing is in the way.</Notice>;
  return (
    <Notice tone="warning">
      {data.reasons.map((reason) => (
        <p key={reason}>{sentence(plain(reason))}</p>
      ))}
      {data.reasons.some((reason) => /^(".*"|another meeting) has /.test(reason)) && (
        <p>For it to go there, the other meeting would have to make way.</p>
      )}
      {Object.keys(boundsToLift(session, meeting, data)).length > 0 && (
        <p>Moving it there lifts the dates, hours or notice that it was asked for with.</p>
      )}
    </Notice>
  );
}
