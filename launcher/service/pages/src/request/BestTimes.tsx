import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { withQuery } from "../api/client";
import { type Trial, useTrial } from "../api/trials";
import type { BestTime, Keys, List, Preview, Remedy } from "../api/types";
import { isEmpty, textOf, textsOf } from "../api/values";
import type { Editor } from "../forms/editor";
import { Remedies } from "../meeting/Remedies";
import { Option, TimeOption } from "../meeting/TimeChoice";
import { Button } from "../parts/Button";
import { Loading, Notice, Problem } from "../parts/States";
import { useWording } from "../parts/wording";
import { useSession } from "../session";
import { zoneInWords } from "../text/clock";
import { sentence } from "../text/words";

const MOST_TIMES = 10;

/** A time that is taken is the form's `pinned`, so it stays while the rest of the request changes, and is then checked again. */
export interface Times {
  /** With no time chosen. */
  best: Trial<Preview>;
  /** Of a chosen time that is not among the best. */
  check: Trial<Preview>;
  chosen?: BestTime;
  remedies: Trial<List<Remedy>>;
  showMore?: () => void;
}

/** `path` is that of the meeting, or of all meetings for a new one. `request` is undefined while too little has been said. */
export function useTimes(path: string, editor: Editor, request: Keys | undefined, isNew: boolean): Times {
  const [count, setCount] = useState(3);
  const pinned = textOf(editor.get("pinned"));
  const open = request && { ...request, pinned: null };
  const best = useTrial<Preview>(open && withQuery(`${path}/preview`, { count }), open);
  const items = best.data?.items;
  const listed = items?.find(({ begins }) => begins === pinned);
  const check = useTrial<Preview>(request && pinned && !listed && !best.isBusy ? `${path}/preview?count=1` : undefined, request);
  // A meeting that exists may go ahead without someone who has declined, and that is no fault of its request.
  const lacksSomeone = items?.[0]?.absent.some((name) => isNew && !textsOf(editor.get("optional")).includes(name)) ?? true;
  const remedies = useTrial<List<Remedy>>(items && !best.isBusy && lacksSomeone ? `${path}/remedies` : undefined, open);
  const showMore = items?.length === count && count < MOST_TIMES ? (): void => setCount(Math.min(MOST_TIMES, count + 4)) : undefined;
  return { best, check, chosen: listed ?? (check.isBusy ? undefined : check.data?.items[0]), remedies, showMore };
}

export function BestTimes({
  times: { best, check, chosen, remedies, showMore },
  editor,
  isNew,
}: {
  times: Times;
  editor: Editor;
  isNew: boolean;
}): JSX.Element {
  const { clock } = useSession();
  const plain = useWording();
  const repeats = !isEmpty(editor.get("repeat"));
  const items = best.data?.items;
  const shown = [...(chosen && !items?.some(({ begins }) => begins === chosen.begins) ? [chosen] : []), ...(items ?? [])];
  const hasRemedies = items?.length === 0 || (!remedies.isBusy && Boolean(remedies.data?.items.length));
  return (
    <fieldset class="card options best-times" aria-busy={best.isBusy || check.isBusy}>
      <legend>
        Best times <span class="hint">{zoneInWords(clock.zone)} time, the best first</span>
      </legend>
      {!items && !best.failure && (best.isBusy ? <Loading /> : <p class="hint">They appear once it has people and a length.</p>)}
      {!best.isBusy && !check.isBusy && <Problem failure={best.failure ?? check.failure} />}
      {!check.isBusy && check.data?.items.length === 0 && (
        <Notice tone="warning">
          <strong>The chosen time does not work.</strong> {sentence(plain(check.data.reason ?? ""))}
        </Notice>
      )}
      {shown.length > 0 && (
        <Option
          title={isNew ? "Let almanac choose" : "Leave the time to almanac"}
          isChosen={isEmpty(editor.get("pinned"))}
          onChoose={() => editor.set({ pinned: null })}
        >
          <span class="detail">
            {isNew ? "It takes the best time, and finds another if something comes up." : "It keeps its time if that still works."}
          </span>
        </Option>
      )}
      {shown.map((time) => (
        <TimeOption
          key={time.begins}
          time={time}
          repeats={repeats}
          isChosen={time.begins === chosen?.begins}
          onChoose={() => editor.set({ pinned: time.begins })}
        />
      ))}
      {showMore && (
        <div>
          <Button look="quiet" onClick={showMore}>
            More times
          </Button>
        </div>
      )}
      {items?.length === 0 && !chosen && (
        <Notice tone="warning">
          <strong>No time found.</strong> {sentence(plain(best.data?.reason ?? "no time suits its people"))}
        </Notice>
      )}
      {hasRemedies && !chosen && (
        <>
          <h2 class="minor">{items?.length === 0 ? "What would help" : "What would let everyone come who must"}</h2>
          <Remedies trial={remedies} repeats={repeats} onChoose={({ keys }) => editor.set({ ...keys, pinned: null })} />
        </>
      )}
    </fieldset>
  );
}
