import type { Habits, Person } from "../api/types";
import type { Editor } from "../forms/editor";
import { tell } from "../parts/Toast";

/** What each part of the settings gets: the person's own keys, and what holds for them with the defaults filled in. */
export interface Own {
  path: string;
  person: Person;
  etag?: string | null;
  habits: Habits;
}

export const effectsPathOf = (idOrName: string): string => `/people/${encodeURIComponent(idOrName)}/effects`;

export const saveAndTell = (editor: Editor) => (): void => editor.save(() => tell("Saved."));
