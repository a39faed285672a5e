import { useRef, useState } from "preact/hooks";
import { recall, remember } from "../storage";
import { asFailure, type Failure, type Options, request, withQuery } from "./client";
import { refresh } from "./resources";

/**
 * The latest request that got no answer may have arrived, so trying it again must use the same idempotency key. Only a request for a new
 * meeting is stored under this name, to outlast a reload as its draft does. Other requests may hold a password.
 */
const UNANSWERED = "unanswered request";
let unanswered = recall<{ signature: string; key: string }>(UNANSWERED);

const newKey = (): string => crypto.getRandomValues(new Uint32Array(4)).join("-");

/** Makes a change, and returns once it has been planned and the page shows it. */
export async function change<T>(method: string, path: string, options: Options = {}): Promise<T> {
  const note = (next: typeof unanswered): void => {
    unanswered = next;
    remember(UNANSWERED, path === "/meetings" ? next : undefined);
  };
  const signature = JSON.stringify([method, path, options.body instanceof Blob ? newKey() : options.body]);
  const key = unanswered?.signature === signature ? unanswered.key : newKey();
  note({ signature, key });
  try {
    const { data } = await request<T>(method, withQuery(path, { wait: 8 }), { ...options, idempotencyKey: key });
    await refresh(!path.startsWith("/meetings"));
    note(undefined);
    return data;
  } catch (error) {
    if (asFailure(error).status !== 0) note(undefined);
    throw error;
  }
}

export interface Action {
  isBusy: boolean;
  failure?: Failure;
  /** It does nothing while earlier work is under way, so a double click counts once. */
  run: (work: () => Promise<unknown>) => void;
  dismiss: () => void;
}

export function useAction(): Action {
  const [state, setState] = useState<{ isBusy: boolean; failure?: Failure }>({ isBusy: false });
  const isUnderWay = useRef(false);
  const end = (failure?: Failure): void => {
    isUnderWay.current = false;
    setState({ isBusy: false, failure });
  };
  const run = (work: () => Promise<unknown>): void => {
    if (isUnderWay.current) return;
    isUnderWay.current = true;
    setState({ isBusy: true });
    work().then(
      () => end(),
      (error: unknown) => end(asFailure(error)),
    );
  };
  return { ...state, run, dismiss: () => setState(({ isBusy }) => ({ isBusy })) };
}
