import type { JSX } from "preact";
import { request } from "../api/client";
import type { Entity, Preview, Test } from "../api/types";
import { textOf, textsOf } from "../api/values";
import type { FieldKind } from "../forms/Form";
import { AWAY, DELIVERY, HOURS, LIKES, LIMITS, SWITCHES, WISHES } from "../forms/habits";
import { choice, Day, lengths, lines, PlainText, text, zone } from "../forms/inputs";
import { Office, PeopleAndGroups } from "../forms/names";
import { Card } from "../parts/Sections";
import { TestButton } from "../parts/TestButton";
import { useSession } from "../session";
import { Calendars } from "../settings/Calendars";
import { counted, dotted, listed } from "../text/words";
import { type Kind, Remove, type Shown } from "./Entities";
import { PeopleSheet } from "./PeopleSheet";
import { PersonExtras } from "./PersonExtras";

const NAME: FieldKind = { key: "name", input: PlainText, isNeeded: true };
const EMAIL: FieldKind = { key: "email", input: text({ type: "email" }) };
const OFFICE: FieldKind = { key: "office", input: Office, isShort: true };
const ZONE: FieldKind = { key: "zone", input: zone("As usual"), isShort: true };

const EMPLOYMENT: FieldKind[] = [
  { key: "role", input: choice(["member", "Member"], ["administrator", "Administrator"]), isShort: true },
  OFFICE,
  { key: "starts", input: Day, isShort: true },
  { key: "leaves", input: Day, isShort: true },
  { key: "keeps_room", input: "flag" },
];

export const PEOPLE: Kind = {
  list: "people",
  one: "person",
  purpose: "They are the ones who meet.",
  fields: [NAME, { ...EMAIL, hint: "They sign in with it." }],
  further: (person) => ({
    "Role, office and dates": EMPLOYMENT,
    // Those who can sign in set their own.
    ...(person?.email ? {} : { "Hours and limits": [ZONE, HOURS, ...LIKES, AWAY, ...WISHES, ...LIMITS, ...SWITCHES] }),
    "How meetings arrive": DELIVERY,
  }),
  defaults: { comfort: true, role: "member" },
  detail: ({ email, office, role }) => dotted(email ?? "no address", office, role === "administrator" && "administrator"),
  Extras: PersonExtras,
  OtherWays: PeopleSheet,
};

function GroupExtras(shown: Shown): JSX.Element {
  const { clock } = useSession();
  const test = async (): Promise<Test> => {
    const { data } = await request<Preview>("POST", "/meetings/preview?count=1", {
      body: { length: "30m", attendees: [shown.entity.name], quorum: "all" },
    });
    const [time] = data.items;
    return {
      works: time !== undefined,
      detail: time ? `They could all meet on ${clock.span(time)}` : (data.reason ?? "they have no time in common"),
    };
  };
  return (
    <>
      <Card title="Can they all meet?">
        <TestButton test={test}>Test</TestButton>
      </Card>
      <Remove {...shown} />
    </>
  );
}

export const GROUPS: Kind = {
  list: "groups",
  one: "group",
  purpose: "A group invites a whole team by one name, and its meetings follow when people join or leave.",
  fields: [NAME, { key: "members", input: PeopleAndGroups, isNeeded: true }],
  detail: ({ members }) => listed(textsOf(members)),
  Extras: GroupExtras,
};

const ROOM_DETAILS: Record<string, FieldKind[]> = {
  "Hours and delivery": [
    { ...HOURS, hint: "Without hours, it is always open." },
    { ...AWAY, label: "Closed on" },
    ZONE,
    { key: "buffer", isShort: true, input: choice(["", "None"], ...lengths(5, 10, 15, 30)) },
    {
      key: "deliver",
      isShort: true,
      input: choice(["", "None"], ["caldav", "Written into its calendar (CalDAV)"], ["mail", "Invitations by mail"]),
    },
    { ...EMAIL, isShort: true },
  ],
};

export const ROOMS: Kind = {
  list: "rooms",
  one: "room",
  purpose: "almanac books a free room of the right size for the meetings that ask for one.",
  fields: [
    NAME,
    { key: "capacity", input: text({ type: "number", min: 1 }), isNeeded: true, isShort: true },
    OFFICE,
    { key: "features", input: lines("video"), hint: "Write one to a line." },
  ],
  further: () => ROOM_DETAILS,
  detail: ({ capacity, office, features }) => dotted(counted(Number(capacity), "seat"), office, textOf(features)),
  Extras: (shown) => (
    <>
      <Calendars kind="rooms" owner={shown.entity} etag={shown.etag} />
      <Remove {...shown} />
    </>
  ),
};

const HOLIDAYS: FieldKind = {
  key: "holidays",
  input: lines("https://"),
  hint: "Each event in the calendars at these addresses is a day off.",
};

export const OFFICES: Kind = {
  list: "offices",
  one: "office",
  purpose: "An office gives the people of one place their time zone, hours and holidays.",
  fields: [NAME, ZONE, HOURS],
  further: () => ({
    Holidays: [HOLIDAYS, AWAY],
    "Wishes and limits": [...LIKES, ...WISHES, ...LIMITS, ...SWITCHES],
    "How meetings arrive": DELIVERY,
  }),
  defaults: { comfort: true },
  detail: (office: Entity) => dotted(textOf(office.zone), textOf(office.hours)),
  Extras: (shown) => (
    <>
      {shown.entity.holidays && (
        <Card title="Can its holidays be read?">
          <TestButton test={`${shown.path}/test`}>Test</TestButton>
        </Card>
      )}
      <Remove {...shown} />
    </>
  ),
};
