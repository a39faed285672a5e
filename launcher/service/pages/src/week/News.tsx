import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { request, withQuery } from "../api/client";
import { useResource } from "../api/resources";
import type { News, NewsItem } from "../api/types";
import { useEventWording } from "../meeting/History";
import { meetingAddress } from "../navigation";
import { Button } from "../parts/Button";
import { Card } from "../parts/Sections";
import { forPerson, useSession } from "../session";
import { recall, remember } from "../storage";
import { MINUTE } from "../text/clock";
import { counted } from "../text/words";

const TIME_TO_READ_MS = 2000;
const LENGTH_OF_A_VISIT_MS = 30 * MINUTE;
const FIRST_SHOWN = 3;

export interface Unread {
  items: NewsItem[];
  dismiss: () => void;
}

/** News count as read once they have been on the screen, on every device. This tab still shows them for the rest of the visit. */
export function useNews(): Unread {
  const session = useSession();
  const route = forPerson(session, "/me/news");
  const shelf = `news ${session.me.id} ${route}`;
  const [, redraw] = useState(0);
  const visit = recall<{ after: number; began: number }>(shelf);
  const after = visit && Date.now() - visit.began < LENGTH_OF_A_VISIT_MS ? visit.after : undefined;
  const { data } = useResource<News>(withQuery(route, { after }));
  const [last, setLast] = useState<{ route: string; news: News }>();
  useEffect(() => data && setLast({ route, news: data }), [data]);
  const news = data ?? (last?.route === route && last.news.after === after ? last.news : undefined);
  const markRead = (keptAfter: number): void => {
    remember(shelf, { after: keptAfter, began: Date.now() });
    // If this fails, they are shown once more.
    request("POST", route, { body: { until: news?.until } }).catch(() => undefined);
  };
  useEffect(() => {
    const timer = setTimeout(() => news && news.until > news.after && !document.hidden && markRead(news.after), TIME_TO_READ_MS);
    return () => clearTimeout(timer);
  }, [route, news?.until, news?.after, document.hidden]);
  const today = session.clock.timeAt(session.clock.today()) ?? "";
  const matters = ({ action, from, to }: NewsItem): boolean => action !== "asked to move" && (!(from ?? to) || (from ?? "") >= today || (to ?? "") >= today);
  const dismiss = (): void => {
    if (news) markRead(news.until);
    redraw(Date.now());
  };
  return { items: news?.items.filter(matters) ?? [], dismiss };
}

/** For a meeting that is new or gone, nothing else about it is news. */
function gistOf(items: NewsItem[]): NewsItem[] {
  const withAction = (action: string): NewsItem | undefined => items.find((item) => item.action === action);
  const [end, asked, placed] = [withAction("cancelled") ?? withAction("taken off"), withAction("asked"), items.find(({ to }) => to)];
  if (end) return [end];
  if (asked) return [{ ...asked, to: placed?.to }];
  const effects = items.filter(({ action, keys }) => action !== "changed" || !keys?.every((key) => key === "pinned" || key === "except"));
  return effects.length > 0 ? effects : items;
}

export function NewsCard({ items, dismiss }: Unread): JSX.Element | null {
  const [showsAll, setShowsAll] = useState(false);
  const inWords = useEventWording();
  const meetings = [...new Set(items.map(({ id }) => id))].map((id) => gistOf(items.filter((item) => item.id === id)));
  if (meetings.length === 0) return null;
  return (
    <Card title="Since you last looked" tone="news" beside={<Button look="quiet" onClick={dismiss}>Got it</Button>}>
      <ul class="lines">
        {meetings.slice(0, showsAll ? undefined : FIRST_SHOWN).map(([latest, ...earlier]) => latest && (
          <li key={latest.id}>
            {latest.action === "taken off" ? <strong dir="auto">{latest.title}</strong> : <a dir="auto" href={meetingAddress(latest.id, latest.to)}>{latest.title}</a>}{" "}
            {[latest, ...earlier.slice(0, 1)].reverse().map(inWords).join(" ")} {earlier.length > 1 && `And ${counted(earlier.length - 1, "more change")}.`}
          </li>
        ))}
      </ul>
      {!showsAll && meetings.length > FIRST_SHOWN && <div><Button look="quiet" onClick={() => setShowsAll(true)}>Show all {meetings.length}</Button></div>}
    </Card>
  );
}
