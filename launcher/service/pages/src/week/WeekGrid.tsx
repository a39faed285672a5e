import { Calendar, type CalendarOptions, type EventInput } from "@fullcalendar/preact";
import interaction from "@fullcalendar/preact/interaction";
import timeGrid from "@fullcalendar/preact/timegrid";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Span } from "../api/types";
import { isFixed } from "../meeting/pins";
import { go, meetingAddress, pageAddress } from "../navigation";
import { Icon } from "../parts/Icon";
import { useSession } from "../session";
import { type Clock, dateInWords, MINUTE, minutesIn, timeOfDayInWords, timeOfDayText, timeText, weekdayOf } from "../text/clock";
import { MINUTES_A_DAY } from "../text/weekly";
import { dotted } from "../text/words";
import { datesInUse, type Entry, looksOf, partsOn, type Week } from "./week";

const minutesOf = ({ begins, ends }: Span): number => (Date.parse(ends) - Date.parse(begins)) / MINUTE;

/** In minutes from midnight. */
function placesOn(date: string, spans: Span[], clock: Clock): [from: number, to: number][] {
  return partsOn(date, spans, clock).map(({ begins, ends }) => [clock.minuteOf(begins), clock.minuteOf(ends) || MINUTES_A_DAY]);
}

/** Whole hours that hold all work and all meetings. */
function hoursToShow(week: Week, clock: Clock): [string, string] {
  const places = week.dates.flatMap((date) => placesOn(date, [...week.hours, ...week.entries], clock)).flat();
  const [first, last] = places.length > 0 ? [Math.min(...places), Math.max(...places)] : [9 * 60, 17 * 60];
  return [timeOfDayText(Math.floor(first / 60) * 60), timeOfDayText(Math.ceil(last / 60) * 60)];
}

/** The day fits the window, as long as a quarter of an hour still holds a line of text. */
function heightOfHalfAnHour(first: string, last: string): number {
  const heightAboveTheGrid = 240;
  return Math.round(Math.max(29, Math.min(40, (innerHeight - heightAboveTheGrid) / ((minutesIn(last) - minutesIn(first)) / 30))));
}

function EntryLabel({ entry, clock }: { entry: Entry; clock: Clock }): JSX.Element {
  const isBrief = minutesOf(entry) < 40;
  const where = entry.room ?? entry.place;
  return (
    <div class={`entry ${isBrief ? "brief" : minutesOf(entry) >= 45 ? "tall" : ""}`} title={`${entry.title}\n${clock.times(entry)}`}>
      <strong>
        {entry.details && isFixed(entry.details, entry.occurrence) && <Icon name="pin" label="Fixed:" />}
        {entry.isDeclined && <span class="unseen">Declined:</span>}
        <bdi>{entry.title}</bdi>
      </strong>
      <span class="unseen">{clock.day(entry.begins)}</span>
      <span>{isBrief ? clock.time(entry.begins) : dotted(clock.times(entry), where)}</span>
    </div>
  );
}

const LOOK: CalendarOptions = {
  plugins: [timeGrid, interaction],
  initialView: "timeGridWeek",
  headerToolbar: false,
  allDaySlot: false,
  firstDay: 1,
  height: "auto",
  slotHeaderInterval: "01:00",
  slotEventOverlap: false,
  eventMinHeight: 13,
  nowIndicator: true,
  eventDurationEditable: false,
  selectable: true,
  dayHeaderAlign: "center",
  dayHeaderClass: ({ isToday }) => `day-head ${isToday ? "today" : ""}`,
  dayHeaderInnerClass: "day-name",
  dayLaneClass: "day-lane",
  dayLaneInnerClass: "day-inside",
  slotLaneClass: ({ isMinor }) => (isMinor ? "" : "hour-line"),
  slotHeaderInnerClass: "hour-label",
  nonBusinessHoursClass: "off-hours",
  highlightClass: "chosen-time",
  backgroundEventClass: "busy-time",
  backgroundEventContent: () => <span>Busy</span>,
  nowIndicatorLineClass: "now-line",
};

interface Props {
  week: Week;
  /** `putBack` undoes the drag on the page alone. */
  onDrag: (entry: Entry, to: string, putBack: () => void) => void;
}

export function WeekGrid({ week, onDrag }: Props): JSX.Element {
  const { clock, service } = useSession();
  const now = clock.now();
  const [first, last] = hoursToShow(week, clock);
  const shown = datesInUse(week, clock);
  const isMovable = (entry: Entry): boolean => entry.occurrence !== undefined && entry.begins > now;
  const events = useMemo(
    (): EventInput[] => [
      ...week.busy.map(({ begins, ends }) => ({ start: begins, end: ends, display: "background" })),
      ...week.entries.map((entry) => ({
        start: entry.begins,
        end: entry.ends,
        url: meetingAddress(entry.meeting, entry.begins),
        startEditable: isMovable(entry),
        className: `${looksOf(entry, now)} ${isMovable(entry) ? "movable" : ""}`,
        extendedProps: { entry },
      })),
    ],
    [week],
  );
  const workingHours = week.dates.flatMap((date) =>
    placesOn(date, week.hours, clock).map(([from, to]) => ({
      daysOfWeek: [(weekdayOf(date) + 1) % 7],
      startTime: timeOfDayText(from),
      endTime: timeOfDayText(to),
    })),
  );
  const entryOf = ({ extendedProps }: { extendedProps: Record<string, unknown> }): Entry => extendedProps.entry as Entry;
  return (
    <div class="week-grid">
      <Calendar
        {...LOOK}
        key={week.dates[0]}
        initialDate={week.dates[0]}
        timeZone={clock.zone}
        now={now}
        events={events}
        hiddenDays={week.dates.filter((date) => !shown.includes(date)).map((date) => (weekdayOf(date) + 1) % 7)}
        businessHours={workingHours.length > 0 ? workingHours : [{ daysOfWeek: [] }]}
        slotMinHeight={heightOfHalfAnHour(first, last)}
        slotMinTime={first}
        slotMaxTime={last}
        snapDuration={{ minutes: service.step }}
        dayHeaderContent={({ date }) => {
          const day = clock.dateOf(timeText(date.getTime()));
          return (
            <>
              {dateInWords(day, { weekday: "short" })} {dateInWords(day, { day: "numeric" })}{" "}
              {week.daysOff.includes(day) && <span class="badge">Day off</span>}
            </>
          );
        }}
        slotHeaderContent={({ time }) => timeOfDayInWords((time?.milliseconds ?? 0) / MINUTE)}
        eventContent={({ event, isMirror }) => {
          const dragged =
            isMirror && event.start && event.end ? { begins: timeText(event.start.getTime()), ends: timeText(event.end.getTime()) } : {};
          return <EntryLabel entry={{ ...entryOf(event), ...dragged }} clock={clock} />;
        }}
        eventClick={({ event, jsEvent }) => {
          if (!event.url || jsEvent.ctrlKey || jsEvent.metaKey) return;
          jsEvent.preventDefault();
          go(event.url);
        }}
        eventAllow={({ start }) => timeText(start.getTime()) > clock.now()}
        eventDrop={({ event, revert }) => event.start && onDrag(entryOf(event), timeText(event.start.getTime()), revert)}
        selectAllow={({ start }) => timeText(start.getTime()) > clock.now()}
        select={({ start, end }) => {
          const minutes = (end.getTime() - start.getTime()) / MINUTE;
          go(
            pageAddress("/new", {
              at: timeText(start.getTime()),
              minutes: minutes > service.step && minutes < MINUTES_A_DAY ? minutes : undefined,
            }),
          );
        }}
      />
    </div>
  );
}
