import type { JSX } from "preact";
import { withQuery } from "../api/client";
import { useResource } from "../api/resources";
import type { List, Meeting } from "../api/types";
import { textOf, textsOf } from "../api/values";
import { go, hereWith, meetingAddress, pageAddress, useParameter } from "../navigation";
import { PersonSwitch } from "../parts/Sections";
import { useShowMore } from "../parts/ShowMore";
import { Empty, Heading, Loaded } from "../parts/States";
import { useSession } from "../session";
import { capitalised, dotted, folded, listed } from "../text/words";

const BADGES = { unplaced: ["warning", "No time found"], waiting: ["", "Waiting"], cancelled: ["", "Cancelled"], placed: undefined };

function Results({ meetings }: { meetings: Meeting[] }): JSX.Element {
  const { clock } = useSession();
  const now = clock.now();
  const rows = meetings.map((meeting) => {
    const next = meeting.occurrences.find(({ ends }) => ends > now);
    const last = meeting.occurrences.at(-1);
    // Those without a time come first, and those that are over come last.
    return { meeting, shown: next ?? last, order: next ? `1${next.begins}` : last ? `2${last.begins}` : "0" };
  });
  const [firstRows, showMore] = useShowMore(rows.sort((a, b) => a.order.localeCompare(b.order)));
  return (
    <>
      <ul class="rows card">
        {firstRows.map(({ meeting, shown }) => {
          const [tone, words] = BADGES[meeting.state] ?? (shown && shown.ends <= now ? ["", "Over"] : []);
          return (
            <li key={meeting.id}>
              <a href={meetingAddress(meeting.id)}>
                <span>
                  <strong dir="auto">{meeting.title}</strong>
                  <span class="detail">{dotted(capitalised(textOf(meeting.repeat)), listed(textsOf(meeting.attendees)))}</span>
                </span>
                <span class="end">
                  {words && <span class={`badge ${tone}`}>{words}</span>} {shown && clock.moment(shown.begins)}
                </span>
              </a>
            </li>
          );
        })}
      </ul>
      {showMore}
    </>
  );
}

export function FindPage(): JSX.Element {
  const { person, isAdministrator } = useSession();
  const [sought = "", state = "", whose = ""] = [useParameter("q"), useParameter("state"), useParameter("whose")];
  const meetings = useResource<List<Meeting>>(withQuery("/meetings?limit=1000", { person: whose === "all" ? undefined : person, state }));
  const set =
    (name: string) =>
    (event: { currentTarget: { value: string } }): void =>
      go(hereWith({ [name]: event.currentTarget.value }), { replaces: true });
  const fits = ({ title, attendees = [], optional = [], owner = "" }: Meeting): boolean =>
    folded([title, owner, ...attendees, ...optional].join("\n")).includes(folded(sought));
  return (
    <div class="stack">
      <div class="bar">
        <Heading>Meetings</Heading>
        <PersonSwitch />
      </div>
      <div class="joined wrapping" role="search">
        <input
          type="search"
          aria-label="Search by title or person"
          placeholder="Search by title or person"
          value={sought}
          onInput={set("q")}
        />
        <select aria-label="Which meetings" value={state} onChange={set("state")}>
          <option value="">All current</option>
          <option value="unplaced">Without a time</option>
          <option value="waiting">Waiting</option>
          <option value="cancelled">Cancelled</option>
        </select>
        {isAdministrator && (
          <select aria-label="Whose meetings" value={whose} onChange={set("whose")}>
            <option value="">Mine</option>
            <option value="all">Everyone’s</option>
          </select>
        )}
      </div>
      <Loaded from={meetings}>
        {({ items }) =>
          items.some(fits) ? (
            <Results meetings={items.filter(fits)} />
          ) : (
            <Empty title={sought || state ? "No meeting fits that" : "No meetings yet"}>
              <a href={pageAddress("/new")}>Ask for a meeting</a>
            </Empty>
          )
        }
      </Loaded>
    </div>
  );
}
