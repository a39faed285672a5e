import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { change, useAction } from "../api/changes";
import { withQuery } from "../api/client";
import type { Value } from "../api/types";
import { textOf } from "../api/values";
import { Labelled } from "../forms/Form";
import { OnePerson } from "../forms/names";
import { Button } from "../parts/Button";
import { Copyable } from "../parts/Copyable";
import { AskFirst } from "../parts/Dialog";
import { Card } from "../parts/Sections";
import { Notice, Problem } from "../parts/States";
import { tell } from "../parts/Toast";
import { useWording } from "../parts/wording";
import { useSession } from "../session";
import { Calendars } from "../settings/Calendars";
import { sentence } from "../text/words";
import { hasLeft, remove, type Shown } from "./Entities";

function SigningIn({ path, entity }: Shown): JSX.Element {
  const { name, email } = entity;
  const { clock, service } = useSession();
  const plain = useWording();
  const [invitation, setInvitation] = useState<{ link?: string; failure?: string }>();
  const action = useAction();
  const invite = async (): Promise<void> => setInvitation(await change("POST", `${path}/invitation`));
  if (hasLeft(entity, clock.today()))
    return (
      <Card title="Signing in">
        <p class="hint">{name} has left, and can no longer sign in.</p>
      </Card>
    );
  if (!email)
    return (
      <Card title="Signing in">
        <p class="hint">{name} has no e-mail address, and so cannot sign in. They can still be in meetings.</p>
      </Card>
    );
  return (
    <Card title="Signing in">
      <p class="hint">
        {service.sends_mail
          ? "They can ask for a link on the front page at any time."
          : "No mail is set up, so you must pass their first link on yourself."}
      </p>
      <div class="buttons">
        <Button action={action} onClick={() => action.run(invite)}>
          {service.sends_mail ? "Mail an invitation" : "Make an invitation link"}
        </Button>
        <AskFirst
          text="Sign them out everywhere"
          question={`Sign ${name} out everywhere?`}
          yes="Sign them out"
          work={() => change("DELETE", `${path}/credentials`).then(() => tell("Done."))}
        >
          <p>All their sessions, tokens and links stop working.</p>
        </AskFirst>
      </div>
      <Problem failure={action.failure} />
      {invitation?.failure && <Notice tone="warning">{sentence(`It could not be mailed: ${plain(invitation.failure)}`)}</Notice>}
      {invitation && (
        <Notice tone="good">
          <p>{invitation.link ? `Give this link to ${name} alone.` : `It is on its way to ${email}.`} It works once, within a week.</p>
          {invitation.link && <Copyable label="The invitation link" text={invitation.link} />}
        </Notice>
      )}
    </Card>
  );
}

function RemovePerson(shown: Shown): JSX.Element {
  const { name } = shown.entity;
  const [heir, setHeir] = useState<Value>();
  const [cancels, setCancels] = useState<Value>(false);
  const path = withQuery(shown.path, cancels ? { cancel: "true" } : { heir: textOf(heir) });
  return (
    <div>
      <AskFirst text={`Remove ${name}`} question={`Remove ${name}?`} yes="Remove" work={() => remove({ ...shown, path })}>
        <p>
          Their data is deleted, and so are the reports of earlier runs. Meetings go on without them, except that one with a single person
          left is cancelled.
        </p>
        <p>This cannot be undone. For someone who is leaving soon, set their last day instead.</p>
        <Labelled label="Cancel the meetings that they own" input="flag" value={cancels} onChange={setCancels} />
        {!cancels && (
          <Labelled
            label="Who takes those meetings over"
            hint="Without a name, each goes to the first of its other people."
            input={OnePerson}
            value={heir}
            onChange={setHeir}
          />
        )}
      </AskFirst>
    </div>
  );
}

export function PersonExtras(shown: Shown): JSX.Element {
  const { principals } = useSession();
  return (
    <>
      <SigningIn {...shown} />
      <Calendars kind="people" owner={shown.entity} etag={shown.etag} isAbridged={!principals.includes(shown.entity.name)} />
      <RemovePerson {...shown} />
    </>
  );
}
