import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { useResource } from "../api/resources";
import type { Meeting, Occurrence } from "../api/types";
import { textOf, textsOf } from "../api/values";
import { pageAddress, useParameter } from "../navigation";
import { Icon } from "../parts/Icon";
import { Card } from "../parts/Sections";
import { Heading, Loaded, Notice } from "../parts/States";
import { useTheirTime } from "../parts/theirTime";
import { useWording } from "../parts/wording";
import { useSession } from "../session";
import { dateInWords, isDate, isTime, zoneInWords } from "../text/clock";
import { capitalised, counted, lengthInWords, listed } from "../text/words";
import { meetingPath } from "./actions";
import { Answers, MoveRequests, OwnDeclines } from "./Answers";
import { Dates } from "./Dates";
import { Log, useEventWording } from "./History";
import { LostDates } from "./LostDates";
import { NoPlace } from "./NoPlace";
import { PrivateMeeting } from "./PrivateMeeting";
import { exceptionsOf } from "./pins";
import { WhyThisTime } from "./WhyThisTime";

const MOST_PEOPLE_SHOWN = 12;

/**
 * The occurrence that the address names, also once it has moved, or else the next. If that date no longer takes place, the page stays
 * on it as `gone`, so that no button suddenly acts on another.
 */
function useOccurrence(meeting: Meeting): { occurrence?: Occurrence; gone?: string } {
  const { clock } = useSession();
  const at = useParameter("at");
  const last = useRef<{ at?: string; date?: string }>({});
  const { occurrences } = meeting;
  const named = occurrences.find(({ begins }) => begins === at);
  const dateOfTheAddress = at && meeting.repeat && isTime(at) ? clock.dateOf(at) : undefined;
  const date = (at === last.current.at ? last.current.date : undefined) ?? named?.date ?? dateOfTheAddress;
  const found = occurrences.find((one) => date !== undefined && one.date === date) ?? named;
  const isGone =
    !found && date !== undefined && (exceptionsOf(meeting)[date] === "skip" || meeting.skipped?.some((one) => one.date === date));
  const occurrence = isGone ? undefined : (found ?? occurrences.find(({ ends }) => ends > clock.now()) ?? occurrences.at(-1));
  last.current = { at, date: isGone ? date : occurrence?.date };
  return { occurrence, gone: isGone ? date : undefined };
}

function People({ meeting, occurrence }: { meeting: Meeting; occurrence?: Occurrence }): JSX.Element {
  const { attendees = [], optional = [], owner, declined = [] } = meeting;
  const absent = occurrence?.absent ?? [];
  const hasDeclined = (name: string): boolean =>
    declined.some(({ person, begins }) => person === name && (begins ?? occurrence?.begins) === occurrence?.begins);
  const names = [...new Set(occurrence ? [...absent, ...occurrence.attendees, ...optional] : [...attendees, ...optional])];
  const noteOn = (name: string): string =>
    [
      name === owner && "owner",
      optional.includes(name) && "optional",
      hasDeclined(name) ? "declined" : occurrence && !occurrence.attendees.includes(name) && "not coming",
    ]
      .filter(Boolean)
      .join(", ");
  const rows = (some: string[]): JSX.Element => (
    <ul class="lines">
      {some.map((name) => (
        <li key={name}>
          <bdi>{name}</bdi> <span class="hint">{noteOn(name)}</span>
        </li>
      ))}
    </ul>
  );
  return (
    <Card title="People">
      {rows(names.slice(0, MOST_PEOPLE_SHOWN))}
      {names.length > MOST_PEOPLE_SHOWN && (
        <details>
          <summary>{counted(names.length - MOST_PEOPLE_SHOWN, "more", "more")}</summary>
          {rows(names.slice(MOST_PEOPLE_SHOWN))}
        </details>
      )}
      {textsOf(meeting.choose).map((pool) => (
        <p key={pool} class="hint">
          It needs {pool}.
        </p>
      ))}
      {owner && !names.includes(owner) && (
        <p class="hint">
          Its owner is <bdi>{owner}</bdi>.
        </p>
      )}
    </Card>
  );
}

function WhenAndWhere({ meeting, occurrence }: { meeting: Meeting; occurrence?: Occurrence }): JSX.Element {
  const { clock } = useSession();
  const link = textOf(meeting.link);
  const where = [...textsOf(occurrence?.room), ...(occurrence?.further_rooms ?? []), ...textsOf(meeting.location)];
  const theirTime = useTheirTime();
  const zone = textOf(meeting.zone);
  const facts = [
    meeting.minutes && lengthInWords(meeting.minutes),
    occurrence && `${zoneInWords(clock.zone)} time`,
    occurrence && theirTime(occurrence.begins),
    meeting.repeat && zone && zone !== clock.zone && `Keeps to the clock of ${zoneInWords(zone)}`,
    listed(where),
    meeting.private === true && "Private",
  ];
  return (
    <div class="stack tight">
      {occurrence && (
        <p class="when">
          {dateInWords(clock.dateOf(occurrence.begins), { weekday: "long", day: "numeric", month: "long" })},{" "}
          <span>{clock.times(occurrence)}</span>
        </p>
      )}
      <p class="facts">
        {meeting.repeat && (
          <span>
            <Icon name="repeat" label="Repeats:" /> {capitalised(textOf(meeting.repeat))}
          </span>
        )}
        {facts.filter(Boolean).map((fact) => (
          <span key={fact} dir="auto">
            {fact}
          </span>
        ))}
      </p>
      {link && (
        <p>
          {/^https?:\/\//i.test(link) ? (
            <a href={link} target="_blank" rel="noreferrer">
              {link}
            </a>
          ) : (
            link
          )}
        </p>
      )}
    </div>
  );
}

function Standing({ meeting, isOver }: { meeting: Meeting; isOver: boolean }): JSX.Element | null {
  const { clock, service } = useSession();
  const plain = useWording();
  if (meeting.state === "cancelled") return <Notice tone="warning">This meeting is cancelled.</Notice>;
  if (isOver) return <p class="hint">This meeting has begun, or is over.</p>;
  if (meeting.held_back) return <Notice tone="warning">almanac leaves it as it is for now, since {plain(meeting.held_back)}.</Notice>;
  if (meeting.state === "unplaced") return <NoPlace meeting={meeting} />;
  if (meeting.state !== "waiting" || meeting.occurrences.length > 0) return null;
  const asked = meeting.pinned && isTime(meeting.pinned) ? clock.moment(meeting.pinned) : (meeting.pinned ?? textOf(meeting.earliest));
  return (
    <Notice tone="warning">
      It is waiting{asked && ` for ${isDate(asked) ? dateInWords(asked) : asked}`}. So far almanac plans up to{" "}
      {dateInWords(service.last_day)}, and nobody’s time is held for it yet.
    </Notice>
  );
}

function Details({ meeting }: { meeting: Meeting }): JSX.Element {
  const { clock } = useSession();
  const { occurrence, gone } = useOccurrence(meeting);
  const inWords = useEventWording();
  const isOver = meeting.minutes === undefined || (!meeting.repeat && occurrence !== undefined && occurrence.begins <= clock.now());
  const isOpen = !isOver && meeting.state !== "cancelled";
  return (
    <div class="stack meeting">
      <a class="back" href={pageAddress("/", { week: occurrence && clock.dateOf(occurrence.begins) })}>
        <Icon name="earlier" /> {occurrence ? "That week" : "My week"}
      </a>
      <Heading>{meeting.title}</Heading>
      {gone && isOpen && <p class="when">It does not take place on {dateInWords(gone)}.</p>}
      <WhenAndWhere meeting={meeting} occurrence={meeting.state === "cancelled" ? undefined : occurrence} />
      <Standing meeting={meeting} isOver={isOver} />
      {isOpen && meeting.state !== "unplaced" && <LostDates meeting={meeting} />}
      {isOpen && (
        <>
          <MoveRequests meeting={meeting} />
          <OwnDeclines meeting={meeting} />
          <Answers meeting={meeting} occurrence={occurrence} />
        </>
      )}
      <div class="columns">
        <div class="stack">
          {meeting.notes && (
            <Card title="Notes">
              <p class="notes" dir="auto">
                {textOf(meeting.notes)}
              </p>
            </Card>
          )}
          <People meeting={meeting} occurrence={occurrence} />
          {isOpen && meeting.repeat && <Dates meeting={meeting} shown={occurrence} />}
        </div>
        <div class="stack">
          {isOpen && occurrence && occurrence.begins > clock.now() && <WhyThisTime meeting={meeting} occurrence={occurrence} />}
          <Card title="History">
            <Log path={`${meetingPath(meeting.id)}/history?limit=8`} line={inWords} />
          </Card>
        </div>
      </div>
    </div>
  );
}

export function MeetingPage({ id }: { id: string }): JSX.Element {
  const resource = useResource<Meeting>(meetingPath(id));
  const { isAdministrator } = useSession();
  if (resource.data) return <Details meeting={resource.data} />;
  return (
    <div class="stack">
      {resource.failure && <Heading>A meeting</Heading>}
      <Loaded from={resource}>{() => null}</Loaded>
      {isAdministrator && resource.failure?.status === 404 && <PrivateMeeting id={id} />}
    </div>
  );
}
