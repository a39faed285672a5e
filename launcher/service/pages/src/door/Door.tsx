import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { useAction } from "../api/changes";
import type { Keys, Service } from "../api/types";
import { textOf } from "../api/values";
import { type FieldKind, Labelled } from "../forms/Form";
import { text, zone } from "../forms/inputs";
import { Button, onSubmit } from "../parts/Button";
import { Heading, Notice, Problem } from "../parts/States";
import { zoneOfTheDevice } from "../text/clock";
import { labelOf } from "../text/labels";
import { askForLink, signIn, takeWantedPage } from "./signing";

// The pages for those who have not signed in.

export function Door({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <main class="door stack">
      <Heading>{title}</Heading>
      {children}
    </main>
  );
}

const Email = text({ type: "email", autocomplete: "email" });

function DemoPeople({ people }: { people: NonNullable<Service["demo"]> }): JSX.Element {
  const action = useAction();
  return (
    <>
      <p>This company is invented, and nothing is kept. Choose who to be.</p>
      <Problem failure={action.failure} />
      <div class="cast">
        {people.map(({ name, office, role }) => (
          <Button
            key={name}
            action={action}
            onClick={() => action.run(() => signIn("/demo/sessions", { person: name }, () => location.href))}
          >
            <bdi>{name}</bdi> <span class="hint">{[office, role === "member" ? "" : role].filter(Boolean).join(", ")}</span>
          </Button>
        ))}
      </div>
    </>
  );
}

export function SignIn({ service, email: known = "" }: { service: Service; email?: string }): JSX.Element {
  const [email, setEmail] = useState(known);
  const [sentTo, setSentTo] = useState<string>();
  const action = useAction();
  if (service.demo) return <DemoPeople people={service.demo} />;
  if (!service.sends_mail) {
    return (
      <>
        <Notice tone="warning">This service cannot send mail yet, so ask an administrator for a link that signs you in.</Notice>
        <p class="hint">
          If the service is new, open the set-up link that it printed at its start. An administrator gets their own link on the server, with{" "}
          <code>launcher admin --data FOLDER sign-in ADDRESS</code>.
        </p>
      </>
    );
  }
  return (
    <form class="stack" onSubmit={onSubmit(() => action.run(() => askForLink(email).then(() => setSentTo(email))))}>
      <Labelled
        label="Your e-mail address"
        hint="You get a link that signs you in. There is no password."
        input={Email}
        isNeeded
        value={email}
        onChange={(value) => setEmail(textOf(value))}
      />
      <Problem failure={action.failure} />
      {sentTo && <Notice tone="good">If {sentTo} is known here, a link is on its way. Open it in this browser.</Notice>}
      <Button look="primary" action={action}>
        {sentTo ? "Mail me another link" : "Mail me a link"}
      </Button>
    </form>
  );
}

export function LinkPage({ service, token }: { service: Service; token: string }): JSX.Element {
  const action = useAction();
  return (
    <Door title={service.name || "almanac"}>
      <p>This link signs you in on this device.</p>
      <Problem failure={action.failure} />
      {action.failure?.status === 401 ? (
        <a href="/">Ask for a new link</a>
      ) : (
        <Button look="primary" action={action} onClick={() => action.run(() => signIn("/sessions", { token }, takeWantedPage))}>
          Sign in
        </Button>
      )}
    </Door>
  );
}

const SET_UP: FieldKind[] = [
  { key: "name", label: "Your name", input: text({ autocomplete: "name" }), isNeeded: true },
  { key: "email", label: "Your e-mail address", input: Email, isNeeded: true },
  { key: "organisation", label: "Your organisation", input: text({ autocomplete: "organization" }) },
  { key: "zone", input: zone(), hint: "People elsewhere can each choose their own." },
];

export function SetUpPage({ token }: { token: string }): JSX.Element {
  const [typed, setTyped] = useState<Keys>({ zone: zoneOfTheDevice() });
  const action = useAction();
  return (
    <Door title="Welcome to almanac">
      <p>You say who needs to meet, and almanac finds the time. You will be the first administrator.</p>
      <form class="stack" onSubmit={onSubmit(() => action.run(() => signIn("/set-up", { ...typed, token }, () => "/admin/overview")))}>
        {SET_UP.map(({ key, label, ...kind }) => (
          <Labelled
            key={key}
            {...kind}
            label={label ?? labelOf(key)}
            value={typed[key]}
            onChange={(value) => setTyped((old) => ({ ...old, [key]: value }))}
          />
        ))}
        <Problem failure={action.failure} />
        <Button look="primary" action={action}>
          Set up
        </Button>
      </form>
    </Door>
  );
}
