import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { useAction } from "../api/changes";
import { request, withQuery } from "../api/client";
import { useResource } from "../api/resources";
import type { Habits, List, Meeting, Occurrence, Schedule, Why } from "../api/types";
import { meetingsOf, move, whyPath } from "../meeting/actions";
import { MoveDialog } from "../meeting/MoveDialog";
import { mayMove } from "../meeting/rights";
import { hereWith, pageAddress, useParameter } from "../navigation";
import { Button } from "../parts/Button";
import { Dialog } from "../parts/Dialog";
import { Icon } from "../parts/Icon";
import { PersonSwitch } from "../parts/Sections";
import { Empty, Heading, Loaded, Problem } from "../parts/States";
import { forPerson, useSession } from "../session";
import { AddDaysOff } from "../settings/DaysOff";
import { addDays, dateInWords, datesInWords, isDate, mondayOf, zoneInWords } from "../text/clock";
import { Attention, ZoneHint } from "./Attention";
import { NewsCard, useNews } from "./News";
import { type Entry, type Week, weekOf, weekToShow } from "./week";
import { WeekGrid } from "./WeekGrid";
import { WeekList } from "./WeekList";

function useIsWide(): boolean {
  const query = useMemo(() => matchMedia("(min-width: 48rem)"), []);
  const [isWide, setWide] = useState(query.matches);
  useEffect(() => {
    query.onchange = () => setWide(query.matches);
    return () => (query.onchange = null);
  }, []);
  return isWide;
}

/** A drag to a free time moves the meeting at once. Any other opens the dialog, which says what is in the way or asks the owner. */
function DraggableWeek({ week }: { week: Week }): JSX.Element {
  const session = useSession();
  const action = useAction();
  const [asked, setAsked] = useState<{ meeting: Meeting; occurrence: Occurrence; to: string }>();
  const drop = ({ details: meeting, occurrence }: Entry, to: string, putBack: () => void): void => {
    if (!meeting || !occurrence || action.isBusy) return putBack();
    action.run(async () => {
      try {
        const isFree = mayMove(session, meeting, occurrence) && (await request<Why>("GET", whyPath(meeting, to))).data.free;
        if (isFree) return await move(session, meeting, occurrence, to);
        setAsked({ meeting, occurrence, to });
        putBack();
      } catch (error) {
        putBack();
        throw error;
      }
    });
  };
  return (
    <>
      <Problem failure={action.failure} />
      <WeekGrid week={week} onDrag={drop} />
      {asked && <MoveDialog {...asked} onClose={() => setAsked(undefined)} />}
    </>
  );
}

function NoMeetings({ monday }: { monday: string }): JSX.Element {
  const { service } = useSession();
  if (monday > service.last_day)
    return (
      <Empty title="This week is not planned yet">
        <p>So far almanac plans up to {dateInWords(service.last_day)}.</p>
      </Empty>
    );
  return (
    <Empty title="No meetings this week">
      <p>
        <a href={pageAddress("/new")}>Ask for one</a>, or <a href={pageAddress("/my/hours")}>say when meetings suit you</a>.
      </p>
    </Empty>
  );
}

export function WeekPage(): JSX.Element {
  const session = useSession();
  const { clock, me, person } = session;
  const [asksForDaysOff, setAsksForDaysOff] = useState(false);
  const habits = useResource<Habits>(forPerson(session, "/me/habits"));
  const wanted = useParameter("week") ?? "";
  const monday = isDate(wanted) ? mondayOf(wanted) : habits.data && weekToShow(clock, habits.data);
  const schedule = useResource<Schedule>(
    monday && forPerson(session, withQuery("/schedule", { from: clock.timeAt(monday), to: clock.timeAt(addDays(monday, 7)) })),
  );
  const meetings = useResource<List<Meeting>>(meetingsOf(person)).data?.items;
  const news = useNews();
  const changed = news.items.filter(({ action }) => action === "placed" || action === "moved").map(({ id, to }) => id + (to ?? ""));
  const week = useMemo(
    () =>
      monday && schedule.data && habits.data
        ? weekOf(monday, schedule.data, habits.data, { person, meetings: meetings ?? [], changed: new Set(changed) })
        : undefined,
    [monday, schedule.data, habits.data, meetings, changed.join()],
  );
  const isWide = useIsWide();
  const isAList = useParameter("view") === "list";
  const step = (days: number): string => hereWith({ week: addDays(monday ?? clock.today(), days) });
  return (
    <div class="stack wide">
      <div class="bar">
        <Heading>{person === me.name ? "My week" : `${person}’s week`}</Heading>
        <PersonSwitch />
        <Button onClick={() => setAsksForDaysOff(true)}>Day off</Button>
      </div>
      <div class="stack week-and-alerts">
        <div class="alerts">
          <ZoneHint />
          {(person === me.name ? session.principals : [person]).map((name) => (
            <Attention key={name} name={name} most={isWide ? 4 : 1} />
          ))}
          <NewsCard {...news} most={isWide ? 4 : 1} />
        </div>
        <div class="stack">
          <nav class="bar weeks" aria-label="Weeks">
            <a class="button" href={step(-7)} aria-label="Earlier week">
              <Icon name="earlier" />
            </a>
            <a class="button" href={step(7)} aria-label="Later week">
              <Icon name="later" />
            </a>
            <a class="button" href={hereWith({ week: undefined })}>
              Today
            </a>
            <p aria-live="polite">
              <strong>{monday && datesInWords(monday, addDays(monday, 6))}</strong> <span class="hint">{zoneInWords(clock.zone)} time</span>
            </p>
            {isWide && (
              <a class="button quiet" href={hereWith({ view: isAList ? undefined : "list" })}>
                {isAList ? "Show as a grid" : "Show as a list"}
              </a>
            )}
          </nav>
          <Loaded from={{ ...(habits.data ? schedule : habits), data: week }}>
            {(shown) => (
              <>
                {shown.entries.length === 0 && <NoMeetings monday={shown.dates[0] ?? ""} />}
                {isWide && !isAList ? <DraggableWeek week={shown} /> : <WeekList week={shown} />}
              </>
            )}
          </Loaded>
        </div>
      </div>
      {asksForDaysOff && (
        <Dialog title={person === me.name ? "Take days off" : `Days off for ${person}`} onClose={() => setAsksForDaysOff(false)}>
          <AddDaysOff key={person} from={clock.today()} onAdded={() => setAsksForDaysOff(false)} />
        </Dialog>
      )}
    </div>
  );
}
