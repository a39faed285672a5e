import type { JSX } from "preact";
import { change, useAction } from "../api/changes";
import { apiAddress } from "../api/client";
import { useAll, useResource } from "../api/resources";
import type { AuditEntry, Entity, List, Meeting, Run, Sync } from "../api/types";
import { meetingPath } from "../meeting/actions";
import { Log, useEventWording } from "../meeting/History";
import { meetingAddress } from "../navigation";
import { Button } from "../parts/Button";
import { AskFirst } from "../parts/Dialog";
import { Card } from "../parts/Sections";
import { Loaded, Problem } from "../parts/States";
import { tell } from "../parts/Toast";
import { useSession } from "../session";
import { labelOf } from "../text/labels";
import { counted, listed, sentence } from "../text/words";

const KINDS_OF_RUN = { requests: "New requests", whole: "The whole organisation", tidy: "Improving times" };

async function sync(path: string): Promise<void> {
  const { calendars, delivered, problems } = await change<Sync>("POST", path);
  tell(
    `Read ${counted(calendars, "calendar")}, and delivered ${counted(delivered, "change")}.${problems.length > 0 ? " The overview lists what fails." : ""}`,
  );
}

function Runs(): JSX.Element {
  const { clock } = useSession();
  const action = useAction();
  return (
    <Card title="Runs">
      <p class="hint">
        A report shows what a run decided, and replays how. It is technical, and leaves out private meetings’ titles and people, and when
        anyone is free.
      </p>
      <div class="buttons">
        <Button action={action} onClick={() => action.run(() => sync("/sync"))}>
          Read calendars and plan now
        </Button>
        <AskFirst text="Improve times now" question="Improve times now?" yes="Improve them" work={() => sync("/sync?tidy=true")}>
          <p>Meetings that may move freely go to better times, and their people are told.</p>
        </AskFirst>
      </div>
      <Problem failure={action.failure} />
      <Loaded from={useResource<List<Run>>("/runs")}>
        {({ items }) =>
          items.length === 0 ? (
            <p class="hint">None is kept.</p>
          ) : (
            <ul class="lines">
              {items.map(({ id, kind, at, seconds, messages, changes, has_report }) => (
                <li key={id} class="bar">
                  <span>
                    {clock.moment(at)}
                    <span class="detail">
                      {KINDS_OF_RUN[kind]} · {counted(changes, "change")} · {counted(messages, "message")} ·{" "}
                      {seconds.toLocaleString(undefined, { maximumFractionDigits: 2 })} s
                    </span>
                  </span>
                  {has_report ? (
                    <a href={apiAddress(`/runs/${id}/report`)} aria-label={`Report and replay of run ${id}`}>
                      Report and replay
                    </a>
                  ) : (
                    <span class="hint">Too large for a report</span>
                  )}
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
    </Card>
  );
}

const LISTS: Record<string, string> = { person: "people", group: "groups", room: "rooms", office: "offices" };

function MeetingLine({ entry }: { entry: AuditEntry }): JSX.Element {
  const inWords = useEventWording();
  // Who did it is missing where the meeting is private.
  const { data } = useResource<Meeting>(entry.by && meetingPath(entry.id));
  if (!entry.by)
    return (
      <>
        <a href={meetingAddress(entry.id)}>A private meeting</a> {sentence(entry.action)}
      </>
    );
  return (
    <>
      <a dir="auto" href={meetingAddress(entry.id)}>
        {data?.title ?? "A meeting"}
      </a>{" "}
      {inWords(entry)}
    </>
  );
}

function StaffLine({ entry: { kind, id, by = "someone", action, keys = [] } }: { entry: AuditEntry }): JSX.Element {
  const name = useAll<Entity>(LISTS[kind] ?? "offices").data?.items.find((one) => one.id === id)?.name;
  const subject = kind === "settings" ? "the organisation" : (name ?? (action === "removed" ? `one ${kind}` : `a former ${kind}`));
  if (action === "changed") return <>{sentence(`${by} changed ${listed(keys.map((key) => `“${labelOf(key)}”`))} of ${subject}`)}</>;
  if (action.startsWith("was ")) return <>{sentence(`${subject} ${action}`)}</>;
  const takesAnObject = ["added", "removed", "imported"].includes(action);
  return <>{sentence(`${by} ${action}${takesAnObject ? ` ${subject}` : subject === by ? "" : ` for ${subject}`}`)}</>;
}

export function Activity(): JSX.Element {
  return (
    <div class="columns">
      <Runs />
      <Card title="Who changed what">
        <Log
          path="/audit?limit=20"
          line={(entry) => (entry.kind === "meeting" ? <MeetingLine entry={entry} /> : <StaffLine entry={entry} />)}
        />
      </Card>
    </div>
  );
}
