/** The replies of /api/v1, as far as the pages use them. Times are texts in RFC 3339, and dates are "2027-03-23". */

export type Value = string | number | boolean | null | undefined | Value[] | { [key: string]: Value };

/** An entity's keys, each in any spelling that a plan allows. */
export type Keys = Record<string, Value>;

export type List<T> = { items: T[]; next: string | null };
export type FieldError = { field: string; message: string };
export type Span = { begins: string; ends: string };
export type Test = { works: boolean; detail: string };

export type Service = {
  name: string;
  now: string;
  zone: string;
  last_day: string;
  step: number;
  sends_mail: boolean;
  demo?: { name: string; office: string; role: "member" | "assistant" | "administrator" }[];
};

export type Entity = Keys & {
  id: string;
  name: string;
  email?: string;
  office?: string;
  calendar?: string[];
  calendar_status?: { state: "unread" | "read" | "failing"; at?: string; failure?: string };
  delivery_failure?: string;
};

export type Person = Entity & { role: string; feed?: string; assists?: string[] };

export type Habits = Keys & { zone: string; hours: string[]; prefers: string[]; avoids: string[]; away: string[]; days_off: string[] };

export type Occurrence = Span & {
  room: string | null;
  attendees: string[];
  further_rooms?: string[];
  absent?: string[];
  why?: string;
  date?: string;
};

type MoveRequest = { person: string; occurrence: string; to: string | null; message: string };

export type Meeting = Keys & {
  id: string;
  title: string;
  state: "waiting" | "placed" | "unplaced" | "cancelled";
  occurrences: Occurrence[];
  minutes?: number;
  owner?: string;
  attendees?: string[];
  optional?: string[];
  pinned?: string;
  except?: Record<string, string> | string;
  reason?: string;
  held_back?: string;
  skipped?: { date: string; reason: string }[];
  declined?: { person: string; begins: string | null }[];
  move_requests?: MoveRequest[];
};

export type Booking = Span & {
  meeting: string;
  title: string;
  room: string | null;
  headcount: number;
  attendees: string[];
  place?: string;
};
export type Schedule = { from: string; to: string; occurrences: Booking[]; busy: Span[] };

export type BestTime = Span & {
  room: string | null;
  absent: string[];
  moves: { keeps_a_place: boolean; title?: string }[];
  costs: string[];
  obstacles?: string[];
};
export type Preview = { items: BestTime[]; reason?: string };
export type Remedy = Span & { kind: string; keys: Keys; person?: string };
export type Effect = { keeps_a_place: boolean; id?: string; title?: string; from?: string; to?: string | null; without?: string[] };
export type Why = { free: boolean; reasons: string[] };

export type AuditEntry = {
  at: string;
  action: string;
  kind: string;
  id: string;
  by?: string;
  keys?: string[];
  people?: string[];
  from?: string;
  to?: string;
  why?: string;
};
export type NewsItem = AuditEntry & { title: string };
export type News = { items: NewsItem[]; after: number; until: number };

export type Credential = { id: string; label: string; made: string; expires: string; current: boolean; token?: string };
export type Trouble = { kind: "calendar" | "delivery" | "holidays"; name: string; failure: string };
export type Run = {
  id: number;
  kind: "requests" | "whole" | "tidy";
  at: string;
  seconds: number;
  messages: number;
  changes: number;
  has_report: boolean;
};
export type Workload = { name: string; meetings: number; minutes: number; longest_day: number; longest_run: number; lunches_lost: number };
export type Import = { added: string[]; changed: { name: string; keys: string[] }[]; unchanged: number; notices: string[] };
export type Sync = { calendars: number; delivered: number; problems: Trouble[] };
