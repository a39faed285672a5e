import { Clock, dateInWords } from "./clock";
import { labelOf } from "./labels";

// The API speaks to those who write plans: it names keys, and gives times in English, in the organisation's zone. This puts
// that into the words of the pages.

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const MOMENT = new RegExp(
  `\\b(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun) (\\d{1,2}) (${MONTHS.join("|")}) (\\d{4})(?: (\\d\\d:\\d\\d)(?:-(\\d\\d:\\d\\d))?)?`,
  "g",
);
const NOTE_OF_THE_ZONE = / \(times in [^)]+\)$/;

const PHRASES: [RegExp, string | ((whole: string, part: string) => string)][] = [
  [/with `quorum: [^`]+`/g, "if fewer people were enough,"],
  [/\bthe plan skips it\b/g, "it was skipped"],
  [/\bits dates lie before the plan's first day\b/g, "its dates are over"],
  [/\bgive it an `earliest` instead\b/g, "set “Not before” instead"],
  [/\bpin it to a time at which a slot begins, such as (.*), or use a finer `slot`/g, "no meeting starts at that minute. Choose $1"],
  [/\bwrite smtp:\/\//g, "choose STARTTLS"],
  [/\bwrite smtps:\/\//g, "choose TLS"],
  [/\bwrite `deliver: mail`/g, "choose “Invitations by mail” under “Delivery”"],
  [/ \(\w+\)(?= would then have)/g, ""],
  [/ would then have a mistake: it still names this\./g, " still names this."],
  [/has `moves: never`/g, "never makes way"],
  [/it has `if_missed: skip`/g, "its missed dates are not made up"],
  [/`max_per_day`/g, "daily limit"],
  [/`max_per_week`/g, "weekly limit"],
  [/`max_run`/g, "limit on time without a break"],
  [/`buffer`|\bbuffer\b/g, "gap between meetings"],
  [/`(hours|notice|calendar|zone)`/g, "$1"],
  [/`slot`|\bslot\b/g, "time step"],
  [/\bslots\b/g, "time steps"],
  [/`(launcher [^`]+)`/g, "“$1”"],
  [/`([a-z_]+)`/g, (_, key) => `“${labelOf(key)}”`],
  [/`([^`]+)`/g, "“$1”"],
  [/\bthe plan's\b/g, "the organisation's"],
  [/\bits attendees\b/g, "its people"],
  [/\bevery start\b/g, "every time"],
  [/\bthe negotiation\b/g, "almanac"],
  [/\bit is pinned\b/g, "it is fixed"],
  [/\bpinned to\b/g, "fixed to"],
];

function withPlainPhrases(text: string): string {
  // The branches look alike, but each picks one overload of `replace`, which takes no union.
  return PHRASES.reduce(
    (result, [pattern, words]) => (typeof words === "string" ? result.replace(pattern, words) : result.replace(pattern, words)),
    text,
  );
}

function momentFor(reader: Clock, stated: Clock, [day, month, year, begins, ends]: (string | undefined)[]): string {
  const date = `${year}-${String(MONTHS.indexOf(month ?? "") + 1).padStart(2, "0")}-${day?.padStart(2, "0")}`;
  const [first, last] = [begins, ends].map((time) => time && stated.timeAt(`${date}T${time}`));
  if (!first) return dateInWords(date);
  return last && last > first ? reader.span({ begins: first, ends: last }) : reader.moment(first);
}

/** What stands in quotes is someone's own text, and stays as it is. */
export function inPlainWords(stated: string, clocks?: { reader: Clock; zone: string }): string {
  // Two meetings that the reader may not see give the same clause twice.
  const text = stated.replace('"earliest" and "latest"', "`earliest` and `latest`").replace(/(another meeting [^;]{1,200}?) and \1/g, "$1");
  // Someone's working hours are given on their own clock, with its name.
  const isOnOwnClocks = /\d\d:\d\d in \p{Lu}/u.test(text);
  const hasOtherTimes = !isOnOwnClocks && /\d\d:\d\d/.test(text.replace(MOMENT, ""));
  const parts = (clocks && !hasOtherTimes ? text.replace(NOTE_OF_THE_ZONE, "") : text).split(/"([^"]*)"/);
  const withLocalTimes = (part: string): string =>
    clocks && !isOnOwnClocks
      ? part.replace(MOMENT, (_, ...fields: (string | undefined)[]) => momentFor(clocks.reader, new Clock(clocks.zone), fields))
      : part;
  return parts.map((part, nth) => (nth % 2 === 1 ? `“${part}”` : withLocalTimes(withPlainPhrases(part)))).join("");
}
