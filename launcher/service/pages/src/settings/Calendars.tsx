import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { change, useAction } from "../api/changes";
import type { Entity, Keys, Test } from "../api/types";
import { textOf } from "../api/values";
import { useEditor } from "../forms/editor";
import { Fields, Form, Labelled } from "../forms/Form";
import { DELIVERY } from "../forms/habits";
import { Password, PlainText, text } from "../forms/inputs";
import { Button, onSubmit } from "../parts/Button";
import { Copyable } from "../parts/Copyable";
import { AskFirst } from "../parts/Dialog";
import { Card } from "../parts/Sections";
import { Notice, Problem } from "../parts/States";
import { TestButton } from "../parts/TestButton";
import { tell } from "../parts/Toast";
import { useWording } from "../parts/wording";
import { useSession } from "../session";
import { sentence } from "../text/words";
import { type Own, saveAndTell } from "./own";

const Address = text({ placeholder: "https://" });

interface Props {
  kind: "people" | "rooms";
  owner: Entity;
  etag?: string | null;
  /** An administrator sees only the hosts of other people's addresses, and so can only replace them all. */
  isAbridged?: boolean;
}

const pathOf = ({ kind, owner }: Props): string => `/${kind}/${encodeURIComponent(owner.id)}`;

const itsOnlyCalendarFails = ({ calendar, calendar_status }: Props["owner"]): boolean =>
  calendar_status?.state === "failing" && calendar?.length === 1;

function AddCalendar(props: Props): JSX.Element {
  // One that fails mostly needs only another password.
  const failing = itsOnlyCalendarFails(props.owner) && !props.isAbridged ? props.owner.calendar?.[0] : undefined;
  const [typed, setTyped] = useState<Keys>({ writes: true, address: failing });
  const action = useAction();
  const kept = props.isAbridged ? [] : (props.owner.calendar ?? []).filter((one) => one !== failing);
  const [address, login] = [textOf(typed.address).trim(), textOf(typed.login).trim()];
  const offersWriting = login !== "" && kept.length === 0;
  const field = (key: string): { value: Keys[string]; onChange: (value: Keys[string]) => void } => ({
    value: typed[key],
    onChange: (value) => setTyped((old) => ({ ...old, [key]: value })),
  });
  const add = async (): Promise<void> => {
    const calendar = [
      ...new Set([...kept, login ? address.replace(/:\/\/(?:[^/]*@)?/, () => `://${encodeURIComponent(login)}@`) : address]),
    ];
    const body = {
      calendar,
      calendar_password: textOf(typed.password) || undefined,
      deliver: offersWriting && typed.writes ? "caldav" : undefined,
    };
    await change("PATCH", pathOf(props), { body, etag: props.etag });
    setTyped({ writes: true });
    const { works } = await change<Test>("POST", `${pathOf(props)}/test`);
    tell(works ? "The calendar is added." : "It cannot be read. Correct it or remove it, since meetings wait for it.");
  };
  return (
    <form class="stack" onSubmit={onSubmit(() => action.run(add))}>
      <div class="fields">
        <Labelled
          label="Address of the calendar"
          input={Address}
          isNeeded
          {...field("address")}
          hint="Google: the calendar’s settings, “Secret address in iCal format”. Outlook: “Publish a calendar”, the ICS link. Nextcloud, Fastmail or iCloud: the CalDAV address."
        />
        <Labelled label="Login" hint="Only for CalDAV." input={PlainText} isShort {...field("login")} />
        <Labelled label="Password" hint="Use an app password if you can." input={Password} isShort {...field("password")} />
        {offersWriting && <Labelled label="Write meetings into this calendar" input="flag" {...field("writes")} />}
      </div>
      <Problem failure={action.failure} />
      <div>
        <Button look="primary" action={action}>
          {failing ? "Correct the calendar" : props.isAbridged && props.owner.calendar ? "Replace the calendars" : "Add the calendar"}
        </Button>
      </div>
    </form>
  );
}

function Status({ owner: { calendar_status: status, delivery_failure: failure } }: { owner: Entity }): JSX.Element {
  const { clock } = useSession();
  const plain = useWording();
  return (
    <>
      {status?.state === "read" && <Notice tone="good">It works{status.at && `, and was last read on ${clock.moment(status.at)}`}.</Notice>}
      {status?.state === "unread" && <p class="hint">It is being read.</p>}
      {status?.state === "failing" && (
        <Notice tone="bad">{sentence(`It cannot be read: ${plain(status.failure ?? "")}`)} New meetings wait until it can.</Notice>
      )}
      {failure && <Notice tone="bad">{sentence(`The latest delivery has failed: ${plain(failure)}`)} It is tried again.</Notice>}
    </>
  );
}

export function Calendars(props: Props): JSX.Element {
  const { owner, etag, isAbridged } = props;
  const addresses = owner.calendar ?? [];
  const isFailing = itsOnlyCalendarFails(owner);
  const rows = isAbridged && addresses.length > 0 ? [addresses] : addresses.map((one) => [one]);
  const remove = (gone: string[]): Promise<unknown> => {
    const calendar = addresses.filter((one) => !gone.includes(one));
    return change("PATCH", pathOf(props), {
      body: { calendar, deliver: calendar.length === 0 && owner.deliver === "caldav" ? null : undefined },
      etag,
    });
  };
  return (
    <Card title="Calendars">
      <p class="hint">
        almanac plans around the events in them. It keeps only their times, and shows those to nobody else but an assistant.
      </p>
      <ul class="lines">
        {rows.map((row) => (
          <li key={row.join()} class="bar">
            <span class="address">{row.map((one) => (one.includes("://") ? one : one.split("/").at(-1))).join(", ")}</span>
            <AskFirst
              text="Remove"
              label={`Remove ${row.join(", ")}`}
              question="Remove this calendar?"
              yes="Remove it"
              work={() => remove(row)}
            >
              <p>almanac will no longer plan around its events.</p>
            </AskFirst>
          </li>
        ))}
      </ul>
      <Status owner={owner} />
      {addresses.length === 0 ? (
        <AddCalendar {...props} />
      ) : (
        <>
          <TestButton test={`${pathOf(props)}/test`}>Test</TestButton>
          <details open={isFailing}>
            <summary>{isAbridged ? "Replace them" : isFailing ? "Correct it" : "Add another, or enter a new password"}</summary>
            <AddCalendar key={`${isFailing} ${addresses.join()}`} {...props} />
          </details>
        </>
      )}
    </Card>
  );
}

export function CalendarsAndDelivery({ path, person, etag, habits }: Own): JSX.Element {
  const { service } = useSession();
  const editor = useEditor({ path, saved: person, part: "delivery", shown: { deliver: habits.deliver, notify: habits.notify } });
  return (
    <>
      <Calendars kind="people" owner={person} etag={etag} />
      <Card title="How meetings arrive">
        <Form editor={editor} onSave={saveAndTell(editor)} fields={DELIVERY}>
          <Fields editor={editor} fields={DELIVERY} />
          {!service.sends_mail && <p class="hint">This service sends no mail yet.</p>}
        </Form>
      </Card>
      {person.feed && (
        <Card title="Subscribe">
          <p class="hint">Any calendar program can show your meetings from this address. Keep it secret.</p>
          <Copyable label="Address to subscribe to" text={person.feed} />
          <div>
            <AskFirst text="Replace the address" question="Replace the address?" yes="Replace it" work={() => change("POST", "/me/feed")}>
              <p>Programs that use the old one will stop getting your meetings.</p>
            </AskFirst>
          </div>
        </Card>
      )}
    </>
  );
}
