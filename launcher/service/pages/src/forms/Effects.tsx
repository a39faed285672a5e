import type { JSX } from "preact";
import type { Effect } from "../api/types";
import { FirstFew } from "../parts/Sections";
import { useSession } from "../session";
import { counted, listed } from "../text/words";

const MOST_LISTED = 5;

/** What a change would do to meetings. Those that would lose their time come first. */
export function Effects({ effects }: { effects: Effect[] }): JSX.Element {
  const { clock } = useSession();
  const visible = effects.filter(({ from }) => from).sort((a, b) => Number(a.keeps_a_place) - Number(b.keeps_a_place));
  const hidden = effects.filter(({ from }) => !from);
  const lost = hidden.filter(({ keeps_a_place }) => !keeps_a_place).length;
  return (
    <div class="effects" role="group" aria-label="Effects on meetings" tabIndex={0}>
      <FirstFew most={MOST_LISTED}>
        {visible.map(({ id = "", title, from = "", to, without }) => (
          <li key={id + from}>
            <strong dir="auto">{title}</strong> on {clock.moment(from)} would{" "}
            {without ? `go ahead without ${listed(without, 3)}` : to ? `move to ${clock.moment(to)}` : "lose its time"}.
          </li>
        ))}
      </FirstFew>
      {hidden.length > 0 && (
        <p>
          {counted(hidden.length, "meeting")} that you cannot see would change{lost > 0 && `, and ${lost} of those would have no time`}.
        </p>
      )}
    </div>
  );
}
