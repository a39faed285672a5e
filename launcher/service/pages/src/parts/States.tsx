import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Failure } from "../api/client";
import { labelOf } from "../text/labels";
import { sentence } from "../text/words";
import { Button } from "./Button";
import { Icon } from "./Icon";
import { useWording } from "./wording";

export function Loading(): JSX.Element {
  return (
    <div class="loading" role="status">
      <span class="unseen">Loading</span>
      <i />
      <i />
      <i />
    </div>
  );
}

export function Empty({ title, children }: { title: string; children?: ComponentChildren }): JSX.Element {
  return (
    <div class="empty">
      <strong>{title}</strong>
      {children}
    </div>
  );
}

export function Notice({ tone, children }: { tone: "good" | "warning" | "bad"; children: ComponentChildren }): JSX.Element {
  return (
    <div class={`notice ${tone}`} role={tone === "bad" ? "alert" : "status"}>
      <Icon name={tone === "good" ? "check" : "alert"} />
      <div>{children}</div>
    </div>
  );
}

const MOST_ERRORS_SHOWN = 20;

/** A field is a key, perhaps after a place in a file, as in "team.csv:4: email". */
function placeInWords(field: string): string {
  const [, file, row, key] = /^(.*?):(\d+)(?:: (\w+))?$/.exec(field) ?? [];
  if (file) return `Row ${row}${key ? `, ${labelOf(key)}` : ""}: `;
  if (["body", "to", "id"].includes(field)) return "";
  return `${/^\w+$/.test(field) ? labelOf(field) : field}: `;
}

/** `shownAt` are the keys whose errors stand beside their own fields. */
export function Problem({ failure, shownAt = [] }: { failure?: Failure; shownAt?: string[] }): JSX.Element | null {
  const plain = useWording();
  if (!failure) return null;
  const lines = failure.errors.map(({ field, message }) =>
    shownAt.includes(field) ? `Check “${labelOf(field)}”` : placeInWords(field) + plain(message),
  );
  return (
    <Notice tone="bad">
      {(lines.length > 0 ? [...new Set(lines)].slice(0, MOST_ERRORS_SHOWN) : [plain(failure.message)]).map((line) => (
        <p key={line}>{sentence(line)}</p>
      ))}
      {lines.length > MOST_ERRORS_SHOWN && <p>There are {lines.length - MOST_ERRORS_SHOWN} more.</p>}
    </Notice>
  );
}

interface Readable<T> {
  data?: T;
  failure?: Failure;
  reload: () => void;
}

/** What was read once stays on the page while later readings fail. */
export function Loaded<T>({ from, children }: { from: Readable<T>; children: (data: T) => ComponentChildren }): JSX.Element {
  const plain = useWording();
  if (from.data !== undefined) return <>{children(from.data)}</>;
  if (!from.failure) return <Loading />;
  const { status, message } = from.failure;
  if (status === 403 || status === 404)
    return (
      <Empty title={plain(message)}>
        <a href="/">Go to my week</a>
      </Empty>
    );
  return (
    <div role="alert">
      <Empty title={status === 0 ? "You are offline" : "This could not be loaded"}>
        <p>{status === 0 ? "It will load by itself once almanac can be reached." : plain(message)}</p>
        <Button onClick={from.reload}>Try again</Button>
      </Empty>
    </div>
  );
}

let hasShownAPage = false;

/** A page's heading. It takes the focus from the link that led here, so that a screen reader tells where one is. */
export function Heading({ children, keepsFocus = false }: { children: string; keepsFocus?: boolean }): JSX.Element {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => void (document.title = `${children} · almanac`), [children]);
  useEffect(() => {
    if (hasShownAPage) scrollTo(0, 0);
    if (hasShownAPage && !keepsFocus) heading.current?.focus({ preventScroll: true });
    hasShownAPage = true;
  }, []);
  return (
    <h1 ref={heading} tabIndex={-1} dir="auto">
      {children}
    </h1>
  );
}
