import type { JSX } from "preact";
import { withQuery } from "../api/client";
import { useResource } from "../api/resources";
import type { List, Workload } from "../api/types";
import { go, hereWith, useParameter } from "../navigation";
import { Card } from "../parts/Sections";
import { useShowMore } from "../parts/ShowMore";
import { Loaded } from "../parts/States";
import { useSession } from "../session";
import { addDays, Clock, datesInWords, mondayOf, weekdayOf } from "../text/clock";
import { counted, lengthInWords } from "../text/words";

const FIRST_SHOWN = 10;
const MOST_WEEKS = 8;
const LONG_RUN_MINUTES = 120;

function Figures({ loads }: { loads: Workload[] }): JSX.Element {
  const busiest = loads.toSorted((a, b) => b.minutes - a.minutes);
  const [rows, showMore] = useShowMore(busiest, { first: FIRST_SHOWN, step: 100, look: "quiet" });
  const top = busiest[0]?.minutes ?? 0;
  if (top === 0) return <p class="hint">Nobody has a meeting in this week.</p>;
  const people = (fits: (load: Workload) => boolean): string => counted(loads.filter(fits).length, "person", "people");
  const tiles = {
    "In meetings, on average": lengthInWords(Math.round(loads.reduce((sum, { minutes }) => sum + minutes, 0) / loads.length)),
    "The fullest week": lengthInWords(top),
    "Over 2 hours without a break": people(({ longest_run }) => longest_run > LONG_RUN_MINUTES),
    "Losing a lunch": people(({ lunches_lost }) => lunches_lost > 0),
  };
  return (
    <>
      <dl class="tiles">
        {Object.entries(tiles).map(([name, figure]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{figure}</dd>
          </div>
        ))}
      </dl>
      <table class="table">
        <thead>
          <tr>
            <th scope="col">Person</th>
            <th scope="col">In meetings</th>
            <th scope="col" class="extra">
              Meetings
            </th>
            <th scope="col">Fullest day</th>
            <th scope="col" class="extra">
              Lunches lost
            </th>
          </tr>
        </thead>
        <tbody>
          {rows.map(({ name, minutes, meetings, longest_day, lunches_lost }) => (
            <tr key={name}>
              <th scope="row" dir="auto">
                {name}
              </th>
              <td>
                <span class="share extra">
                  <i style={{ width: `${(100 * minutes) / top}%` }} />
                </span>
                {lengthInWords(minutes)}
              </td>
              <td class="extra">{meetings}</td>
              <td>{lengthInWords(longest_day)}</td>
              <td class="extra">{lunches_lost}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {showMore}
    </>
  );
}

export function Weeks(): JSX.Element {
  const { clock, service } = useSession();
  const today = new Clock(service.zone).dateOf(clock.now());
  const mondays = Array.from({ length: MOST_WEEKS }, (_, nth) => addDays(mondayOf(today), 7 * nth)).filter(
    (monday, nth) => nth === 0 || monday <= service.last_day,
  );
  const wanted = useParameter("week");
  const week = mondays.find((monday) => monday === wanted) ?? mondays[weekdayOf(today) < 5 ? 0 : 1] ?? mondays[0];
  const choice = (
    <select aria-label="Week" value={week} onChange={(event) => go(hereWith({ week: event.currentTarget.value }))}>
      {mondays.map((monday) => (
        <option key={monday} value={monday}>
          {datesInWords(monday, addDays(monday, 6))}
        </option>
      ))}
    </select>
  );
  return (
    <Card title="People’s weeks" beside={choice}>
      <Loaded from={useResource<List<Workload>>(withQuery("/workload", { week }))}>{({ items }) => <Figures loads={items} />}</Loaded>
      <p class="hint">Only almanac’s meetings count here. What people have in their own calendars stays theirs.</p>
    </Card>
  );
}
