import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { useResource } from "../api/resources";
import type { BestTime, Keys, Meeting } from "../api/types";
import { isEmpty, textsOf } from "../api/values";
import { asRequest, type Editor, useEditor } from "../forms/editor";
import { Fields, Form, Labelled, More } from "../forms/Form";
import { meetingPath } from "../meeting/actions";
import { mayEdit } from "../meeting/rights";
import { go, meetingAddress, useAddress } from "../navigation";
import { Icon } from "../parts/Icon";
import { PersonSwitch } from "../parts/Sections";
import { Empty, Heading, Loaded } from "../parts/States";
import { tell } from "../parts/Toast";
import { type Session, useSession } from "../session";
import { BestTimes } from "./BestTimes";
import { ATTENDEES, furtherFields, LENGTH, TITLE } from "./fields";
import { Period } from "./inputs";

/** These bear on no time, so typing them asks for no preview. */
const WORDS = ["title", "notes", "link", "private"];

/** The API reads dates and hours in the organisation's zone, but the reader means their own. A series keeps to the clock that it was fixed on. */
function zoneToState({ clock, service }: Session, keys: Keys, saved: Keys = {}): Keys {
  const hasTimes = (some: Keys): boolean =>
    ["earliest", "latest", "hours", "prefers", "avoids"].some((key) => !isEmpty(some[key])) || (!isEmpty(some.pinned) && !isEmpty(some.repeat));
  const all = { ...saved, ...keys };
  return clock.zone !== service.zone && isEmpty(all.zone) && hasTimes(all) && !hasTimes(saved) ? { zone: clock.zone } : {};
}

/** A member may not fix a meeting over others. A time for which others make way is therefore asked for as the only one that will do. */
function keysToTake(time: BestTime | undefined, editor: Editor): Keys {
  if (!time) return {};
  return time.moves.length > 0 && isEmpty(editor.get("repeat")) ? { earliest: time.begins, latest: time.ends } : { pinned: time.begins };
}

function RequestForm({ path, saved, shown }: { path: string; saved?: Meeting; shown: Keys }): JSX.Element {
  const session = useSession();
  const editor = useEditor({ path, saved, shown, part: saved ? "" : JSON.stringify(shown) });
  const stated = { ...(saved ? {} : shown), ...editor.edits };
  const timing = asRequest(Object.fromEntries(Object.entries({ ...stated, ...zoneToState(session, stated, saved) }).filter(([key]) => !WORDS.includes(key))));
  const [choice, setChoice] = useState<{ time?: BestTime; timing: string }>();
  const chosen = choice?.timing === JSON.stringify(timing) ? choice.time : undefined;
  const further = furtherFields(session.isAdministrator);
  const isFixed = !isEmpty(editor.get("pinned"));
  const saysEnough = !isEmpty(editor.get("length")) && ["attendees", "choose", "with_chosen_of"].some((key) => !isEmpty(editor.get(key)));
  const basics = useRef<HTMLDivElement>(null);
  useEffect(() => void (saved ?? basics.current?.querySelector("input")?.focus()), []);
  const save = (): void => {
    const taken = keysToTake(chosen, editor);
    const show = ({ id, state }: Meeting): void => {
      go(meetingAddress(id), { replaces: true });
      if (saved || state === "placed") tell(saved ? "Saved." : "It has its time.");
    };
    editor.save(show, { ...taken, ...zoneToState(session, { ...stated, ...taken }, saved) });
  };
  return (
    <Form editor={editor} onSave={save} look="request" fields={[TITLE, ATTENDEES, ...Object.values(further).flat()]}
      submit={saved ? "Save" : chosen || isFixed ? "Book this time" : "Find a time and book it"}>
      <div class="stack basics" ref={basics}>
        <Fields editor={editor} fields={[TITLE, ATTENDEES]} />
        <div class="fields pair">
          <Labelled input={LENGTH.input} label="Length" isNeeded isShort value={editor.get("length")} onChange={(length) => editor.set({ length })} />
          <Period editor={editor} />
        </div>
      </div>
      <div class="further">{Object.entries(further).map(([title, fields]) => <More key={title} title={title} editor={editor} fields={fields} />)}</div>
      <BestTimes path={path} request={saysEnough ? timing : undefined} optional={textsOf(editor.get("optional"))} isFixed={isFixed} isNew={!saved} chosen={chosen}
        onChoose={(time) => setChoice({ time, timing: JSON.stringify(timing) })} onRemedy={editor.set} />
    </Form>
  );
}

export function NewMeetingPage(): JSX.Element {
  const { person } = useSession();
  const query = useAddress().searchParams;
  const shown = { owner: person, attendees: [person], length: `${Number(query.get("minutes")) || 30}m`, pinned: query.get("at") };
  return (
    <div class="stack">
      <div class="bar"><Heading keepsFocus>New meeting</Heading><PersonSwitch /></div>
      <RequestForm key={JSON.stringify(shown)} path="/meetings" shown={shown} />
    </div>
  );
}

export function EditPage({ id }: { id: string }): JSX.Element {
  const session = useSession();
  return (
    <div class="stack">
      <a class="back" href={meetingAddress(id)}><Icon name="earlier" /> The meeting</a>
      <Heading>Edit meeting</Heading>
      <Loaded from={useResource<Meeting>(meetingPath(id))}>
        {(meeting) => mayEdit(session, meeting)
          ? <RequestForm path={meetingPath(id)} saved={meeting} shown={meeting.minutes ? { length: `${meeting.minutes}m` } : {}} />
          : <Empty title={`Only ${meeting.owner ?? "an administrator"} can edit this meeting`} />}
      </Loaded>
    </div>
  );
}
