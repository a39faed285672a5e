import type { FunctionComponent, JSX } from "preact";
import { useResource } from "../api/resources";
import type { Habits, Person } from "../api/types";
import { PersonSwitch, Tabs } from "../parts/Sections";
import { Heading, Loaded } from "../parts/States";
import { forPerson, useSession } from "../session";
import { Account } from "./Account";
import { CalendarsAndDelivery } from "./Calendars";
import { DaysOff } from "./DaysOff";
import { Hours } from "./Hours";
import type { Own } from "./own";
import { Assistants, Wishes } from "./Wishes";

type Sections = Record<string, { title: string; Part: FunctionComponent<Own> }>;

const SHARED: Sections = {
  hours: { title: "Hours", Part: Hours },
  days: { title: "Breaks and limits", Part: Wishes },
  away: { title: "Days off", Part: DaysOff },
  calendars: { title: "Calendars", Part: CalendarsAndDelivery },
};

/** An assistant does not have these for someone else. */
const PERSONAL: Sections = {
  assistant: { title: "Assistant", Part: Assistants },
  account: { title: "Account", Part: Account },
};

export function SettingsPage({ section }: { section: string }): JSX.Element {
  const session = useSession();
  const isOwn = session.person === session.me.name;
  const sections = isOwn ? { ...SHARED, ...PERSONAL } : SHARED;
  const current = Object.hasOwn(sections, section) ? section : "hours";
  const Part = sections[current]?.Part ?? Hours;
  const path = forPerson(session, "/me");
  const person = useResource<Person>(path);
  const habits = useResource<Habits>(forPerson(session, "/me/habits"));
  const own = person.data && habits.data && { path, person: person.data, etag: person.etag, habits: habits.data };
  return (
    <div class="stack">
      <div class="bar">
        <Heading>{isOwn ? "My settings" : `${session.person}’s settings`}</Heading>
        <PersonSwitch />
      </div>
      <Tabs label="Settings" page="/my" tabs={sections} current={current} />
      <Loaded from={{ ...(person.data ? habits : person), data: own }}>{(props) => <Part key={path} {...props} />}</Loaded>
    </div>
  );
}
