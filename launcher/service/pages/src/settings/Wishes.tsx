import type { JSX } from "preact";
import { useEditor } from "../forms/editor";
import { type FieldKind, Fields, Form, More } from "../forms/Form";
import { LIMITS, SWITCHES, WISHES } from "../forms/habits";
import { People } from "../forms/names";
import { Card } from "../parts/Sections";
import { listed } from "../text/words";
import { effectsPathOf, type Own, saveAndTell } from "./own";

export function Wishes({ path, person, habits }: Own): JSX.Element {
  const fields = [...WISHES, ...LIMITS, ...SWITCHES];
  const editor = useEditor({
    path,
    saved: person,
    part: "days",
    effectsPath: effectsPathOf(person.id),
    shown: Object.fromEntries(fields.map(({ key }) => [key, habits[key]])),
  });
  return (
    <Form editor={editor} onSave={saveAndTell(editor)} fields={fields}>
      <Card title="Wishes">
        <p class="hint">almanac follows these where it can. A meeting that has no other time still goes ahead.</p>
        <Fields editor={editor} fields={WISHES} />
        <More title="More" editor={editor} fields={SWITCHES} />
      </Card>
      <Card title="Limits">
        <p class="hint">These always hold, even if a meeting then finds no time. Events in the calendar count too.</p>
        <Fields editor={editor} fields={LIMITS} />
      </Card>
    </Form>
  );
}

const ASSISTANTS: FieldKind[] = [{ key: "assistants", input: People }];

export function Assistants({ path, person }: Own): JSX.Element {
  const editor = useEditor({ path, saved: person, part: "assistant" });
  return (
    <Form editor={editor} onSave={saveAndTell(editor)} fields={ASSISTANTS}>
      <Card title="My assistant">
        <p>An assistant sees your week and your private meetings. They can ask for meetings, answer them and set your hours for you.</p>
        <Fields editor={editor} fields={ASSISTANTS} />
        {person.assists?.length ? (
          <p class="hint">You are the assistant of {listed(person.assists, 10)}. Choose them under “For” on any page.</p>
        ) : null}
      </Card>
    </Form>
  );
}
