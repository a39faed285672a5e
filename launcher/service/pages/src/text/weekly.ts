import { minutesIn, timeOfDayInWords, timeOfDayText, weekdayName } from "./clock";

// Weekly hours, as GET /me/habits writes them: "Mon 09:00-17:00".

export const MINUTES_A_DAY = 1440;
const MINUTES_A_WEEK = 7 * MINUTES_A_DAY;
export const WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

/** In minutes from the day's midnight. A night shift ends beyond 24 hours. */
export interface Range {
  day: number;
  from: number;
  to: number;
}

/** For each minute from Monday's midnight on, whether it is in the hours. */
export type WeekMask = boolean[];

export const isDated = (text: string): boolean => /^\d/.test(text);

export function rangesIn(texts: string[]): Range[] {
  return texts
    .filter((text) => !isDated(text))
    .map((text) => {
      const [from, to] = [minutesIn(text.slice(4)), minutesIn(text.slice(10))];
      return { day: WEEKDAYS.indexOf(text.slice(0, 3)), from, to: to > from ? to : to + MINUTES_A_DAY };
    });
}

export const rangeText = ({ day, from, to }: Range): string =>
  `${WEEKDAYS[day]} ${timeOfDayText(from)}-${timeOfDayText(to > MINUTES_A_DAY ? to - MINUTES_A_DAY : to)}`;

export function filled(mask: WeekMask, ranges: Range[], isIn: boolean): WeekMask {
  const result = [...mask];
  for (const { day, from, to } of ranges) {
    for (let minute = from; minute < to; ++minute) result[(day * MINUTES_A_DAY + minute) % MINUTES_A_WEEK] = isIn;
  }
  return result;
}

export const maskOf = (texts: string[]): WeekMask => filled(new Array<boolean>(MINUTES_A_WEEK).fill(false), rangesIn(texts), true);

/** None runs past midnight. */
export function rangesByDay(mask: WeekMask): Range[] {
  const ranges: Range[] = [];
  mask.forEach((isIn, minute) => {
    const [day, from, last] = [Math.floor(minute / MINUTES_A_DAY), minute % MINUTES_A_DAY, ranges.at(-1)];
    if (isIn && last?.day === day && last.to === from) ++last.to;
    else if (isIn) ranges.push({ day, from, to: from + 1 });
  });
  return ranges;
}

/** A night shift is one range, since it counts as one day's work. */
export function rangesOf(mask: WeekMask): Range[] {
  const ranges = rangesByDay(mask);
  for (const evening of ranges.filter(({ from, to }) => from > 0 && to === MINUTES_A_DAY)) {
    const morning = ranges.findIndex(({ day, from, to }) => day === (evening.day + 1) % 7 && from === 0 && to < evening.from);
    if (morning >= 0) evening.to += ranges.splice(morning, 1)[0]?.to ?? 0;
  }
  return ranges;
}

/** "Mon – Fri 9:00 – 17:00; Sat 9:00 – 12:00" */
export function rangesInWords(ranges: Range[]): string {
  const runs: { first: number; last: number; times: string }[] = [];
  for (let day = 0; day < 7; ++day) {
    const times = ranges
      .filter((one) => one.day === day)
      .map(({ from, to }) => `${timeOfDayInWords(from)} – ${timeOfDayInWords(to)}`)
      .join(", ");
    const run = runs.at(-1);
    if (run?.times === times && run.last === day - 1) run.last = day;
    else if (times) runs.push({ first: day, last: day, times });
  }
  return runs.map(({ first, last, times }) => `${weekdayName(first)}${last > first ? ` – ${weekdayName(last)}` : ""} ${times}`).join("; ");
}
