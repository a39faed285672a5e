import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { withQuery } from "../api/client";
import { useTrial } from "../api/trials";
import type { BestTime, Keys, List, Preview, Remedy } from "../api/types";
import { Remedies } from "../meeting/Remedies";
import { Option, TimeOption } from "../meeting/TimeChoice";
import { Button } from "../parts/Button";
import { Loading, Notice, Problem } from "../parts/States";
import { useWording } from "../parts/wording";
import { useSession } from "../session";
import { zoneInWords } from "../text/clock";
import { sentence } from "../text/words";

interface Props {
  /** The route of the meeting, or of all meetings for a new one. */
  path: string;
  /** Undefined while too little has been said. */
  request?: Keys;
  optional: string[];
  isFixed: boolean;
  isNew: boolean;
  chosen?: BestTime;
  onChoose: (time?: BestTime) => void;
  onRemedy: (keys: Keys) => void;
}

export function BestTimes({ path, request, optional, isFixed, isNew, chosen, onChoose, onRemedy }: Props): JSX.Element {
  const { clock } = useSession();
  const plain = useWording();
  const [count, setCount] = useState(3);
  const preview = useTrial<Preview>(request && withQuery(`${path}/preview`, { count }), request);
  const times = preview.data?.items;
  const isShort = times !== undefined && !preview.isBusy && (times[0]?.absent.some((name) => !optional.includes(name)) ?? true);
  const remedies = useTrial<List<Remedy>>(isShort ? `${path}/remedies` : undefined, request);
  return (
    <fieldset class="card options best-times" aria-busy={preview.isBusy}>
      <legend>{isFixed ? "That time" : "Best times"} <span class="hint">{zoneInWords(clock.zone)} time</span></legend>
      {!request && <p class="hint">They appear once it has people and a length.</p>}
      {request && !times && !preview.failure && <Loading />}
      {!preview.isBusy && <Problem failure={preview.failure} />}
      {times && times.length > 0 && !isFixed && (
        <Option title={isNew ? "Let almanac choose" : "Leave the time to almanac"} isChosen={!chosen} onChoose={() => onChoose()}>
          <span class="detail">{isNew ? "It takes the best time, and finds another if something comes up." : "It keeps its time if that still works."}</span>
        </Option>
      )}
      {times?.map((time) => <TimeOption key={time.begins} time={time} isChosen={isFixed || time.begins === chosen?.begins} onChoose={() => onChoose(time)} />)}
      {times?.length === count && count < 10 && <div><Button look="quiet" onClick={() => setCount(Math.min(10, count + 4))}>More times</Button></div>}
      {times?.length === 0 && <Notice tone="warning"><strong>No time found.</strong> {sentence(plain(preview.data?.reason ?? "no time suits its people"))}</Notice>}
      {isShort && (times.length === 0 || remedies.data?.items.length !== 0) && (
        <>
          <h2 class="minor">{times.length === 0 ? "Any one of these would work" : "Everyone needed could come with one of these"}</h2>
          <Remedies trial={remedies} onChoose={({ keys }) => onRemedy(keys)} />
        </>
      )}
    </fieldset>
  );
}
