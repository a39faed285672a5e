import { useLayoutEffect, useState } from "preact/hooks";
import { type Action, change, useAction } from "../api/changes";
import { asFailure, Failure, request } from "../api/client";
import { refresh } from "../api/resources";
import type { Effect, Keys, List, Value } from "../api/types";
import { isEmpty, isSame, only } from "../api/values";
import { useSession } from "../session";
import { recall, remember } from "../storage";

interface Draft {
  edits: Keys;
  /** What each of those keys was when it was first edited. */
  before: Keys;
}

export interface Subject {
  path: string;
  /** As the API has it now. Without it, saving makes something new. */
  saved?: Keys;
  /** What to show in place of a saved or missing value. */
  shown?: Keys;
  /** It tells two forms for one path apart. */
  part?: string;
  /** The route that says what a change would do to meetings. With it, a change that does anything is saved only at a second attempt. */
  effectsPath?: string;
}

/**
 * What has been typed into a form, laid over what is saved.
 *
 * Invariant: only edited keys are sent, and none over a value that someone else has given it meanwhile, unless the reader has been told
 * of that. The edits last until they are saved or discarded, also across a reload. Passwords do not.
 */
export interface Editor {
  action: Action;
  edits: Keys;
  isEdited: boolean;
  /** Someone else's values for edited keys, which the last attempt to save has found. */
  clashes: Keys;
  /** What the edits would do to meetings, if the last attempt to save has stopped for that. Empty if that could not be found out. */
  effects?: Effect[];
  get: (key: string) => Value;
  set: (keys: Keys) => void;
  discard: () => void;
  /** `further` keys are sent too. */
  save: <T>(then: (saved: T) => void, further?: Keys) => void;
}

const NO_DRAFT: Draft = { edits: {}, before: {} };

/** These move no meeting, or can be judged only once they are saved. */
const HARMLESS = [
  "name",
  "email",
  "role",
  "assistants",
  "deliver",
  "notify",
  "mail",
  "mail_password",
  "organizer",
  "calendar",
  "holidays",
  "prefers",
  "avoids",
];

export const asRequest = (keys: Keys): Keys =>
  Object.fromEntries(Object.entries(keys).map(([key, value]) => [key, isEmpty(value) ? null : value]));

export function useEditor({ path, saved, shown = {}, part = "", effectsPath }: Subject): Editor {
  const shelf = JSON.stringify(["draft", useSession().me.id, path, part]);
  const [draft, setDraft] = useState(() => recall<Draft>(shelf) ?? NO_DRAFT);
  const [clashes, setClashes] = useState<Keys>({});
  const [warning, setWarning] = useState<{ edits: Keys; effects: Effect[] }>();
  const action = useAction();
  const { edits } = draft;
  const isEdited = Object.keys(edits).length > 0;
  const unedited = (key: string): Value => (key in shown ? shown[key] : saved?.[key]);

  useLayoutEffect(
    () => remember(shelf, isEdited ? { ...draft, edits: only(edits, (key) => !key.endsWith("password")) } : undefined),
    [draft],
  );

  const set = (keys: Keys): void =>
    setDraft((old) => {
      const all = { ...old.edits, ...keys };
      const next = only(all, (key) => !isSame(all[key], unedited(key)));
      return {
        edits: next,
        before: Object.fromEntries(Object.keys(next).map((key) => [key, key in old.edits ? old.before[key] : saved?.[key]])),
      };
    });

  const discard = (): void => {
    remember(shelf, undefined);
    setDraft(NO_DRAFT);
    setClashes({});
    action.dismiss();
  };

  /** Undefined if there is a clash. */
  async function patch<T>(body: Keys, attempts = 3): Promise<T | undefined> {
    const { data: theirs, etag } = await request<Keys>("GET", path);
    const clashing = Object.keys(edits).filter((key) => !isSame(theirs[key], draft.before[key]) && !isSame(theirs[key], body[key]));
    const found = Object.fromEntries(clashing.map((key) => [key, theirs[key] ?? null]));
    setClashes(found);
    if (clashing.length > 0) {
      setDraft((old) => ({ ...old, before: { ...old.before, ...found } }));
      return void (await refresh(true));
    }
    try {
      return await change<T>("PATCH", path, { body, etag });
    } catch (error) {
      if (error instanceof Failure && error.status === 412 && attempts > 1) return patch(body, attempts - 1);
      throw error;
    }
  }

  const effects = warning?.edits === edits ? warning.effects : undefined;

  async function stopsForEffects(body: Keys): Promise<boolean> {
    const bearing = only(body, (key) => !HARMLESS.includes(key));
    if (!effectsPath || effects || Object.keys(bearing).length === 0) return false;
    try {
      const { items } = (await request<List<Effect>>("POST", effectsPath, { body: bearing })).data;
      if (items.length > 0) setWarning({ edits, effects: items });
      return items.length > 0;
    } catch (error) {
      // Any other refusal is about the keys or the connection, and saving says the same.
      const isBusy = [429, 500, 503].includes(asFailure(error).status);
      if (isBusy) setWarning({ edits, effects: [] });
      return isBusy;
    }
  }

  const save = <T>(then: (result: T) => void, further: Keys = {}): void =>
    action.run(async () => {
      const body = asRequest({ ...edits, ...further });
      if (await stopsForEffects(body)) return;
      const result = saved ? await patch<T>(body) : await change<T>("POST", path, { body });
      if (result === undefined) return;
      // What was typed while it was being saved stays.
      remember(shelf, undefined);
      setDraft((old) =>
        saved && old.edits !== edits
          ? { edits: only(old.edits, (key) => old.edits[key] !== edits[key]), before: result as Keys }
          : NO_DRAFT,
      );
      then(result);
    });

  return { action, edits, isEdited, clashes, effects, get: (key) => (key in edits ? edits[key] : unedited(key)), set, discard, save };
}
