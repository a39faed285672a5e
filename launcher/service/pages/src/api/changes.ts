import { useRef, useState } from "preact/hooks";
import { asFailure, Failure, type Options, request, withQuery } from "./client";
import { refresh } from "./resources";

/** By request, the keys of those that got no answer. They may have arrived, so trying again must use the same key. */
const unanswered = new Map<string, string>();

const newKey = (): string => crypto.getRandomValues(new Uint32Array(4)).join("-");

/** Makes a change, and returns once it has been planned and the page shows it. */
export async function change<T>(method: string, path: string, options: Options = {}): Promise<T> {
  const isAFile = options.body instanceof Blob;
  const signature = JSON.stringify([method, path, isAFile ? newKey() : options.body]);
  const idempotencyKey = unanswered.get(signature) ?? newKey();
  unanswered.set(signature, idempotencyKey);
  try {
    const { data } = await request<T>(method, withQuery(path, { wait: 8 }), { ...options, idempotencyKey });
    unanswered.delete(signature);
    await refresh(!path.startsWith("/meetings"));
    return data;
  } catch (error) {
    if (!(error instanceof Failure) || error.status !== 0) unanswered.delete(signature);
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
