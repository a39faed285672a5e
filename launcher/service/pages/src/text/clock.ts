import { Temporal } from "temporal-polyfill";
import type { Span } from "../api/types";

export const MINUTE = 60_000;
const DAY = 1440 * MINUTE;

/** As the API writes it: "2027-03-23T08:00:00Z". */
export const timeText = (time: number): string => new Date(time).toISOString().replace(/\.\d+Z$/, "Z");

/** Dates are "2027-03-23", and belong to no zone. */
export const addDays = (date: string, days: number): string => timeText(Date.parse(date) + days * DAY).slice(0, 10);

/** 0 is Monday. */
export const weekdayOf = (date: string): number => (new Date(date).getUTCDay() + 6) % 7;
export const mondayOf = (date: string): string => addDays(date, -weekdayOf(date));
export const isDate = (text: string): boolean => /^\d{4}-\d\d-\d\d$/.test(text) && !Number.isNaN(Date.parse(text));

export const isTime = (text: string): boolean => /^[\d-]{10}T[\d:]{8}Z$/.test(text) && !Number.isNaN(Date.parse(text));

const formats = new Map<string, Intl.DateTimeFormat>();

function format(timeZone: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  const key = JSON.stringify([timeZone, options]);
  const known = formats.get(key) ?? new Intl.DateTimeFormat(navigator.languages, { timeZone, ...options });
  formats.set(key, known);
  return known;
}

const DAY_FIELDS = { weekday: "short", day: "numeric", month: "short" } as const;

export const dateInWords = (date: string, options: Intl.DateTimeFormatOptions = DAY_FIELDS): string =>
  format("UTC", options).format(Date.parse(date));

export const datesInWords = (first: string, last: string): string =>
  format("UTC", { day: "numeric", month: "short", year: "numeric" }).formatRange(Date.parse(first), Date.parse(last));

/** 1970-01-05 was a Monday. */
export const weekdayName = (day: number, weekday: "short" | "long" = "short"): string =>
  dateInWords(addDays("1970-01-05", day), { weekday });
export const timeOfDayInWords = (minutes: number): string => format("UTC", { timeStyle: "short" }).format(minutes * MINUTE);

/** "09:30" */
export const timeOfDayText = (minutes: number): string =>
  [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, "0")).join(":");
export const minutesIn = (timeOfDay: string): number => Number(timeOfDay.slice(0, 2)) * 60 + Number(timeOfDay.slice(3, 5));

export const zoneInWords = (zone: string): string => (zone.split("/").at(-1) ?? zone).replaceAll("_", " ");

/** Some browsers still list these zones under their old names. */
const RENAMED: Record<string, string> = {
  "America/Godthab": "America/Nuuk",
  "Asia/Calcutta": "Asia/Kolkata",
  "Asia/Katmandu": "Asia/Kathmandu",
  "Asia/Rangoon": "Asia/Yangon",
  "Asia/Saigon": "Asia/Ho_Chi_Minh",
  "Europe/Kiev": "Europe/Kyiv",
};

const presentName = (zone: string): string => RENAMED[zone] ?? zone;

/** A plan may also name a zone as Windows does, which a browser does not know. */
export const isKnownZone = (zone: string): boolean => new Clock(zone).timeAt("2027-01-01") !== undefined;

export const zoneOfTheDevice = (): string => presentName(new Intl.DateTimeFormat().resolvedOptions().timeZone);
export const allZones = (): string[] => [...new Set(["UTC", ...Intl.supportedValuesOf("timeZone").map(presentName)])];

/** The service's time in one zone, written in the browser's format. The device's own clock and zone play no part. */
export class Clock {
  /** `ahead` is how far the service's clock is ahead of the device's. */
  constructor(
    readonly zone: string,
    private readonly ahead = 0,
  ) {}

  now(): string {
    return timeText(Date.now() + this.ahead);
  }

  today(): string {
    return this.dateOf(this.now());
  }

  /** "2027-03-23T09:00" */
  wallClockOf(time: string): string {
    return Temporal.Instant.from(time).toZonedDateTimeISO(this.zone).toPlainDateTime().toString({ smallestUnit: "minute" });
  }

  dateOf(time: string): string {
    return this.wallClockOf(time).slice(0, 10);
  }

  minuteOf(time: string): number {
    return minutesIn(this.wallClockOf(time).slice(11));
  }

  /** A date alone means its midnight. Undefined if the text is neither. */
  timeAt(wallClock: string): string | undefined {
    try {
      return timeText(Temporal.PlainDateTime.from(wallClock).toZonedDateTime(this.zone).epochMilliseconds);
    } catch {
      return undefined;
    }
  }

  day(time: string): string {
    const date = this.dateOf(time);
    const isFar = Math.abs(Date.parse(time) - Date.parse(this.now())) > 180 * DAY;
    return dateInWords(date, isFar ? { ...DAY_FIELDS, year: "numeric" } : DAY_FIELDS);
  }

  time(time: string): string {
    return format(this.zone, { timeStyle: "short" }).format(Date.parse(time));
  }

  times({ begins, ends }: Span): string {
    if (this.dateOf(begins) !== this.dateOf(ends)) return `${this.time(begins)} – ${this.time(ends)}`;
    return format(this.zone, { timeStyle: "short" }).formatRange(Date.parse(begins), Date.parse(ends));
  }

  moment(time: string): string {
    return `${this.day(time)}, ${this.time(time)}`;
  }

  span(span: Span): string {
    return `${this.day(span.begins)}, ${this.times(span)}`;
  }
}
