import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { timeOfDayInWords, weekdayName } from "../text/clock";
import { MINUTES_A_DAY, type Range } from "../text/weekly";

export const BRUSHES = { open: "Available", preferred: "Preferred", avoided: "Rather not", closed: "Not available" };
export type Brush = keyof typeof BRUSHES;

const MINUTES_A_CELL = 30;
const WEEK = [0, 1, 2, 3, 4, 5, 6];

interface Cell {
  day: number;
  minute: number;
}

/** The rectangle between two cells. */
function rangesBetween(one: Cell, other: Cell): Range[] {
  const [from, to] = [Math.min(one.minute, other.minute), Math.max(one.minute, other.minute) + MINUTES_A_CELL];
  return WEEK.filter((day) => (day - one.day) * (day - other.day) <= 0).map((day) => ({ day, from, to }));
}

function cellAt({ clientX, clientY }: MouseEvent): Cell | undefined {
  const { day, minute } = document.elementFromPoint(clientX, clientY)?.closest("td")?.dataset ?? {};
  return day && minute ? { day: Number(day), minute: Number(minute) } : undefined;
}

interface Props {
  brush: Brush;
  /** In minutes from midnight. */
  first: number;
  last: number;
  /** By the minute of the week. */
  brushAt: (minute: number) => Brush;
  onPaint: (ranges: Range[]) => void;
}

/** A week to paint on: by dragging, or with the arrow keys and the space bar. A finger taps two corners, since its drag must scroll the page. */
export function Painter({ brush, first, last, brushAt, onPaint }: Props): JSX.Element {
  const table = useRef<HTMLTableElement>(null);
  const isByTouch = useRef(false);
  const [stroke, setStroke] = useState<[Cell, Cell]>();
  const [wanted, setFocus] = useState<Cell>({ day: 0, minute: 9 * 60 });
  const within = ({ day, minute }: Cell): Cell => ({
    day: Math.max(0, Math.min(6, day)),
    minute: Math.max(first, Math.min(last - MINUTES_A_CELL, minute)),
  });
  const focus = within(wanted);
  const pending = stroke ? rangesBetween(...stroke) : [];

  const press = (event: KeyboardEvent): void => {
    const steps: Record<string, [days: number, cells: number]> = {
      ArrowLeft: [-1, 0],
      ArrowRight: [1, 0],
      ArrowUp: [0, -1],
      ArrowDown: [0, 1],
      " ": [0, 0],
    };
    const step = steps[event.key];
    if (!step) return;
    event.preventDefault();
    const next = within({ day: focus.day + step[0], minute: focus.minute + step[1] * MINUTES_A_CELL });
    if (event.key === " " || event.shiftKey) onPaint(rangesBetween(focus, next));
    setFocus(next);
    table.current?.querySelector<HTMLElement>(`[data-day="${next.day}"][data-minute="${next.minute}"]`)?.focus();
  };
  const begin = (event: PointerEvent): void => {
    const cell = cellAt(event);
    isByTouch.current = event.pointerType === "touch";
    if (!cell || event.button !== 0 || isByTouch.current) return;
    table.current?.setPointerCapture(event.pointerId);
    setStroke([cell, cell]);
    setFocus(cell);
  };
  const end = (event: MouseEvent): void => {
    if (stroke) onPaint(rangesBetween(stroke[0], cellAt(event) ?? stroke[1]));
    setStroke(undefined);
  };
  const tap = (event: MouseEvent): void => {
    const cell = cellAt(event);
    if (cell && stroke) end(event);
    else if (cell) setStroke([cell, cell]);
  };

  return (
    <table
      ref={table}
      class="painter"
      role="grid"
      aria-label="Hours of the week"
      aria-describedby="how-to-paint"
      onKeyDown={press}
      onPointerDown={begin}
      onPointerMove={(event) => !isByTouch.current && stroke && setStroke([stroke[0], cellAt(event) ?? stroke[1]])}
      onPointerUp={(event) => isByTouch.current || end(event)}
      onClick={(event) => isByTouch.current && tap(event)}
    >
      <thead>
        <tr>
          <th scope="col">
            <span class="unseen">Time</span>
          </th>
          {WEEK.map((day) => (
            <th key={day} scope="col">
              {weekdayName(day)}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {Array.from({ length: (last - first) / MINUTES_A_CELL }, (_, row) => first + row * MINUTES_A_CELL).map((minute) => (
          <tr key={minute} class={minute % 60 === 0 ? "whole-hour" : ""}>
            <th scope="row">
              <span class={minute % 60 === 0 ? "" : "unseen"}>{timeOfDayInWords(minute)}</span>
            </th>
            {WEEK.map((day) => {
              const isPending = pending.some((range) => range.day === day && range.from <= minute && minute < range.to);
              const shown = isPending ? brush : brushAt(day * MINUTES_A_DAY + minute + MINUTES_A_CELL / 2);
              return (
                <td
                  key={day}
                  class={`paint ${shown} ${isPending ? "pending" : ""}`}
                  data-day={day}
                  data-minute={minute}
                  tabIndex={focus.day === day && focus.minute === minute ? 0 : -1}
                  aria-label={`${weekdayName(day, "long")} ${timeOfDayInWords(minute)}: ${BRUSHES[shown]}`}
                />
              );
            })}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
