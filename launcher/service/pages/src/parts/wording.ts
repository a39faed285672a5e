import { useContext } from "preact/hooks";
import { SessionContext } from "../session";
import { inPlainWords } from "../text/wording";

/** Puts a text of the API into plain words, and its times into the reader's zone if there is a reader. */
export function useWording(): (text: string) => string {
  const session = useContext(SessionContext);
  return (text) => inPlainWords(text, session && { reader: session.clock, zone: session.service.zone });
}
