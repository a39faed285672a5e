import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";
import { go, hereWith, pageAddress } from "../navigation";
import { useSession } from "../session";

export function Card({ title, tone = "", beside, children }: { title: string; tone?: string; beside?: ComponentChildren; children: ComponentChildren }): JSX.Element {
  const id = useId();
  return (
    <section class={`card stack ${tone}`} aria-labelledby={id}>
      <div class="bar">
        <h2 id={id} dir="auto">{title}</h2>
        {beside}
      </div>
      {children}
    </section>
  );
}

/** `tabs` are the titles of a page's parts, by the last part of their addresses. */
export function Tabs({ label, page, tabs, current }: { label: string; page: string; tabs: Record<string, { title: string }>; current: string }): JSX.Element {
  return (
    <nav class="tabs" aria-label={label}>
      {Object.entries(tabs).map(([name, { title }]) => (
        <a key={name} href={pageAddress(`${page}/${name}`)} aria-current={name === current ? "page" : undefined}>{title}</a>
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
        {principals.map((name) => <option key={name} value={name}>{name === me.name ? "Myself" : name}</option>)}
      </select>
    </label>
  );
}
