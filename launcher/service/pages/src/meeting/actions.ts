import { change } from "../api/changes";
import { request, withQuery } from "../api/client";
import type { Keys, Meeting, Occurrence, Why } from "../api/types";
import { tell } from "../parts/Toast";
import type { Session } from "../session";
import { pinOf } from "./pins";
import { answererAt, mayEdit, mayMove } from "./rights";

export const meetingPath = (id: string): string => `/meetings/${encodeURIComponent(id)}`;

export const meetingsOf = (person: string): string => withQuery("/meetings?limit=1000", { person });

export const whyPath = ({ id }: Meeting, at: string): string => withQuery(`${meetingPath(id)}/why`, { at, unpinned: "true" });

export const patchMeeting = ({ id }: Meeting, body: Keys): Promise<Meeting> => change<Meeting>("PATCH", meetingPath(id), { body });

/** Null lets it go. */
export const keysToPin = ({ date }: Occurrence, time: string | null): Keys => (date ? { except: { [date]: time } } : { pinned: time });

/**
 * What a single meeting's own request must give up for that time. Its owner, who moves it there, no longer wants those bounds.
 * The words are those of common/explain/reason_text.cpp.
 */
export function boundsToLift(session: Session, meeting: Meeting, { reasons }: Why): Keys {
  const lifts: [reason: string, keys: Keys][] = [
    ["outside its dates", { earliest: null, latest: null }],
    ["outside its `hours`", { hours: null }],
    ["too little notice", { notice: "0" }],
  ];
  const needed = lifts.filter(([words]) => reasons.some((reason) => reason.includes(words))).flatMap(([, keys]) => Object.entries(keys));
  return mayEdit(session, meeting) && !meeting.repeat ? Object.fromEntries(needed) : {};
}

/** The keys that take a change back. */
export const keysBefore = (meeting: Meeting, changed: Keys): Keys =>
  Object.fromEntries(Object.keys(changed).map((key) => [key, meeting[key] ?? null]));

function pin(session: Session, meeting: Meeting, occurrence: Occurrence, to?: string, message?: string): Promise<Meeting> {
  const person = session.principals.find((name) => name === meeting.owner) ?? answererAt(session, occurrence);
  // An administrator edits, since the route for moving would only ask the owner.
  if (to && session.isAdministrator && !session.principals.includes(meeting.owner ?? ""))
    return patchMeeting(meeting, keysToPin(occurrence, to));
  return change<Meeting>("POST", `${meetingPath(meeting.id)}/move`, { body: { occurrence: occurrence.begins, to, message, person } });
}

/** Moves it if the reader may, and otherwise asks its owner. */
export async function move(session: Session, meeting: Meeting, occurrence: Occurrence, to?: string, message?: string): Promise<void> {
  const lifted = to ? boundsToLift(session, meeting, (await request<Why>("GET", whyPath(meeting, to))).data) : {};
  const moved = await (Object.keys(lifted).length > 0
    ? patchMeeting(meeting, { ...lifted, pinned: to })
    : pin(session, meeting, occurrence, to, message));
  if (!to || !mayMove(session, meeting, occurrence)) return tell(`${meeting.owner ?? "The organiser"} has been asked to move it.`);
  const undo = async (): Promise<void> => {
    if (!mayEdit(session, meeting)) return void (await pin(session, moved, { ...occurrence, begins: to }, occurrence.begins));
    await patchMeeting(meeting, { ...keysBefore(meeting, lifted), ...keysToPin(occurrence, occurrence.begins) });
    if (pinOf(meeting, occurrence) === undefined) await patchMeeting(meeting, keysToPin(occurrence, null));
  };
  const isThere = moved.occurrences.some(({ begins }) => begins === to);
  tell(
    isThere
      ? `Moved to ${session.clock.moment(to)}. It stays there.`
      : `Fixed to ${session.clock.moment(to)}, but it has no place there yet.`,
    undo,
  );
}

export const takeBackDeclines = ({ id }: Meeting, person: string): Promise<Meeting> =>
  change<Meeting>("DELETE", withQuery(`${meetingPath(id)}/decline`, { person }));

/** Without an occurrence, an optional person declines the whole series. */
export async function decline(meeting: Meeting, person: string, occurrence?: Occurrence): Promise<void> {
  await change<Meeting>("POST", `${meetingPath(meeting.id)}/decline`, { body: { person, occurrence: occurrence?.begins } });
  // Taking back is all or nothing, so it undoes only a first decline.
  tell("Declined.", meeting.declined?.some((one) => one.person === person) ? undefined : () => takeBackDeclines(meeting, person));
}

export async function skip({ clock }: Session, meeting: Meeting, occurrence: Occurrence): Promise<void> {
  await patchMeeting(meeting, keysToPin(occurrence, "skip"));
  tell(`${clock.day(occurrence.begins)} is skipped.`, () =>
    patchMeeting(meeting, keysToPin(occurrence, pinOf(meeting, occurrence) ?? null)),
  );
}
