import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { change, useAction } from "../api/changes";
import type { Meeting, Person } from "../api/types";
import { meetingAddress, pageAddress } from "../navigation";
import { Button } from "../parts/Button";
import { Card } from "../parts/Sections";
import { Problem } from "../parts/States";
import { useSession } from "../session";
import { recall, remember } from "../storage";
import { Clock, zoneInWords, zoneOfTheDevice } from "../text/clock";
import { listed } from "../text/words";

/** What waits for the person whose week this is. */
export function Attention({ meetings, person }: { meetings: Meeting[]; person?: Person }): JSX.Element | null {
  const session = useSession();
  const lines = meetings.flatMap(({ id, title, owner, state, move_requests: requests = [] }) => {
    const line = (words: string, at?: string): JSX.Element[] => [<li key={id}><a dir="auto" href={meetingAddress(id, at)}>{title}</a> {words}</li>];
    if (owner !== session.person) return [];
    if (state === "unplaced") return line("It has no time yet. See what would help.");
    return requests.length > 0 ? line(`${listed([...new Set(requests.map((one) => one.person))])} would like to move it.`, requests[0]?.occurrence) : [];
  });
  const calendars = <a href={pageAddress("/my/calendars")}>Calendars</a>;
  if (person?.calendar_status?.state === "failing") lines.unshift(<li key="calendar">{calendars} A calendar cannot be read, so new meetings have to wait.</li>);
  else if (person?.delivery_failure) lines.unshift(<li key="delivery">{calendars} The latest changes could not be delivered.</li>);
  return lines.length === 0 ? null : <Card title="Needs you" tone="warning"><ul class="lines">{lines}</ul></Card>;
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
        <Button action={action} onClick={() => action.run(() => change("PATCH", "/me", { body: { zone: device } }))}>Use {zoneInWords(device)} time</Button>
        <Button look="quiet" onClick={keep}>Keep {zoneInWords(clock.zone)} time</Button>
      </div>
    </Card>
  );
}
