import { useEffect } from "preact/hooks";
import { Store, useStore } from "../store";
import { asFailure, type Failure, type Reply, request } from "./client";
import type { List } from "./types";

/** What is known of one address of the API. It may have both: the last good data, and the failure of a later reading. */
export interface Resource<T> extends Partial<Reply<T>> {
  failure?: Failure;
  reload: () => void;
}

const MOST_KEPT = 60;

/** These can be long, and change only with the organisation. */
const isOfTheStaff = (path: string): boolean => /^\/(people|groups|offices)\?/.test(path);

async function readWhole(path: string): Promise<Reply<unknown>> {
  const reply = await request<Partial<List<unknown>>>("GET", path);
  if (!reply.data.next || !path.includes("limit=1000")) return reply;
  const rest = (await readWhole(reply.data.next)).data as List<unknown>;
  return { data: { items: [...(reply.data.items ?? []), ...rest.items], next: null }, etag: null };
}

/** Invariant: one reading is under way at a time. A wish for another waits for it, so an older reply never replaces a newer. */
class Entry extends Store<Resource<unknown>> {
  isStale = true;
  private reading?: Promise<void>;

  constructor(readonly path: string) {
    super({ reload: () => void this.read() });
  }

  read(): Promise<void> {
    this.isStale = true;
    return (this.reading ??= this.readUntilCurrent().finally(() => (this.reading = undefined)));
  }

  readIfNeeded(): void {
    if (!this.reading && (this.isStale || this.value.failure || !isOfTheStaff(this.path))) void this.read();
  }

  private async readUntilCurrent(): Promise<void> {
    const { reload } = this.value;
    while (this.isStale) {
      this.isStale = false;
      try {
        const reply = await readWhole(this.path);
        const isUnchanged =
          !this.value.failure && reply.etag === this.value.etag && JSON.stringify(reply.data) === JSON.stringify(this.value.data);
        if (!isUnchanged) this.set({ ...reply, reload });
      } catch (error) {
        const failure = asFailure(error);
        const isGone = failure.status === 403 || failure.status === 404;
        this.set({ ...(isGone ? { reload } : this.value), failure });
      }
    }
  }
}

const entries = new Map<string, Entry>();
const nothing = new Store<Resource<unknown>>({ reload: () => undefined });

function entryFor(path: string): Entry {
  const entry = entries.get(path) ?? new Entry(path);
  entries.delete(path);
  entries.set(path, entry);
  const unused = entries.size > MOST_KEPT ? [...entries.values()].find((one) => !one.isUsed && one !== entry) : undefined;
  if (unused) entries.delete(unused.path);
  return entry;
}

/** It shows what was read before at once, and stays current. A list with `limit=1000` is read to its end. */
export function useResource<T>(path: string | undefined): Resource<T> {
  const entry = path === undefined ? undefined : entryFor(path);
  useEffect(() => entry?.readIfNeeded(), [entry]);
  return useStore(entry ?? nothing) as Resource<T>;
}

export const useAll = <T>(kind: string): Resource<List<T>> => useResource<List<T>>(`/${kind}?limit=1000`);

/** Reads again what is on the page. The rest is read when it is next needed. */
export async function refresh(withTheStaff: boolean): Promise<void> {
  const touched = [...entries.values()].filter((entry) => withTheStaff || !isOfTheStaff(entry.path));
  for (const entry of touched) entry.isStale = true;
  await Promise.all(touched.filter((entry) => entry.isUsed).map((entry) => entry.read()));
}
