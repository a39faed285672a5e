import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { useAction } from "../api/changes";
import { Store, useStore } from "../store";
import { Button } from "./Button";
import { Icon } from "./Icon";
import { Problem } from "./States";

interface Message {
  text: string;
  undo?: () => Promise<unknown>;
}

const SHOWN_MS = 4000;
const SHOWN_WITH_UNDO_MS = 15_000;

const latest = new Store<Message | undefined>(undefined);

/** Says that something has been done. */
export const tell = (text: string, undo?: Message["undo"]): void => latest.set({ text, undo });

export function Toast(): JSX.Element {
  const message = useStore(latest);
  const action = useAction();
  useEffect(action.dismiss, [message]);
  useEffect(() => {
    if (action.isBusy || action.failure) return undefined;
    const timer = setTimeout(() => latest.set(undefined), message?.undo ? SHOWN_WITH_UNDO_MS : SHOWN_MS);
    return () => clearTimeout(timer);
  }, [message, action.isBusy, action.failure]);
  const undo = message?.undo;
  return (
    <div class="toasts" role="status">
      <Problem failure={message && action.failure} />
      {message && (
        <div class="toast">
          <span>{message.text}</span>
          {undo && (
            <Button
              look="quiet"
              action={action}
              onClick={() => action.run(() => undo().then(() => tell("Undone. Any meeting that had to move for it stays moved.")))}
            >
              Undo
            </Button>
          )}
          <Button look="quiet" label="Dismiss" onClick={() => latest.set(undefined)}>
            <Icon name="close" />
          </Button>
        </div>
      )}
    </div>
  );
}
