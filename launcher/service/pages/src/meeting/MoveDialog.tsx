import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { useAction } from "../api/changes";
import { withQuery } from "../api/client";
import { useTrial } from "../api/trials";
import type { Meeting, Occurrence, Preview } from "../api/types";
import { textOf } from "../api/values";
import { Labelled } from "../forms/Form";
import { PlainText } from "../forms/inputs";
import { Button, onSubmit } from "../parts/Button";
import { Dialog } from "../parts/Dialog";
import { Loading, Notice, Problem } from "../parts/States";
import { useSession } from "../session";
import { useRemembered } from "../storage";
import { zoneInWords } from "../text/clock";
import { keysToPin, meetingPath, move } from "./actions";
import { isFixed } from "./pins";
import { answererAt, mayMove } from "./rights";
import { TimeCheck, TimeInput } from "./TimeCheck";
import { TimeOption } from "./TimeChoice";

interface Props {
  meeting: Meeting;
  occurrence: Occurrence;
  /** Where it was dragged to. */
  to?: string;
  onClose: () => void;
}

export function MoveDialog({ meeting, occurrence, to: dragged, onClose }: Props): JSX.Element {
  const session = useSession();
  const [to, setTime] = useState<string | undefined>(dragged ?? occurrence.begins);
  const [message = "", setMessage] = useRemembered<string>(`message ${session.me.id} ${meeting.id}`);
  const [lacksATime, setLacksATime] = useState(false);
  const action = useAction();
  const setTo = (time?: string): void => {
    setTime(time);
    action.dismiss();
  };
  const asker = answererAt(session, occurrence);
  const movesIt = mayMove(session, meeting, occurrence);
  const preview = useTrial<Preview>(
    withQuery(`${meetingPath(meeting.id)}/preview`, { count: 5, occurrence: occurrence.date }),
    isFixed(meeting, occurrence) ? keysToPin(occurrence, null) : {},
  );
  const times = preview.data?.items.filter(({ begins, moves }) => begins !== occurrence.begins && moves.length === 0).slice(0, 4) ?? [];
  const wanted = to === occurrence.begins ? undefined : to;
  const submit = (): void => {
    setLacksATime(movesIt && !wanted);
    if (wanted || !movesIt)
      action.run(() =>
        move(session, meeting, occurrence, wanted, message || undefined)
          .then(() => setMessage())
          .then(onClose),
      );
  };
  return (
    <Dialog title={`${movesIt ? "Move" : "Ask to move"} “${meeting.title}”`} onClose={onClose}>
      <form class="stack" onSubmit={onSubmit(submit)}>
        <p>
          It is on {session.clock.span(occurrence)}, {zoneInWords(session.clock.zone)} time.{" "}
          {occurrence.date && "Only this date would move. "}
          {!movesIt && `${asker === session.me.name ? "" : `You ask for ${asker}. `}${meeting.owner ?? "The organiser"} decides.`}
        </p>
        <fieldset class="options">
          <legend>Good times</legend>
          {preview.isBusy && <Loading />}
          {!preview.isBusy && times.length === 0 && (
            <p class="hint">{preview.failure ? "They could not be loaded." : "No other time is free for everyone."}</p>
          )}
          {times.map((time) => (
            <TimeOption key={time.begins} time={time} isChosen={time.begins === to} onChoose={() => setTo(time.begins)} />
          ))}
        </fieldset>
        <fieldset class="stack tight">
          <legend>Or any other</legend>
          <TimeInput value={to} onChange={setTo} />
          {!action.failure && !times.some(({ begins }) => begins === to) && <TimeCheck meeting={meeting} at={wanted} />}
        </fieldset>
        {!movesIt && <Labelled label="Message" input={PlainText} value={message} onChange={(value) => setMessage(textOf(value))} />}
        {lacksATime && !wanted && <Notice tone="bad">Choose a new time first.</Notice>}
        <Problem failure={action.failure} />
        <div class="buttons">
          <Button look="primary" action={action}>
            {movesIt ? "Move it" : "Ask"}
          </Button>
          <Button onClick={onClose}>Leave it</Button>
        </div>
      </form>
    </Dialog>
  );
}
