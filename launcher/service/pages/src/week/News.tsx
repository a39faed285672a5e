import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { request, withQuery } from "../api/client";
import { useResource } from "../api/resources";
import type { News, NewsItem } from "../api/types";
import { useEventWording } from "../meeting/History";
import { meetingAddress } from "../navigation";
import { Button } from "../parts/Button";
import { Card, FirstFew } from "../parts/Sections";
import { forPerson, useSession } from "../session";
import { recall, remember } from "../storage";
import { MINUTE } from "../text/clock";
import { counted } from "../text/words";
import { gistOf, nearestFirst } from "./gist";

const TIME_TO_READ_MS = 2000;
const LENGTH_OF_A_VISIT_MS = 30 * MINUTE;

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
  const matters = ({ action, from, to }: NewsItem): boolean =>
    action !== "asked to move" && (!(from ?? to) || (from ?? "") >= today || (to ?? "") >= today);
  const dismiss = (): void => {
    if (news) markRead(news.until);
    redraw(Date.now());
  };
  return { items: news?.items.filter(matters) ?? [], dismiss };
}

export function NewsCard({ items, dismiss, most }: Unread & { most: number }): JSX.Element | null {
  const inWords = useEventWording();
  const meetings = [...new Set(items.map(({ id }) => id))].map((id) => gistOf(items.filter((item) => item.id === id)));
  const lines = meetings
    .sort(([one], [other]) => (one && other ? nearestFirst(one, other) : 0))
    .flatMap(([first, ...rest]) =>
      first
        ? [
            <li key={first.id}>
              {first.action === "taken off" ? (
                <strong dir="auto">{first.title}</strong>
              ) : (
                <a dir="auto" href={meetingAddress(first.id, first.to ?? first.from)}>
                  {first.title}
                </a>
              )}{" "}
              {[first, ...rest.slice(0, rest.length === 1 ? 1 : 0)].map(inWords).join(" ")}{" "}
              {rest.length > 1 && `Its page has ${counted(rest.length, "more change")}.`}
            </li>,
          ]
        : [],
    );
  return lines.length === 0 ? null : (
    <Card
      title="Since you last looked"
      tone="news"
      beside={
        <Button look="quiet" onClick={dismiss}>
          Got it
        </Button>
      }
    >
      <FirstFew most={most}>{lines}</FirstFew>
    </Card>
  );
}
