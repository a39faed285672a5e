import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { change, useAction } from "../api/changes";
import { apiAddress } from "../api/client";
import { useResource } from "../api/resources";
import type { Credential, List, Value } from "../api/types";
import { signOut } from "../door/signing";
import { useEditor } from "../forms/editor";
import { type FieldKind, Fields, Form, Labelled } from "../forms/Form";
import { choice, PlainText } from "../forms/inputs";
import { Button, onSubmit } from "../parts/Button";
import { Copyable } from "../parts/Copyable";
import { AskFirst } from "../parts/Dialog";
import { Card } from "../parts/Sections";
import { Loaded, Notice, Problem } from "../parts/States";
import { useSession } from "../session";
import { type Own, saveAndTell } from "./own";

const NAME: FieldKind[] = [{ key: "name", input: PlainText, isNeeded: true }];
const Lifetime = choice(["30", "30 days"], ["90", "90 days"], ["365", "A year"]);

/** A session's label is its browser's own description of itself. */
function deviceInWords(label: string): string {
  const first = (names: Record<string, string>): string | undefined => Object.entries(names).find(([mark]) => label.includes(mark))?.[1];
  const browser = first({ "Edg/": "Edge", Firefox: "Firefox", Chrome: "Chrome", Safari: "Safari" });
  const system = first({
    Android: "Android",
    iPhone: "an iPhone",
    iPad: "an iPad",
    Windows: "Windows",
    Macintosh: "a Mac",
    Linux: "Linux",
  });
  return browser && system ? `${browser} on ${system}` : label;
}

function Credentials({ path, nameOf }: { path: string; nameOf: (label: string) => string }): JSX.Element {
  const { clock } = useSession();
  return (
    <Loaded from={useResource<List<Credential>>(path)}>
      {({ items }) => (
        <ul class="lines">
          {items.map(({ id, label, made, expires, current }) => {
            const name = nameOf(label) || "Without a name";
            return (
              <li key={id} class="bar">
                <span>
                  <bdi>{name}</bdi>{" "}
                  <span class="detail">
                    From {clock.day(made)} until {clock.day(expires)}
                  </span>
                </span>
                {current ? (
                  <span class="badge good">This one</span>
                ) : (
                  <AskFirst
                    text="End"
                    label={`End ${name}`}
                    question={`End “${name}”?`}
                    yes="End it"
                    work={() => change("DELETE", `${path}/${id}`)}
                  >
                    <p>Whoever uses it can no longer act as you.</p>
                  </AskFirst>
                )}
              </li>
            );
          })}
        </ul>
      )}
    </Loaded>
  );
}

function NewToken(): JSX.Element {
  const [label, setLabel] = useState<Value>("");
  const [days, setDays] = useState<Value>("365");
  const [token, setToken] = useState<string>();
  const action = useAction();
  const make = async (): Promise<void> => {
    setToken((await change<Credential>("POST", "/me/tokens", { body: { label, days } })).token);
    setLabel("");
  };
  return (
    <form class="stack" onSubmit={onSubmit(() => action.run(make))}>
      {token && (
        <Notice tone="good">
          <p>Copy the token now. It is not shown again.</p>
          <Copyable label="The new token" text={token} />
        </Notice>
      )}
      <div class="fields">
        <Labelled label="What it is for" input={PlainText} isNeeded isShort value={label} onChange={setLabel} />
        <Labelled label="Good for" input={Lifetime} isShort value={days} onChange={setDays} />
      </div>
      <Problem failure={action.failure} />
      <div>
        <Button action={action}>Make a token</Button>
      </div>
    </form>
  );
}

export function Account({ path, person }: Own): JSX.Element {
  const editor = useEditor({ path, saved: person, part: "account" });
  const action = useAction();
  return (
    <>
      <Card
        title="You"
        beside={
          <Button action={action} onClick={() => action.run(signOut)}>
            Sign out
          </Button>
        }
      >
        <Problem failure={action.failure} />
        <Form editor={editor} onSave={saveAndTell(editor)} fields={NAME}>
          <Fields editor={editor} fields={NAME} />
          <p class="hint">
            Your address is {person.email}
            {person.office && `, and your office is ${person.office}`}. An administrator can change that.
          </p>
        </Form>
      </Card>
      <Card title="Where you are signed in">
        <Credentials path="/me/sessions" nameOf={deviceInWords} />
      </Card>
      <Card title="Tokens for programs">
        <p class="hint">
          With a token, a program can do what you can, through <a href={apiAddress("/openapi.json")}>the API</a>.
        </p>
        <Credentials path="/me/tokens" nameOf={String} />
        <NewToken />
      </Card>
      <Card title="Your data">
        <p>
          <a href={apiAddress("/me/data")}>Download all that almanac holds about you</a>
        </p>
        <p class="hint">
          These pages use free software. <a href="/assets/licences.txt">Read its licences</a>.
        </p>
      </Card>
    </>
  );
}
