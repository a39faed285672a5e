import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { change } from "../api/changes";
import { useResource } from "../api/resources";
import type { Keys, Test } from "../api/types";
import { isEmpty, textOf } from "../api/values";
import { useEditor } from "../forms/editor";
import { type FieldKind, Fields, Form, type InputProps } from "../forms/Form";
import { DELIVERY_FOR_ALL } from "../forms/habits";
import { Password } from "../forms/inputs";
import { Card } from "../parts/Sections";
import { Loaded } from "../parts/States";
import { TestButton } from "../parts/TestButton";
import { useSession } from "../session";
import { saveAndTell } from "../settings/own";

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The API has one address, "smtps://login@host:port", which few people know how to write. */
function Server({ value, onChange, own }: InputProps): JSX.Element {
  const [early, setEarly] = useState({ scheme: "smtps", login: "" }); // What is typed before there is a host.
  const [, scheme = early.scheme, login, host = ""] = /^(smtps?):\/\/(?:(.*)@)?(.*)$/i.exec(textOf(value)) ?? [];
  const parts = { scheme, login: host ? decoded(login ?? "") : early.login, host };
  const set = (part: Partial<typeof parts>): void => {
    const next = { ...parts, ...part };
    setEarly(next);
    if (next.host.includes("://")) onChange(next.host.trim());
    else onChange(next.host.trim() && `${next.scheme}://${next.login && `${encodeURIComponent(next.login)}@`}${next.host.trim()}`);
  };
  return (
    <div class="joined wrapping">
      <input
        {...own}
        placeholder="mail.example.org:465"
        autocomplete="off"
        value={host}
        onInput={(event) => set({ host: event.currentTarget.value })}
      />
      <select aria-label="Encryption" value={scheme} onChange={(event) => set({ scheme: event.currentTarget.value })}>
        <option value="smtps">TLS, usually port 465</option>
        <option value="smtp">STARTTLS, usually port 587</option>
      </select>
      <input
        aria-label="Login"
        placeholder="Login"
        autocomplete="off"
        value={parts.login}
        onInput={(event) => set({ login: event.currentTarget.value })}
      />
    </div>
  );
}

function Sender({ value, onChange, own }: InputProps): JSX.Element {
  const contact = value && typeof value === "object" && !Array.isArray(value) ? value : { email: value };
  return (
    <div class="joined wrapping">
      <input
        {...own}
        type="email"
        placeholder="planner@example.org"
        value={textOf(contact.email)}
        onInput={(event) => onChange({ ...contact, email: event.currentTarget.value })}
      />
      <input
        aria-label="Name of the sender"
        placeholder="Name of the sender"
        value={textOf(contact.name)}
        onInput={(event) => onChange({ ...contact, name: event.currentTarget.value })}
      />
    </div>
  );
}

const FIELDS: FieldKind[] = [
  {
    key: "mail",
    input: Server,
    hint: "Give its host and port. A server on this machine needs neither encryption nor a login: choose STARTTLS for it.",
  },
  { key: "mail_password", input: Password, hint: "It is stored encrypted and never shown. Leave it empty to keep it." },
  {
    key: "organizer",
    input: Sender,
    hint: "Invitations and links come from this address. Problems that are nobody else’s are mailed to it, so someone should read it.",
  },
  ...DELIVERY_FOR_ALL,
];

function MailForm({ settings }: { settings: Keys }): JSX.Element {
  const editor = useEditor({
    path: "/settings",
    saved: settings,
    part: "mail",
    shown: { deliver: settings.deliver ?? "file", notify: settings.notify ?? "never" },
  });
  return (
    <Card title="Mail">
      <p class="hint">almanac mails the links that sign people in, their invitations, and word of changes.</p>
      <Form editor={editor} onSave={saveAndTell(editor)} fields={FIELDS}>
        <Fields editor={editor} fields={FIELDS} />
        {editor.get("deliver") === "caldav" && <p class="hint">This reaches only those who have added a CalDAV calendar with its login.</p>}
        {editor.get("deliver") === "file" && !isEmpty(editor.get("mail")) && (
          <p class="hint">Choose “Invitations by mail” to have meetings appear in everyone’s own calendar.</p>
        )}
      </Form>
      {editor.isEdited || isEmpty(settings.mail) ? (
        <p class="hint">Save it, and then test it here.</p>
      ) : (
        <TestButton test="/settings/test">Test the mail server</TestButton>
      )}
    </Card>
  );
}

export function Mail(): JSX.Element {
  const { me, service } = useSession();
  const test = async (): Promise<Test> => {
    if (!service.sends_mail)
      return { works: false, detail: "Set up mail first. Until then, make an invitation link on each newcomer’s page" };
    await change("POST", "/people/me/invitation");
    return { works: true, detail: `A link is on its way to ${me.email}. See whether it arrives, and whether it opens on another device` };
  };
  return (
    <>
      <Loaded from={useResource<Keys>("/settings")}>{(settings) => <MailForm settings={settings} />}</Loaded>
      <Card title="Sign-in">
        <p>People give their address on the front page, and get a link that signs them in for 30 days. There are no passwords.</p>
        <TestButton key={service.sends_mail} test={test}>
          Test signing in
        </TestButton>
      </Card>
    </>
  );
}
