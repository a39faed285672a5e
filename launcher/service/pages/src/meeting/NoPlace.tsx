import type { JSX } from "preact";
import { useAction } from "../api/changes";
import { useTrial } from "../api/trials";
import type { List, Meeting, Remedy } from "../api/types";
import { Card } from "../parts/Sections";
import { Problem } from "../parts/States";
import { tell } from "../parts/Toast";
import { useWording } from "../parts/wording";
import { useSession } from "../session";
import { sentence } from "../text/words";
import { keysBefore, meetingPath, patchMeeting } from "./actions";
import { Remedies } from "./Remedies";
import { mayEdit } from "./rights";

export function NoPlace({ meeting }: { meeting: Meeting }): JSX.Element {
  const isEditor = mayEdit(useSession(), meeting);
  const plain = useWording();
  const action = useAction();
  const remedies = useTrial<List<Remedy>>(`${meetingPath(meeting.id)}/remedies`, {}, JSON.stringify(meeting));
  const apply = ({ keys }: Remedy): void =>
    action.run(async () => {
      const { state } = await patchMeeting(meeting, keys);
      tell(state === "placed" ? "It has a time now." : "It is changed, but has no time yet.", () =>
        patchMeeting(meeting, keysBefore(meeting, keys)),
      );
    });
  return (
    <Card title="No time found" tone="warning">
      <p>{sentence(plain(meeting.reason ?? "no time suits its people"))}</p>
      <h3>{isEditor ? "What would help" : `${meeting.owner ?? "An administrator"} can change it`}</h3>
      <Remedies trial={remedies} repeats={Boolean(meeting.repeat)} action={action} onChoose={isEditor ? apply : undefined} />
      <Problem failure={action.failure} />
      <p class="hint">You can also wait. almanac tries again whenever something changes.</p>
    </Card>
  );
}
