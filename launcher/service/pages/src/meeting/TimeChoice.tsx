import type { ComponentChildren, JSX } from "preact";
import type { BestTime } from "../api/types";
import { useTheirTime } from "../parts/theirTime";
import { useWording } from "../parts/wording";
import { useSession } from "../session";
import { listed, sentence } from "../text/words";

const SPLITS_FREE_TIME = /^cut (.*)'s free time into short pieces$/;

interface Props {
  isChosen: boolean;
  onChoose: () => void;
}

export function Option({ isChosen, onChoose, title, children }: Props & { title: string; children?: ComponentChildren }): JSX.Element {
  return (
    <label class="option">
      <input type="radio" name="time" checked={isChosen} onChange={onChoose} />
      <span>
        <strong>{title}</strong>
        {children}
      </span>
    </label>
  );
}

/** One of the best times, with what it would cost. */
export function TimeOption({ time, repeats = false, ...props }: Props & { time: BestTime; repeats?: boolean }): JSX.Element {
  const { clock } = useSession();
  const plain = useWording();
  const theirTime = useTheirTime()(time.begins);
  const titles = (keepsAPlace: boolean): string[] =>
    time.moves.filter((one) => one.keeps_a_place === keepsAPlace).map(({ title }) => (title ? `“${title}”` : "another meeting"));
  // Nearly every time has this cost for someone, so it is no warning.
  const splitFor = time.costs.flatMap((cost) => SPLITS_FREE_TIME.exec(cost)?.[1] ?? []);
  const costs = time.costs.filter((cost) => !SPLITS_FREE_TIME.test(cost));
  const drawbacks = [
    ...(time.obstacles ?? []).map((one) => `Something is in the way: ${plain(one)}`),
    time.absent.length > 0 && `${listed(time.absent)} cannot come`,
    titles(true).length > 0 && `${listed(titles(true))} would move`,
    titles(false).length > 0 && `${listed(titles(false))} would lose its time`,
    costs.length > 0 && `It would ${listed(costs.map(plain), 3)}`,
  ].filter((one) => one !== false);
  return (
    <Option {...props} title={repeats ? `From ${clock.span(time)}` : clock.span(time)}>
      {theirTime && <span class="detail">{theirTime}</span>}
      <span class="detail">
        {drawbacks.length > 0 ? (
          <span class="drawback">{drawbacks.map(sentence).join(" ")}</span>
        ) : (
          `Everyone is free${repeats ? " on this first date" : ""}.`
        )}{" "}
        {time.room && sentence(`in ${time.room}`)}{" "}
        {drawbacks.length === 0 && splitFor.length > 0 && sentence(`less focus time for ${listed(splitFor, 3)}`)}
      </span>
    </Option>
  );
}
