import type { JSX } from "preact";
import { withQuery } from "../api/client";
import { useAll, useResource } from "../api/resources";
import type { Entity, List, Meeting, Trouble } from "../api/types";
import { meetingAddress } from "../navigation";
import { Icon } from "../parts/Icon";
import { Card } from "../parts/Sections";
import { Loaded, Notice } from "../parts/States";
import { useWording } from "../parts/wording";
import { useSession } from "../session";
import { sentence } from "../text/words";
import { Weeks } from "./Weeks";

const MOST_LISTED = 10;

function FirstSteps(): JSX.Element | null {
  const { service } = useSession();
  const people = useResource<List<Entity>>("/people?limit=2").data;
  const meetings = useResource<List<Meeting>>("/meetings?limit=1").data;
  if (!people || !meetings || service.demo) return null;
  const steps: [isDone: boolean, address: string, words: string, why: string][] = [
    [people.items.length > 1, "/admin/people", "Add your colleagues", "Type their names, or use a spreadsheet."],
    [meetings.items.length > 0, "/new", "Ask for a meeting", "A title, people and a length are enough."],
    [service.sends_mail, "/admin/mail", "Set up mail", "People need it to sign in, and so will you once this session ends."],
  ];
  if (steps.every(([isDone]) => isDone)) return null;
  return (
    <Card title="First steps" tone="news">
      <ol class="steps">
        {steps.map(([isDone, address, words, why], nth) => (
          <li key={address}>
            <span class={`step ${isDone ? "done" : ""}`}>{isDone ? <Icon name="check" label="Done:" /> : nth + 1}</span>
            <span>
              <a href={address}>{words}</a> <span class="detail">{why}</span>
            </span>
          </li>
        ))}
      </ol>
    </Card>
  );
}

function TroubleLine({ trouble: { kind, name, failure } }: { trouble: Trouble }): JSX.Element {
  const plain = useWording();
  const isARoom = useAll<Entity>("rooms").data?.items.some((room) => room.name === name);
  const address =
    name === "the organizer"
      ? "/admin/mail"
      : withQuery(`/admin/${kind === "holidays" ? "offices" : isARoom ? "rooms" : "people"}`, { id: name });
  return (
    <li>
      <a href={address}>
        {{ calendar: "Calendar of", delivery: "Delivery to", holidays: "Holidays of" }[kind]} <bdi>{name}</bdi>
      </a>{" "}
      <span class="detail">{sentence(plain(failure))}</span>
    </li>
  );
}

function Troubles(): JSX.Element {
  const plain = useWording();
  const unplaced = useResource<List<Meeting>>(`/meetings?state=unplaced&limit=${MOST_LISTED}`).data;
  return (
    <div class="columns">
      <Card title="Calendars and deliveries">
        <Loaded from={useResource<List<Trouble>>("/problems")}>
          {({ items }) =>
            items.length === 0 ? (
              <Notice tone="good">None is failing.</Notice>
            ) : (
              <ul class="lines">
                {items.map((trouble) => (
                  <TroubleLine key={trouble.kind + trouble.name} trouble={trouble} />
                ))}
              </ul>
            )
          }
        </Loaded>
      </Card>
      <Card title="Meetings without a time">
        {unplaced?.items.length === 0 && <Notice tone="good">There is none that you can see.</Notice>}
        <ul class="lines">
          {unplaced?.items.map(({ id, title, reason = "" }) => (
            <li key={id}>
              <a dir="auto" href={meetingAddress(id)}>
                {title}
              </a>{" "}
              <span class="detail">{sentence(plain(reason))}</span>
            </li>
          ))}
        </ul>
        {unplaced?.next && <a href="/find?state=unplaced&whose=all">Show all</a>}
      </Card>
    </div>
  );
}

export function Overview(): JSX.Element {
  return (
    <>
      <FirstSteps />
      <Troubles />
      <Weeks />
    </>
  );
}
