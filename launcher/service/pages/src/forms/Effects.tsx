import type { JSX } from "preact";
import type { Effect } from "../api/types";
import { useSession } from "../session";
import { counted, listed } from "../text/words";

const MOST_LISTED = 5;

/** What a change would do to meetings. Those that would lose their time come first. */
export function Effects({ effects }: { effects: Effect[] }): JSX.Element {
  const { clock } = useSession();
  const listable = effects.filter(({ from }) => from).sort((a, b) => Number(a.keeps_a_place) - Number(b.keeps_a_place)).slice(0, MOST_LISTED);
  const rest = effects.filter((effect) => !listable.includes(effect));
  const lost = rest.filter(({ keeps_a_place }) => !keeps_a_place).length;
  return (
    <>
      {listable.map(({ id = "", title, from = "", to, without }) => (
        <p key={id + from}>
          <strong dir="auto">{title}</strong> on {clock.moment(from)} would{" "}
          {without ? `go ahead without ${listed(without, 3)}` : to ? `move to ${clock.moment(to)}` : "lose its time"}.
        </p>
      ))}
      {rest.length > 0 && <p>{counted(rest.length, listable.length > 0 ? "more meeting" : "meeting")} would change{lost > 0 && `, and ${lost} of those would have no time`}.</p>}
    </>
  );
}
