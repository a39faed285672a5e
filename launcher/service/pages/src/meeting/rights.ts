import type { Meeting, Occurrence } from "../api/types";
import type { Session } from "../session";

// The service decides what someone may do. These only choose which buttons to offer.

const ownsIt = ({ principals }: Session, { owner = "" }: Meeting): boolean => principals.includes(owner);

const peopleOf = ({ attendees, absent = [] }: Occurrence): string[] => [...attendees, ...absent];

export const mayEdit = (session: Session, meeting: Meeting): boolean => session.isAdministrator || ownsIt(session, meeting);

const isOneOfTwo = ({ principals }: Session, occurrence: Occurrence): boolean =>
  peopleOf(occurrence).length <= 2 && peopleOf(occurrence).some((name) => principals.includes(name));

export const mayMove = (session: Session, meeting: Meeting, occurrence: Occurrence): boolean =>
  mayEdit(session, meeting) || isOneOfTwo(session, occurrence);

/** Those of the names for whom the reader answers. The person who is shown comes first. */
export const answeringFor = ({ person, principals }: Session, names: string[]): string[] =>
  [...new Set([person, ...principals])].filter((name) => names.includes(name));

export const answererAt = (session: Session, occurrence: Occurrence): string | undefined => answeringFor(session, peopleOf(occurrence))[0];

export const exceptionsOf = ({ except }: Meeting): Record<string, string> => (typeof except === "object" ? except : {});

/** The dates of a series to come that have no time, although nobody has skipped them. */
export const lostDatesOf = (meeting: Meeting, today: string): NonNullable<Meeting["skipped"]> =>
  (meeting.skipped ?? []).filter(({ date }) => date >= today && exceptionsOf(meeting)[date] !== "skip");

/** What holds it to its time, if anything does. */
export const pinOf = (meeting: Meeting, occurrence?: Occurrence): string | undefined =>
  occurrence?.date ? exceptionsOf(meeting)[occurrence.date] : meeting.pinned;

export const isFixed = (meeting: Meeting, occurrence?: Occurrence): boolean => pinOf(meeting, occurrence) !== undefined;
