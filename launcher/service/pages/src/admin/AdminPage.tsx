import type { JSX } from "preact";
import { Tabs } from "../parts/Sections";
import { Empty, Heading } from "../parts/States";
import { useSession } from "../session";
import { Activity } from "./Activity";
import { Entities } from "./Entities";
import { GROUPS, OFFICES, PEOPLE, ROOMS } from "./kinds";
import { Mail } from "./Mail";
import { Organisation } from "./Organisation";
import { Overview } from "./Overview";

const SECTIONS: Record<string, { title: string; part: () => JSX.Element }> = {
  overview: { title: "Overview", part: () => <Overview /> },
  people: { title: "People", part: () => <Entities key="people" kind={PEOPLE} /> },
  groups: { title: "Groups", part: () => <Entities key="groups" kind={GROUPS} /> },
  rooms: { title: "Rooms", part: () => <Entities key="rooms" kind={ROOMS} /> },
  offices: { title: "Offices", part: () => <Entities key="offices" kind={OFFICES} /> },
  mail: { title: "Mail and sign-in", part: () => <Mail /> },
  organisation: { title: "Organisation", part: () => <Organisation /> },
  activity: { title: "Runs and log", part: () => <Activity /> },
};

export function AdminPage({ section }: { section: string }): JSX.Element {
  const { isAdministrator } = useSession();
  const current = Object.hasOwn(SECTIONS, section) ? section : "overview";
  return (
    <div class="stack">
      <Heading>Administration</Heading>
      {isAdministrator && <Tabs label="Administration" page="/admin" tabs={SECTIONS} current={current} />}
      {isAdministrator ? (
        SECTIONS[current]?.part()
      ) : (
        <Empty title="This page is for administrators">
          <a href="/">Go to my week</a>
        </Empty>
      )}
    </div>
  );
}
