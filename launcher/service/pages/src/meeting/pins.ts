import type { Meeting, Occurrence } from "../api/types";

// What fixes a meeting, or one date of a series, to a time.

export const exceptionsOf = ({ except }: Meeting): Record<string, string> => (typeof except === "object" ? except : {});

/** The dates of a series to come that have no time, although nobody has skipped them. */
export const lostDatesOf = (meeting: Meeting, today: string): NonNullable<Meeting["skipped"]> =>
  (meeting.skipped ?? []).filter(({ date }) => date >= today && exceptionsOf(meeting)[date] !== "skip");

/** What holds it to its time, if anything does. */
export const pinOf = (meeting: Meeting, occurrence?: Occurrence): string | undefined =>
  occurrence?.date ? exceptionsOf(meeting)[occurrence.date] : meeting.pinned;

export const isFixed = (meeting: Meeting, occurrence?: Occurrence): boolean => pinOf(meeting, occurrence) !== undefined;
