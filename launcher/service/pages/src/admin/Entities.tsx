import type { FunctionComponent, JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { change } from "../api/changes";
import { useAll, useResource } from "../api/resources";
import type { Entity, Keys } from "../api/types";
import { only, textOf } from "../api/values";
import { useEditor } from "../forms/editor";
import { type FieldKind, Fields, Form, More } from "../forms/Form";
import { go, hereWith, useParameter } from "../navigation";
import { AskFirst } from "../parts/Dialog";
import { Icon } from "../parts/Icon";
import { Card } from "../parts/Sections";
import { useShowMore } from "../parts/ShowMore";
import { Empty, Loaded } from "../parts/States";
import { tell } from "../parts/Toast";
import { useSession } from "../session";
import { isDate } from "../text/clock";
import { counted, folded } from "../text/words";

/** What tells people, groups, rooms and offices apart. All else about them is the same. */
export interface Kind {
  /** As in the API's routes. */
  list: string;
  one: string;
  purpose: string;
  fields: FieldKind[];
  /** By the title that they are under. `entity` is undefined for a new one. */
  further?: (entity?: Entity) => Record<string, FieldKind[]>;
  /** What its form shows for keys that are not set. */
  defaults?: Keys;
  detail: (entity: Entity) => string;
  /** What stands below its form. */
  Extras: FunctionComponent<Shown>;
  /** What stands below the form for a new one. */
  OtherWays?: FunctionComponent;
}

export interface Shown {
  path: string;
  entity: Entity;
  etag?: string | null;
}

const FEW = 5;

export const hasLeft = ({ leaves }: Entity, today: string): boolean => isDate(textOf(leaves)) && textOf(leaves) < today;

export async function remove({ path, entity, etag }: Shown): Promise<void> {
  await change("DELETE", path, { etag });
  go(hereWith({ id: undefined }), { replaces: true });
  tell(`${entity.name} is removed.`);
}

export function Remove(shown: Shown): JSX.Element {
  const { name } = shown.entity;
  return (
    <div>
      <AskFirst text={`Remove ${name}`} question={`Remove ${name}?`} yes="Remove" work={() => remove(shown)}>
        <p>This cannot be undone. It is refused while meetings or people still name it.</p>
      </AskFirst>
    </div>
  );
}

function EntityForm({ kind, path, entity }: { kind: Kind; path: string; entity?: Entity }): JSX.Element {
  const shown = only(kind.defaults ?? {}, (key) => !(key in (entity ?? {})));
  const editor = useEditor({ path, saved: entity, shown, effectsPath: entity && `${path}/effects` });
  const further = kind.further?.(entity) ?? {};
  const start = useRef<HTMLDivElement>(null);
  // Several are often added in a row.
  const done = ({ name }: Entity): void => {
    tell(entity ? "Saved." : `${name} is added.`);
    if (!entity) start.current?.querySelector("input")?.focus();
  };
  return (
    <Form
      editor={editor}
      onSave={() => editor.save(done)}
      submit={entity ? "Save" : "Add"}
      fields={[...kind.fields, ...Object.values(further).flat()]}
    >
      <div ref={start}>
        <Fields editor={editor} fields={kind.fields} />
      </div>
      <div>
        {Object.entries(further).map(([title, fields]) => (
          <More key={title} title={title} editor={editor} fields={fields} />
        ))}
      </div>
    </Form>
  );
}

function One({ kind, id }: { kind: Kind; id: string }): JSX.Element {
  const path = `/${kind.list}/${encodeURIComponent(id)}`;
  const resource = useResource<Entity>(path);
  const back = useRef<HTMLAnchorElement>(null);
  useEffect(() => back.current?.focus(), []);
  return (
    <>
      <a ref={back} class="back" href={hereWith({ id: undefined })}>
        <Icon name="earlier" /> All {kind.list}
      </a>
      <Loaded from={resource}>
        {(entity) => (
          <>
            <Card title={entity.name}>
              <EntityForm kind={kind} path={path} entity={entity} />
            </Card>
            <kind.Extras path={path} entity={entity} etag={resource.etag} />
          </>
        )}
      </Loaded>
    </>
  );
}

function Rows({ kind, all }: { kind: Kind; all: Entity[] }): JSX.Element {
  const sought = useParameter("q") ?? "";
  const today = useSession().clock.today();
  const found = all
    .filter((one) => folded(`${one.name} ${kind.detail(one)}`).includes(folded(sought)))
    .sort((a, b) => a.name.localeCompare(b.name));
  const [rows, showMore] = useShowMore(found);
  return (
    <>
      {all.length > FEW && (
        <input
          type="search"
          aria-label={`Search ${kind.list}`}
          placeholder={`Search ${counted(all.length, kind.one, kind.list)}`}
          value={sought}
          onInput={(event) => go(hereWith({ q: event.currentTarget.value }), { replaces: true })}
        />
      )}
      {found.length === 0 ? (
        <Empty title={all.length === 0 ? `No ${kind.list} yet` : "Nothing fits that"}>{all.length === 0 && <p>{kind.purpose}</p>}</Empty>
      ) : (
        <ul class="rows card">
          {rows.map((one) => (
            <li key={one.id}>
              <a href={hereWith({ id: one.id })}>
                <span>
                  <strong dir="auto">{one.name}</strong> <span class="detail">{kind.detail(one)}</span>
                </span>
                {hasLeft(one, today) && <span class="badge">Has left</span>}
                {(one.calendar_status?.state === "failing" || one.delivery_failure) && <span class="badge bad">Failing</span>}
              </a>
            </li>
          ))}
        </ul>
      )}
      {showMore}
    </>
  );
}

export function Entities({ kind }: { kind: Kind }): JSX.Element {
  const id = useParameter("id");
  const all = useAll<Entity>(kind.list);
  const adding = `Add ${kind.one === "office" ? "an" : "a"} ${kind.one}`;
  if (id) return <One key={id} kind={kind} id={id} />;
  return (
    <div class="columns">
      <div class="stack">
        {all.data && all.data.items.length > FEW && (
          <a class="to-the-form" href="#add">
            {adding}
          </a>
        )}
        <Loaded from={all}>{({ items }) => <Rows kind={kind} all={items} />}</Loaded>
      </div>
      <div class="stack" id="add">
        <Card title={adding}>
          <EntityForm kind={kind} path={`/${kind.list}`} />
        </Card>
        {kind.OtherWays && <kind.OtherWays />}
      </div>
    </div>
  );
}
