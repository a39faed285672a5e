import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Button } from "./Button";

/** The first of a long list's items, and a button that adds `step` more for as long as there are any. */
export function useShowMore<T>(
  items: T[],
  { first = 50, step = 50, look }: { first?: number; step?: number; look?: "quiet" } = {},
): [T[], JSX.Element | false] {
  const [most, setMost] = useState(first);
  const button = items.length > most && (
    <div>
      <Button look={look} onClick={() => setMost(most + step)}>
        Show more
      </Button>
    </div>
  );
  return [items.slice(0, most), button];
}
