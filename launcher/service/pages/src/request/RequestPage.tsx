import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { useResource } from "../api/resources";
import type { Keys, Meeting } from "../api/types";
import { isEmpty, only, textOf, textsOf } from "../api/values";
import { asRequest, type Editor, useEditor } from "../forms/editor";
import { Fields, Form, Labelled, More } from "../forms/Form";
import { meetingPath } from "../meeting/actions";
import { mayEdit } from "../meeting/rights";
import { go, hereWith, meetingAddress, useAddress } from "../navigation";
import { Icon } from "../parts/Icon";
import { PersonSwitch } from "../parts/Sections";
import { Empty, Heading, Loaded, Loading } from "../parts/States";
import { useTheirZone } from "../parts/theirTime";
import { tell } from "../parts/Toast";
import { useSession } from "../session";
import { useRemembered } from "../storage";
import { BestTimes, type Times, useTimes } from "./BestTimes";
import { ATTENDEES, furtherFields, LENGTH, TITLE } from "./fields";
import { Period, TypedZone } from "./inputs";

/** These bear on no time, so typing them asks for no preview. */
const WORDS = ["title", "notes", "link", "private"];

/** A member may not fix a meeting over others. A time for which others make way is therefore asked for as the only one that will do. */
function keysToTake({ chosen, best }: Times, editor: Editor): Keys {
  const movesOthers = chosen && chosen.moves.length > 0 && best.data?.items.includes(chosen);
  return movesOthers && isEmpty(editor.get("repeat")) ? { pinned: null, earliest: chosen.begins, latest: chosen.ends } : {};
}

function wordsToAsk({ best, check }: Times, editor: Editor): string {
  const isChosen = !isEmpty(editor.get("pinned"));
  if ((isChosen ? check : best).data?.items.length === 0) return "Ask for it, and wait for a time";
  return isChosen ? "Book this time" : "Find a time and book it";
}

/** `unstated` are the keys of a new meeting that need no typing. */
function RequestForm({ path, editor, unstated }: { path: string; editor: Editor; unstated?: Keys }): JSX.Element {
  const { isAdministrator, service } = useSession();
  const isNew = unstated !== undefined;
  const timing = asRequest(only({ ...unstated, ...editor.edits }, (key) => !WORDS.includes(key)));
  const saysEnough = !isEmpty(editor.get("length")) && ["attendees", "choose", "with_chosen_of"].some((key) => !isEmpty(editor.get(key)));
  const times = useTimes(path, editor, saysEnough ? timing : undefined, isNew);
  const further = furtherFields(isAdministrator);
  const show = ({ id, state }: Meeting): void => {
    go(meetingAddress(id), { replaces: true });
    if (!isNew || state === "placed") tell(isNew ? "It has its time." : "Saved.");
  };
  return (
    <TypedZone.Provider value={textOf(editor.get("zone")) || service.zone}>
      <Form
        editor={editor}
        onSave={() => editor.save(show, { ...unstated, ...editor.edits, ...keysToTake(times, editor) })}
        look="request"
        fields={[TITLE, ATTENDEES, ...Object.values(further).flat()]}
        submit={isNew ? wordsToAsk(times, editor) : "Save"}
      >
        <div class="stack basics">
          <Fields editor={editor} fields={[TITLE, ATTENDEES]} />
          <div class="fields pair">
            <Labelled
              input={LENGTH.input}
              label="Length"
              isNeeded
              isShort
              value={editor.get("length")}
              onChange={(length) => editor.set({ length })}
            />
            <Period editor={editor} />
          </div>
        </div>
        <BestTimes times={times} editor={editor} isNew={isNew} />
        <div class="further">
          {Object.entries(further).map(([title, fields]) => (
            <More key={title} title={title} editor={editor} fields={fields} />
          ))}
        </div>
      </Form>
    </TypedZone.Provider>
  );
}

/** There is one draft. A click on the week gives it a time, and an assistant who turns to another person takes it along. */
function NewMeeting({ zone }: { zone: string }): JSX.Element {
  const { me, person, service } = useSession();
  const query = useAddress().searchParams;
  const defaults = { owner: person, attendees: [person], length: "30m" };
  const editor = useEditor({ path: "/meetings", shown: { ...defaults, zone } });
  const [lastPerson, setLastPerson] = useRemembered<string>(`draft for ${me.id}`);
  const form = useRef<HTMLDivElement>(null);
  const latest = useRef(editor);
  latest.current = editor;
  useEffect(() => {
    if (lastPerson && lastPerson !== person)
      editor.set({ attendees: [...new Set(textsOf(editor.get("attendees")).map((name) => (name === lastPerson ? person : name)))] });
    setLastPerson(person);
  }, [person]);
  useEffect(() => {
    form.current?.querySelector("input")?.focus();
    if (query.has("at")) {
      editor.set({ pinned: query.get("at"), ...(Number(query.get("minutes")) > 0 && { length: `${Number(query.get("minutes"))}m` }) });
      go(hereWith({ at: undefined, minutes: undefined }), { replaces: true });
    }
    // A stray click on the week is no draft to keep.
    return () => void (Object.keys(latest.current.edits).every((key) => key === "pinned" || key === "length") && latest.current.discard());
  }, []);
  // Without a zone of its own, a series keeps to the clock that its people share.
  return (
    <div ref={form}>
      <RequestForm path="/meetings" editor={editor} unstated={{ ...defaults, ...(zone !== service.zone && { zone }) }} />
    </div>
  );
}

export function NewMeetingPage(): JSX.Element {
  const zone = useTheirZone();
  return (
    <div class="stack">
      <div class="bar">
        <Heading keepsFocus>New meeting</Heading>
        <PersonSwitch />
      </div>
      {zone ? <NewMeeting zone={zone} /> : <Loading />}
    </div>
  );
}

function Edit({ meeting }: { meeting: Meeting }): JSX.Element {
  const path = meetingPath(meeting.id);
  const { service } = useSession();
  const shown = { length: meeting.minutes ? `${meeting.minutes}m` : meeting.length, zone: meeting.zone ?? service.zone };
  return <RequestForm path={path} editor={useEditor({ path, saved: meeting, shown })} />;
}

export function EditPage({ id }: { id: string }): JSX.Element {
  const session = useSession();
  return (
    <div class="stack">
      <a class="back" href={meetingAddress(id)}>
        <Icon name="earlier" /> The meeting
      </a>
      <Heading>Edit meeting</Heading>
      <Loaded from={useResource<Meeting>(meetingPath(id))}>
        {(meeting) =>
          mayEdit(session, meeting) ? (
            <Edit meeting={meeting} />
          ) : (
            <Empty title={`Only ${meeting.owner ?? "an administrator"} can edit this meeting`} />
          )
        }
      </Loaded>
    </div>
  );
}
