import type { JSX } from "preact";
import { useEffect, useErrorBoundary, useMemo, useRef } from "preact/hooks";
import { AdminPage } from "./admin/AdminPage";
import { isSignedOut } from "./api/client";
import { useResource } from "./api/resources";
import type { Habits, Person, Service } from "./api/types";
import { Door, LinkPage, SetUpPage, SignIn } from "./door/Door";
import { Frame } from "./Frame";
import { FindPage } from "./meeting/FindPage";
import { MeetingPage } from "./meeting/MeetingPage";
import { go, hereWith, useAddress } from "./navigation";
import { Button } from "./parts/Button";
import { Dialog } from "./parts/Dialog";
import { Empty, Heading, Loaded } from "./parts/States";
import { EditPage, NewMeetingPage } from "./request/RequestPage";
import { type Session, SessionContext, useSession } from "./session";
import { SettingsPage } from "./settings/SettingsPage";
import { useStore } from "./store";
import { Clock } from "./text/clock";
import { WeekPage } from "./week/WeekPage";

/** api/routes.cpp lists the same addresses. */
function pageAt(path: string): JSX.Element {
  const [page, subject = "", part] = path.split("/").slice(1).map(decodeURIComponent);
  if (page === "new") return <NewMeetingPage />;
  if (page === "find") return <FindPage />;
  if (page === "meeting") return part === "edit" ? <EditPage key={subject} id={subject} /> : <MeetingPage key={subject} id={subject} />;
  if (page === "my") return <SettingsPage section={subject} />;
  if (page === "admin") return <AdminPage section={subject} />;
  return <WeekPage />;
}

function Page(): JSX.Element {
  const { pathname, searchParams } = useAddress();
  const wanted = searchParams.get("for");
  const { principals } = useSession();
  const isForAStranger = wanted !== null && !principals.includes(wanted);
  const isAMeeting = /^\/meeting\/[^/]+$/.test(pathname);
  // An assistant may have passed the link on.
  useEffect(
    () => void (isForAStranger && isAMeeting && go(hereWith({ for: undefined }), { replaces: true })),
    [isForAStranger, isAMeeting],
  );
  const [error, reset] = useErrorBoundary((cause) => console.error(cause)) as [unknown, () => void];
  useEffect(() => void (error && reset()), [pathname]);
  // The page must not go on as the reader's own, or they would do to themselves what was meant for another.
  if (isForAStranger && !isAMeeting)
    return (
      <div class="stack">
        <Heading>{`You are not, or no longer, the assistant of ${wanted}`}</Heading>
        <a href="/">Go to my week</a>
      </div>
    );
  if (!error) return pageAt(pathname);
  return (
    <Empty title="This page could not be shown">
      <Button onClick={() => location.reload()}>Load it again</Button>
    </Empty>
  );
}

function SignedIn({ me, service, zone }: { me: Person; service: Service; zone: string }): JSX.Element {
  const wanted = useAddress().searchParams.get("for");
  const clock = useMemo(() => new Clock(zone, Date.parse(service.now) - Date.now()), [zone, service.now]);
  const principals = [me.name, ...(me.assists ?? [])];
  const person = principals.find((name) => name === wanted) ?? me.name;
  const session: Session = { me, service, clock, principals, person, isAdministrator: me.role === "administrator" };
  // Another tab has signed in as someone else, and nothing that was read for the first must stay.
  const first = useRef(me.id);
  useEffect(() => void (first.current !== me.id && location.reload()), [me.id]);
  return (
    <SessionContext.Provider value={session}>
      <Frame>
        <Page />
      </Frame>
      {useStore(isSignedOut) && (
        <Dialog title="Sign in again">
          <p>Your session has ended. What you have typed stays on this page, which goes on once you have signed in.</p>
          <SignIn service={service} email={me.email} />
        </Dialog>
      )}
    </SessionContext.Provider>
  );
}

export function App(): JSX.Element {
  const [, page, token] = useAddress().pathname.split("/");
  const service = useResource<Service>("/service");
  const me = useResource<Person>("/me");
  const habits = useResource<Habits>("/me/habits");
  const mustSignIn = useStore(isSignedOut);
  if (service.data && token && page === "sign-in") return <LinkPage service={service.data} token={token} />;
  if (service.data && token && page === "set-up") return <SetUpPage token={token} />;
  if (service.data && me.data && habits.data) return <SignedIn me={me.data} service={service.data} zone={habits.data.zone} />;
  if (service.data && mustSignIn)
    return (
      <Door title={service.data.name || "almanac"}>
        <SignIn service={service.data} />
      </Door>
    );
  const failure = [service, me, habits].find((one) => one.failure && one.failure.status !== 401)?.failure;
  return (
    <main class="door">
      <Loaded from={{ failure, reload: () => location.reload() }}>{() => null}</Loaded>
    </main>
  );
}
