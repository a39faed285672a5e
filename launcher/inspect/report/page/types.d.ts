/** What report.cpp and replay.cpp write into the page. People, rooms and meetings are named by position. */
interface RunData {
  name: string;
  highlights: [topic: string, figure: string, who: string][];
  discomfort: number;
  /** Of welfare less discomfort. */
  quality: [reached: number, bound: number, text: string] | null;
  strategy: string;
  seed: string;
  privacy: string[];
  welfare: number;
  bound: number | null;
  gini: number;
  rounds: number;
  messages: number;
  cutShort: boolean;
  days: number;
  slotsPerDay: number;
  /** `firstDay` counts from 1970. `days` is the number of the plan's dates, which the slots may overrun. */
  dates: (Clock & { firstDay: number; days: number }) | null;
  revision: number;
  changes: Change[];
  people: Person[];
  rooms: Owner[];
  meetings: Meeting[];
  /** False if there are too many meetings to give each its other starts. */
  isExplained: boolean;
  /** Set by the service. A preference then says only whether that person comes, and messages have no text. */
  hidesOffers?: boolean;
  series: Series[];
  /** Required attendees without whom a meeting goes ahead. */
  absences: [meeting: number, person: number, why: string, quorum: string][];
  orders: [earlier: number, later: number][];
  progress: [round: number, welfare: number, placed: number][];
  replay: Replay | null;
}

interface Change {
  id: string;
  change: string;
  from: string;
  to: string;
  why: string;
  /** The rest only in a plan. `when` is its present or last start. `had` and `has` are people and rooms. */
  title?: string;
  oldTitle?: string;
  when?: string;
  had?: number[];
  has?: number[];
}

interface Series {
  id: string;
  /** An occurrence with the usual people. */
  usual: number;
  /** On the plan's clock: "Tuesdays 10:00-11:00; 4 times from Tue 2 Feb 2027", and "Tuesdays". */
  when: string;
  days: string;
  /** What keeps it from other standing times. */
  why: string;
  exceptions: [date: string, what: string, occurrence: number, standingSlot: number][];
}

interface Owner {
  id: string;
  busy: number[];
  off: number[];
}

/** From each slot of `shifts` on, the wall clock is that many seconds ahead of the first midnight. */
interface Clock {
  zone: string;
  shifts: [slot: number, seconds: number][];
}

interface Person extends Owner {
  visitor: boolean;
  /** Lengths are in slots. */
  figures: [meetings: number, booked: number, day: number, run: number, wait: number, lunchesLost: number, avoided: number];
  /** If they have a zone of their own. */
  clock?: Clock;
}

interface Meeting {
  /** The title, numbered if another meeting has it too. */
  id: string;
  title: string;
  length: number;
  /** Its length as the plan gives it, which `length` rounds up to slots; 0 without a plan. */
  minutes: number;
  start: number | null;
  room: number | null;
  /** That room, and those of further offices. */
  rooms: number[];
  location: string;
  pinned: boolean;
  /** If so, it is pinned for that reason. */
  begun: boolean;
  held: boolean;
  /** The plan's dates have not yet reached it. */
  waits: boolean;
  /** False for an occurrence that does not exist, since its standing time is outside the dates. */
  due: boolean;
  /** The id of its series, or empty. */
  series: string;
  reason: string;
  why: string;
  /** The names of the meetings that it follows. */
  after: string[];
  /** "2 of Ana, Raj and Mei", or empty. */
  pools: string;
  /** The preference is 0 for one who does not come. The role is required, optional or chosen. `percent` is of their favourite start. */
  attendees: [person: number, preference: number, role: 0 | 1 | 2, percent: number][];
}

interface Replay {
  /** How many frames the run had. Kept are the `first` few, every `stride`th, and the last. */
  total: number;
  stride: number;
  first: number;
  frames: Frame[];
}

type State = "held" | "booked" | "asks" | "watches" | "contested" | "yields" | "taken";

interface Frame {
  title: string;
  round: number;
  unlisted: number;
  /** Agents are named by address: the synchronizer, the meetings, the people, the rooms, the orders. */
  messages: [from: number, to: number[], type: string, text: string][];
  /** Changes since the frame before; -1 for no start. */
  holds: [meeting: number, start: number][];
  marks: [meeting: number, start: number, state: State][];
}

/** Something to draw on the calendar. */
interface Entry {
  meeting: number | null;
  start: number;
  length: number;
  state: State | "busy" | "off";
  /** It is the meeting that the player follows. */
  isFollowed?: boolean;
}

/** The part of an entry that lies in one day, in hours from its midnight. */
interface Piece {
  entry: Entry;
  from: number;
  to: number;
  lane: number;
  lanes: number;
}

/** What the reader has chosen. The meeting and the frame are the player's. `owner` counts the people, then the rooms. */
interface View {
  owner: number | null;
  meeting: number | null;
  layout: "week" | "people" | "rooms" | "visitors" | "sheets";
  week: number;
  frame: number;
}
