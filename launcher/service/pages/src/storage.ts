import { useState } from "preact/hooks";

/** What a browser keeps between loads. It may refuse, and the pages then work without. */
export type Shelf = "sessionStorage" | "localStorage";

export function recall<T>(key: string, shelf: Shelf = "sessionStorage"): T | undefined {
  try {
    return (JSON.parse(window[shelf].getItem(key) ?? "null") as T | null) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(key: string, value: unknown, shelf: Shelf = "sessionStorage"): void {
  try {
    if (value === undefined) window[shelf].removeItem(key);
    else window[shelf].setItem(key, JSON.stringify(value));
  } catch {
    // It is forgotten.
  }
}

export function forgetThisTab(): void {
  try {
    sessionStorage.clear();
  } catch {
    // Nothing was kept.
  }
}

/** State that outlasts its component, and a reload. */
export function useRemembered<T>(key: string): [T | undefined, (value?: T) => void] {
  const [value, setValue] = useState(() => recall<T>(key));
  const set = (next?: T): void => {
    remember(key, next);
    setValue(next);
  };
  return [value, set];
}
