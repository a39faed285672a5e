import { withQuery } from "./api/client";
import { Store, useStore } from "./store";

const address = new Store(new URL(location.href));

export const useAddress = (): URL => useStore(address);

export const useParameter = (name: string): string | undefined => useAddress().searchParams.get(name) ?? undefined;

export function go(to: string, { replaces = false } = {}): void {
  history[replaces ? "replaceState" : "pushState"](null, "", to);
  address.set(new URL(location.href));
}

/** The present address, with these parameters set or taken out. */
export const hereWith = (query: Record<string, string | undefined>): string =>
  withQuery(location.pathname, { ...Object.fromEntries(address.value.searchParams), ...query });

/** An address that keeps to the person for whom an assistant is acting. */
export const pageAddress = (path: string, query: Record<string, string | number | undefined> = {}): string =>
  withQuery(path, { for: address.value.searchParams.get("for") ?? undefined, ...query });

export const meetingAddress = (id: string, begins?: string): string => pageAddress(`/meeting/${encodeURIComponent(id)}`, { at: begins });

/** From now on, plain links within the pages load nothing. */
export function takeOverLinks(): void {
  addEventListener("popstate", () => address.set(new URL(location.href)));
  addEventListener("click", (event) => {
    const link = event.target instanceof Element ? event.target.closest("a") : null;
    const isPlain = event.button === 0 && !event.ctrlKey && !event.metaKey && !event.shiftKey && !event.altKey && !event.defaultPrevented;
    if (!link || !isPlain || link.origin !== location.origin || link.target || link.hash || /^\/(api|assets)\//.test(link.pathname)) return;
    event.preventDefault();
    go(link.href, { replaces: link.href === location.href });
  });
}
