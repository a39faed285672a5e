import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { change, useAction } from "../api/changes";
import type { Meeting, Occurrence } from "../api/types";
import { go, hereWith, pageAddress } from "../navigation";
import { Button } from "../parts/Button";
import { AskFirst } from "../parts/Dialog";
import { Notice, Problem } from "../parts/States";
import { tell } from "../parts/Toast";
import { useSession } from "../session";
import { listed } from "../text/words";
import { decline, meetingPath, skip, takeBackDeclines } from "./actions";
import { MoveDialog } from "./MoveDialog";
import { isFixed } from "./pins";
import { answererAt, answeringFor, mayEdit, mayMove } from "./rights";

function Decline({ meeting, occurrence, person }: { meeting: Meeting; occurrence: Occurrence; person: string }): JSX.Element {
  const { clock, me, principals } = useSession();
  const [isForGood, setForGood] = useState(false);
  const isOptional = meeting.optional?.includes(person) ?? false;
  const text = person !== me.name ? `Decline for ${person}` : principals.length > 1 ? "Decline for myself" : "Decline";
  const otherwise = isFixed(meeting, occurrence)
    ? `has no time until ${meeting.owner ?? "its organiser"} chooses another`
    : "looks for another time";
  return (
    <AskFirst text={text} question={`${text}?`} yes="Decline" work={() => decline(meeting, person, isForGood ? undefined : occurrence)}>
      <p>
        This says no to {clock.span(occurrence)}.{" "}
        {isOptional ? "The meeting goes ahead." : `The meeting goes ahead if enough people can still come, and otherwise ${otherwise}.`}
      </p>
      {isOptional && occurrence.date && (
        <label class="flag">
          <input type="checkbox" checked={isForGood} onChange={(event) => setForGood(event.currentTarget.checked)} />
          Decline all later dates too
        </label>
      )}
    </AskFirst>
  );
}

/** What the reader can do to a meeting that is still to come. `occurrence` is the one that the page shows. */
export function Answers({ meeting, occurrence }: { meeting: Meeting; occurrence?: Occurrence }): JSX.Element {
  const session = useSession();
  const [moving, setMoving] = useState<Occurrence>();
  const action = useAction();
  const isEditor = mayEdit(session, meeting);
  const coming = occurrence && occurrence.begins > session.clock.now() ? occurrence : undefined;
  const cancel = (): Promise<void> => change("DELETE", meetingPath(meeting.id)).then(() => tell("It is cancelled."));
  return (
    <>
      <div class="buttons">
        {coming && (isEditor || answererAt(session, coming)) && (
          <Button onClick={() => setMoving(coming)}>{mayMove(session, meeting, coming) ? "Move" : "Ask to move"}</Button>
        )}
        {coming &&
          answeringFor(session, coming.attendees).map((person) => (
            <Decline key={person} meeting={meeting} occurrence={coming} person={person} />
          ))}
        {coming?.date && isEditor && (
          <Button action={action} onClick={() => action.run(() => skip(session, meeting, coming))}>
            Skip this date
          </Button>
        )}
        {isEditor && (
          <a class="button" href={pageAddress(`/meeting/${encodeURIComponent(meeting.id)}/edit`)}>
            Edit
          </a>
        )}
        {isEditor && (
          <AskFirst
            text={meeting.repeat ? "Cancel series" : "Cancel meeting"}
            question={`Cancel “${meeting.title}”?`}
            yes="Cancel it"
            work={cancel}
          >
            <p>{meeting.repeat ? "All its dates to come leave" : "It leaves"} everyone’s calendar. This cannot be undone.</p>
          </AskFirst>
        )}
      </div>
      <Problem failure={action.failure} />
      {moving && <MoveDialog meeting={meeting} occurrence={moving} onClose={() => setMoving(undefined)} />}
    </>
  );
}

export function OwnDeclines({ meeting }: { meeting: Meeting }): JSX.Element {
  const session = useSession();
  const action = useAction();
  const declines = meeting.declined ?? [];
  return (
    <>
      {answeringFor(
        session,
        declines.map(({ person }) => person),
      ).map((name) => (
        <Notice key={name} tone="warning">
          <p>
            {name === session.me.name ? "You have" : `${name} has`} declined{" "}
            {listed(
              declines.filter(({ person }) => person === name).map(({ begins }) => (begins ? session.clock.moment(begins) : "all dates")),
            )}
            .
          </p>
          <Button action={action} onClick={() => action.run(() => takeBackDeclines(meeting, name).then(() => tell("Taken back.")))}>
            Take that back
          </Button>
        </Notice>
      ))}
      <Problem failure={action.failure} />
    </>
  );
}

export function MoveRequests({ meeting }: { meeting: Meeting }): JSX.Element {
  const session = useSession();
  const { clock } = session;
  const action = useAction();
  const [opened, setOpened] = useState<{ occurrence: Occurrence; to?: string }>();
  const open = (occurrence: Occurrence, to?: string): void => {
    go(hereWith({ at: occurrence.begins }), { replaces: true });
    setOpened({ occurrence, to });
  };
  const refuse = (): Promise<void> => change("DELETE", `${meetingPath(meeting.id)}/move`).then(() => tell("It keeps its time."));
  return (
    <>
      {meeting.move_requests?.map(({ person, occurrence: begins, to, message }, nth, all) => {
        const occurrence = meeting.occurrences.find((one) => one.begins === begins);
        return (
          occurrence && (
            <Notice key={person + begins} tone="warning">
              <p>
                {person === session.me.name ? "You" : person} would like to move {clock.moment(begins)}
                {to && ` to ${clock.moment(to)}`}. {message && <q dir="auto">{message}</q>}
              </p>
              {mayEdit(session, meeting) && (
                <Button onClick={() => open(occurrence, to ?? undefined)}>{to ? "Look at that time" : "Find another time"}</Button>
              )}{" "}
              {mayEdit(session, meeting) && nth === all.length - 1 && (
                <Button action={action} onClick={() => action.run(refuse)}>
                  {all.length > 1 ? "Turn them all down" : "Keep the time"}
                </Button>
              )}
            </Notice>
          )
        );
      })}
      <Problem failure={action.failure} />
      {opened && <MoveDialog meeting={meeting} {...opened} onClose={() => setOpened(undefined)} />}
    </>
  );
}
