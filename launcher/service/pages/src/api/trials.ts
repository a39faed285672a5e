import { useEffect, useState } from "preact/hooks";
import { useStore } from "../store";
import { asFailure, type Failure, isOffline, request } from "./client";
import type { Keys } from "./types";

export interface Trial<T> {
  /** While `isBusy`, this is the answer to an earlier question. */
  data?: T;
  failure?: Failure;
  isBusy: boolean;
  reload: () => void;
}

const PAUSE_IN_TYPING_MS = 250;

const isTyping = (): boolean =>
  document.activeElement?.matches("textarea, input:not([role=combobox], [type=radio], [type=checkbox])") ?? false;

/** Asks a question that books nothing, and again whenever it changes. `version` asks again although it has not. */
export function useTrial<T>(path: string | undefined, body?: Keys, version = ""): Trial<T> {
  const [attempt, setAttempt] = useState(0);
  const question = JSON.stringify([path, body, version, attempt, useStore(isOffline)]);
  const [answer, setAnswer] = useState<{ question: string; data?: T; failure?: Failure }>();
  useEffect(() => {
    if (path === undefined) return undefined;
    const stop = new AbortController();
    const ask = (): void =>
      void request<T>(body ? "POST" : "GET", path, { body, signal: stop.signal }).then(
        ({ data }) => setAnswer({ question, data }),
        (error: unknown) => stop.signal.aborted || setAnswer({ question, failure: asFailure(error) }),
      );
    const timer = setTimeout(ask, answer && isTyping() ? PAUSE_IN_TYPING_MS : 0);
    return () => {
      clearTimeout(timer);
      stop.abort();
    };
  }, [question]);
  const reload = (): void => setAttempt(attempt + 1);
  return path === undefined
    ? { isBusy: false, reload }
    : { data: answer?.data, failure: answer?.failure, isBusy: answer?.question !== question, reload };
}
