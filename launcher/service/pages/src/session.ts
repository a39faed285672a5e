import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { withQuery } from "./api/client";
import type { Person, Service } from "./api/types";
import type { Clock } from "./text/clock";

export interface Session {
  me: Person;
  service: Service;
  /** The reader's own. */
  clock: Clock;
  isAdministrator: boolean;
  /** The reader, and those whose assistant they are. */
  principals: string[];
  /** The one of those whose week and settings are shown. */
  person: string;
}

export const SessionContext = createContext<Session | undefined>(undefined);

export function useSession(): Session {
  const session = useContext(SessionContext);
  if (!session) throw new Error("This part is only for someone who has signed in.");
  return session;
}

/** An address of the API, for the person who is shown. */
export const forPerson = ({ me, person }: Session, path: string): string =>
  withQuery(path, { person: person === me.name ? undefined : person });
