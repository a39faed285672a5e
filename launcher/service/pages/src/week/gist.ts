import type { NewsItem } from "../api/types";
import { isByHand } from "../meeting/History";

// From all that has happened to one meeting, the newest first, to what its reader needs to know.

/** An item without a time gets "~", which sorts after every date. */
const dateOf = ({ from, to }: NewsItem): string => [from, to].filter(Boolean).sort()[0] ?? "~";

export const nearestFirst = (one: NewsItem, other: NewsItem): number =>
  dateOf(one) < dateOf(other) ? -1 : Number(dateOf(one) > dateOf(other));

const isAKeyOfItsTime = (key: string): boolean => key === "pinned" || key === "except";
const changesItsPlace = ({ action }: NewsItem): boolean => ["placed", "moved", "taken out"].includes(action);

/** A move by hand is two lines of the log. It is told once, with who made it. */
function withCauses(items: NewsItem[]): NewsItem[] {
  return items.flatMap((item, nth) => {
    const cause = items[nth + 1];
    const isTheirDoing = cause?.keys?.some(isAKeyOfItsTime) && (isByHand(item.why) || item.why?.includes("skips"));
    return item.keys?.every(isAKeyOfItsTime) ? [] : [isTheirDoing ? { ...item, by: cause?.by } : item];
  });
}

/** Where one date has changed more than once, only the net change is left, and nothing if it is back where it was. */
function netted(items: NewsItem[]): NewsItem[] {
  const net: NewsItem[] = [];
  for (const item of items.toReversed()) {
    const leadsToIt = (earlier: NewsItem): boolean =>
      changesItsPlace(earlier) &&
      changesItsPlace(item) &&
      (item.from ? earlier.to === item.from : earlier.action === "taken out" && earlier.from === item.to);
    const position = net.findIndex(leadsToIt);
    const from = position < 0 ? item.from : net.splice(position, 1)[0]?.from;
    if (position < 0) net.push(item);
    else if (from !== item.to) net.push({ ...item, from, action: from ? item.action : "placed" });
  }
  return net;
}

/** For a meeting that is new or gone, nothing else about it is news, except that it has lost a time. */
export function gistOf(items: NewsItem[]): NewsItem[] {
  const withAction = (action: string): NewsItem | undefined => items.find((item) => item.action === action);
  const [end, asked, latest] = [withAction("cancelled") ?? withAction("taken off"), withAction("asked"), items.find(changesItsPlace)];
  if (end) return [end];
  if (asked) return latest?.action === "taken out" ? [asked, latest] : [{ ...asked, to: latest?.to }];
  return netted(withCauses(items)).toSorted(nearestFirst);
}
