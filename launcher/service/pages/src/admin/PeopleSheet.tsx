import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { change, useAction } from "../api/changes";
import { Failure, request, withQuery } from "../api/client";
import { useAll } from "../api/resources";
import type { Entity, Import } from "../api/types";
import { Button } from "../parts/Button";
import { Card } from "../parts/Sections";
import { Notice, Problem } from "../parts/States";
import { tell } from "../parts/Toast";
import { useWording } from "../parts/wording";
import { useSession } from "../session";
import { labelOf } from "../text/labels";
import { counted, listed, sentence } from "../text/words";

const LARGEST_FILE = 256 * 1024;

function InviteAll({ names }: { names: string[] }): JSX.Element | null {
  const action = useAction();
  const [invited, setInvited] = useState<string[]>([]);
  const people = useAll<Entity>("people").data?.items ?? [];
  const waiting = people.filter(({ name, email }) => email && names.includes(name) && !invited.includes(name));
  const invite = async (): Promise<void> => {
    for (const { id, name } of waiting) {
      const { failure } = (await request<{ failure?: string }>("POST", `/people/${encodeURIComponent(id)}/invitation`)).data;
      if (failure) throw new Failure(409, `The invitation for ${name} could not be mailed: ${failure}`);
      setInvited((old) => [...old, name]);
    }
    tell("They are invited.");
  };
  if (!useSession().service.sends_mail || waiting.length === 0) return null;
  return (
    <>
      <div>
        <Button action={action} onClick={() => action.run(invite)}>
          Mail an invitation to {counted(waiting.length, "newcomer")}
        </Button>
      </div>
      <Problem failure={action.failure} />
    </>
  );
}

/** It shows what a file would do before it does that. */
export function PeopleSheet(): JSX.Element {
  const [tried, setTried] = useState<{ path: string; bytes: Blob; result: Import }>();
  const [newcomers, setNewcomers] = useState<string[]>([]);
  const action = useAction();
  const plain = useWording();
  const tryOut = async (input: HTMLInputElement): Promise<void> => {
    const file = input.files?.[0];
    setTried(undefined);
    if (!file) return;
    const bytes = new Blob([await file.slice(0, LARGEST_FILE).arrayBuffer()]);
    input.value = ""; // So that the same file can be chosen again once it is corrected.
    if (file.size > LARGEST_FILE)
      throw new Failure(413, "This file is larger than the limit of 256 KiB. Take out other sheets and columns, or split it.");
    const path = withQuery("/people/import", { name: file.name });
    setTried({ path, bytes, result: (await request<Import>("POST", withQuery(path, { dry_run: "true" }), { body: bytes })).data });
  };
  const take = async (path: string, body: Blob): Promise<void> => {
    const { added, changed } = await change<Import>("POST", path, { body });
    setTried(undefined);
    setNewcomers(added);
    tell(`${counted(added.length, "person", "people")} added, ${changed.length} changed.`);
  };
  const { added = [], changed = [], unchanged = 0, notices = [] } = tried?.result ?? {};
  return (
    <Card title="From a spreadsheet">
      <div class="field">
        <label for="sheet">An Excel or CSV file</label>
        <input
          id="sheet"
          type="file"
          accept=".xlsx,.csv,.tsv,.txt"
          aria-describedby="sheet-note"
          onChange={({ currentTarget }) => action.run(() => tryOut(currentTarget))}
        />
        <p id="sheet-note" class="hint">
          It has the columns Name and Email, and perhaps Role, Zone, Hours, First day and Office. Add the offices first. Nobody is removed.
        </p>
      </div>
      <Problem failure={action.failure} />
      <InviteAll names={newcomers} />
      {tried && (
        <>
          <Notice tone="good">
            {added.length > 0 && (
              <p>
                {counted(added.length, "person", "people")} would be added: {listed(added, 8)}.
              </p>
            )}
            {changed.length > 0 && (
              <p>
                {counted(changed.length, "person", "people")} would change:{" "}
                {listed(
                  changed.map(({ name, keys }) => `${name} (${keys.map(labelOf).join(", ")})`),
                  8,
                )}
                .
              </p>
            )}
            {unchanged > 0 && <p>{counted(unchanged, "person is", "people are")} here already.</p>}
          </Notice>
          {notices.length > 0 && (
            <Notice tone="warning">
              {notices.map((notice) => (
                <p key={notice}>{sentence(plain(notice.replace(/^.*?:(\d+): /, "Row $1: ")))}</p>
              ))}
            </Notice>
          )}
          {added.length + changed.length > 0 && (
            <div>
              <Button look="primary" action={action} onClick={() => action.run(() => take(tried.path, tried.bytes))}>
                Import them
              </Button>
            </div>
          )}
        </>
      )}
    </Card>
  );
}
