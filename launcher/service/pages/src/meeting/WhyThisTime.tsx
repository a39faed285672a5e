import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { useAction } from "../api/changes";
import type { Meeting, Occurrence } from "../api/types";
import { textOf } from "../api/values";
import { Button } from "../parts/Button";
import { Card } from "../parts/Sections";
import { Problem } from "../parts/States";
import { tell } from "../parts/Toast";
import { useWording } from "../parts/wording";
import { type Session, useSession } from "../session";
import { dateInWords, isDate, isTime, zoneInWords } from "../text/clock";
import { listed } from "../text/words";
import { keysToPin, patchMeeting } from "./actions";
import { isByHand } from "./History";
import { isFixed } from "./pins";
import { mayEdit } from "./rights";
import { TimeCheck, TimeInput } from "./TimeCheck";

function boundsOf(meeting: Meeting, { clock, service }: Session): string {
  const zone = textOf(meeting.zone) || service.zone;
  const words = { earliest: "not before", latest: "not after", hours: "only", prefers: "best", avoids: "better not" };
  const bounds = Object.entries(words).flatMap(([key, lead]) => {
    const value = textOf(meeting[key]);
    const stated = isDate(value)
      ? dateInWords(value)
      : isTime(value)
        ? clock.moment(value)
        : `${value}${zone === clock.zone ? "" : ` in ${zoneInWords(zone)} time`}`;
    return value ? [`${lead} ${stated}`] : [];
  });
  return bounds.length > 0 ? `It was asked for ${listed(bounds, 5)}.` : "";
}

export function WhyThisTime({ meeting, occurrence }: { meeting: Meeting; occurrence: Occurrence }): JSX.Element {
  const session = useSession();
  const plain = useWording();
  const action = useAction();
  const [other, setOther] = useState<string>();
  const why = (): string => {
    if (isFixed(meeting, occurrence)) return "This time was chosen by hand, so almanac does not move it.";
    if (isByHand(occurrence.why)) return "It was put here by hand. almanac moves it only if it must.";
    if (occurrence.why) return `It had to leave another time, since ${plain(occurrence.why)}.`;
    if (meeting.pinned) return "The usual time of this series was chosen by hand.";
    return occurrence.date
      ? "almanac chose the time at which most dates of this series work, and of those the one that its people like best."
      : "almanac chose it from the times that were open, by its people’s likes, breaks and focus time, and by what was soonest.";
  };
  const release = (): Promise<void> => patchMeeting(meeting, keysToPin(occurrence, null)).then(() => tell("almanac may move it again."));
  return (
    <Card title="Why this time">
      <p>
        {why()} {boundsOf(meeting, session)}
      </p>
      {isFixed(meeting, occurrence) && mayEdit(session, meeting) && (
        <div>
          <Button action={action} onClick={() => action.run(release)}>
            Let it move if needed
          </Button>
        </div>
      )}
      <Problem failure={action.failure} />
      <fieldset class="stack tight">
        <legend>What stands in the way of another time?</legend>
        <TimeInput value={other} onChange={setOther} />
        <TimeCheck meeting={meeting} at={other} />
      </fieldset>
    </Card>
  );
}
