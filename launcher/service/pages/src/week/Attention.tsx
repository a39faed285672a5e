import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { change, useAction } from "../api/changes";
import { useResource } from "../api/resources";
import type { List, Meeting, Person } from "../api/types";
import { meetingsOf } from "../meeting/actions";
import { lostDatesOf } from "../meeting/pins";
import { pageAddress } from "../navigation";
import { Button } from "../parts/Button";
import { Card, FirstFew } from "../parts/Sections";
import { Problem } from "../parts/States";
import { forPerson, useSession } from "../session";
import { recall, remember } from "../storage";
import { Clock, dateInWords, zoneInWords, zoneOfTheDevice } from "../text/clock";
import { listed } from "../text/words";

/** What waits for one of those for whom the reader acts. */
export function Attention({ name, most }: { name: string; most: number }): JSX.Element | null {
  const session = useSession();
  const query = { for: name === session.me.name ? undefined : name };
  const meetings = useResource<List<Meeting>>(meetingsOf(name)).data?.items ?? [];
  const person = useResource<Person>(forPerson({ ...session, person: name }, "/me")).data;
  const lines = meetings
    .filter(({ owner }) => owner === name)
    .flatMap((meeting) => {
      const { id, title, state, move_requests: requests = [] } = meeting;
      const line = (words: string, at?: string): JSX.Element[] => [
        <li key={id}>
          <a dir="auto" href={pageAddress(`/meeting/${encodeURIComponent(id)}`, { ...query, at })}>
            {title}
          </a>{" "}
          {words}
        </li>,
      ];
      const lost = lostDatesOf(meeting, session.clock.today()).map(({ date }) => dateInWords(date));
      if (state === "unplaced") return line("It has no time. See what would help.");
      if (lost.length > 0) return line(`It has no time on ${listed(lost, 2)}.`);
      return requests.length > 0
        ? line(`${listed([...new Set(requests.map((one) => one.person))])} would like to move it.`, requests[0]?.occurrence)
        : [];
    });
  const calendars = <a href={pageAddress("/my/calendars", query)}>Calendars</a>;
  if (person?.calendar_status?.state === "failing")
    lines.unshift(<li key="calendar">{calendars} A calendar cannot be read, so new meetings have to wait.</li>);
  else if (person?.delivery_failure) lines.unshift(<li key="delivery">{calendars} The latest changes could not be delivered.</li>);
  return lines.length === 0 ? null : (
    <Card title={query.for ? `Needs you, for ${name}` : "Needs you"} tone="warning">
      <FirstFew most={most}>{lines}</FirstFew>
    </Card>
  );
}

/** Someone who has never chosen a zone has the organisation's, which may not be where they are. */
export function ZoneHint(): JSX.Element | null {
  const { clock, me, service } = useSession();
  const device = zoneOfTheDevice();
  const shelf = `zone ${me.id} ${clock.zone} ${device}`;
  const [isDismissed, setDismissed] = useState(recall<boolean>(shelf, "localStorage") ?? false);
  const action = useAction();
  const now = clock.now();
  if (isDismissed || service.demo || new Clock(device).wallClockOf(now) === clock.wallClockOf(now)) return null;
  const keep = (): void => {
    remember(shelf, true, "localStorage");
    setDismissed(true);
  };
  return (
    <Card title={`Are you in ${zoneInWords(device)} time?`}>
      <p>Your hours, and the times here, are in {zoneInWords(clock.zone)} time. This device is not.</p>
      <Problem failure={action.failure} />
      <div class="buttons">
        <Button action={action} onClick={() => action.run(() => change("PATCH", "/me", { body: { zone: device } }))}>
          Use {zoneInWords(device)} time
        </Button>
        <Button look="quiet" onClick={keep}>
          Keep {zoneInWords(clock.zone)} time
        </Button>
      </div>
    </Card>
  );
}
