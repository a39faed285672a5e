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
