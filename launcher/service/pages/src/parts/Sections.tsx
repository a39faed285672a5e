import type { ComponentChildren, JSX } from "preact";
import { useId, useState } from "preact/hooks";
import { go, hereWith, pageAddress } from "../navigation";
import { useSession } from "../session";
import { Button } from "./Button";

export function Card({
  title,
  tone = "",
  beside,
  children,
}: {
  title: string;
  tone?: string;
  beside?: ComponentChildren;
  children: ComponentChildren;
}): JSX.Element {
  const id = useId();
  return (
    <section class={`card stack ${tone}`} aria-labelledby={id}>
      <div class="bar">
        <h2 id={id} dir="auto">
          {title}
        </h2>
        {beside}
      </div>
      {children}
    </section>
  );
}

/** `tabs` are the titles of a page's parts, by the last part of their addresses. */
export function Tabs({
  label,
  page,
  tabs,
  current,
}: {
  label: string;
  page: string;
  tabs: Record<string, { title: string }>;
  current: string;
}): JSX.Element {
  return (
    <nav class="tabs" aria-label={label}>
      {Object.entries(tabs).map(([name, { title }]) => (
        <a key={name} href={pageAddress(`${page}/${name}`)} aria-current={name === current ? "page" : undefined}>
          {title}
        </a>
      ))}
    </nav>
  );
}

/** For an assistant: whose week or settings these are. */
export function PersonSwitch(): JSX.Element | null {
  const { me, principals, person } = useSession();
  if (principals.length < 2) return null;
  return (
    <label class="inline">
      For
      <select value={person} onChange={({ currentTarget: { value } }) => go(hereWith({ for: value === me.name ? undefined : value }))}>
        {principals.map((name) => (
          <option key={name} value={name}>
            {name === me.name ? "Myself" : name}
          </option>
        ))}
      </select>
    </label>
  );
}

/** A list whose later items are one step further in. */
export function FirstFew({ most, children }: { most: number; children: JSX.Element[] }): JSX.Element {
  const [showsAll, setShowsAll] = useState(false);
  return (
    <>
      <ul class="lines">{showsAll ? children : children.slice(0, most)}</ul>
      {!showsAll && children.length > most && (
        <div class="more">
          <Button look="quiet" onClick={() => setShowsAll(true)}>
            Show all {children.length}
          </Button>
        </div>
      )}
    </>
  );
}
