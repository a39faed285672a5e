import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Span } from "../api/types";
import { isFixed } from "../meeting/pins";
import { meetingAddress } from "../navigation";
import { Button } from "../parts/Button";
import { Icon } from "../parts/Icon";
import { useSession } from "../session";
import { dateInWords } from "../text/clock";
import { counted, dotted, listed } from "../text/words";
import { datesInUse, type Entry, looksOf, partsOn, type Week } from "./week";

function Row({ item }: { item: Entry | Span }): JSX.Element {
  const { clock, person } = useSession();
  if (!("meeting" in item))
    return (
      <li class="row busy">
        <span class="when">{clock.times(item)}</span> Busy
      </li>
    );
  const others = item.attendees.filter((name) => name !== person);
  const who = item.headcount > 4 ? counted(item.headcount, "person", "people") : listed(others);
  return (
    <li>
      <a class={`row ${looksOf(item, clock.now())}`} href={meetingAddress(item.meeting, item.occurrence?.begins ?? item.begins)}>
        <span class="when">{clock.times(item)}</span>
        <span>
          <strong>
            {item.details && isFixed(item.details, item.occurrence) && <Icon name="pin" label="Fixed:" />}
            <bdi>{item.title}</bdi>
          </strong>
          <span class="detail">{dotted(item.isDeclined && "Declined", item.room ?? item.place, who)}</span>
        </span>
      </a>
    </li>
  );
}

/** The week for a narrow screen. It begins with today, since that is what people come for. */
export function WeekList({ week }: { week: Week }): JSX.Element {
  const { clock } = useSession();
  const [showsThePast, setShowsThePast] = useState(false);
  const today = clock.today();
  const dates = datesInUse(week, clock);
  const toCome = dates.filter((date) => date >= today);
  const shown = showsThePast || toCome.length === 0 ? dates : toCome;
  return (
    <div class="week-list stack">
      {shown.length < dates.length && (
        <Button look="quiet" onClick={() => setShowsThePast(true)}>
          Show the earlier days
        </Button>
      )}
      {shown.map((date) => {
        const items = partsOn<Entry | Span>(date, [...week.entries, ...week.busy], clock).sort((a, b) => a.begins.localeCompare(b.begins));
        return (
          <section key={date}>
            <h2>
              {dateInWords(date, { weekday: "long", day: "numeric", month: "long" })}{" "}
              {date === today && <span class="badge good">Today</span>} {week.daysOff.includes(date) && <span class="badge">Day off</span>}
            </h2>
            {items.length === 0 ? (
              <p class="hint">No meetings</p>
            ) : (
              <ul>
                {items.map((item, nth) => (
                  <Row key={nth} item={item} />
                ))}
              </ul>
            )}
          </section>
        );
      })}
    </div>
  );
}
