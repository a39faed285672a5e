import { useResource } from "../api/resources";
import type { Habits } from "../api/types";
import { forPerson, useSession } from "../session";
import { Clock } from "../text/clock";

/** The zone of the person who is shown. Undefined while it loads. */
export const useTheirZone = (): string | undefined => useResource<Habits>(forPerson(useSession(), "/me/habits")).data?.zone;

/** For an assistant: "10:00 for Dan", if that person's clock shows another time than the reader's. Otherwise empty. */
export function useTheirTime(): (time: string) => string {
  const { clock, person } = useSession();
  const theirs = new Clock(useTheirZone() ?? clock.zone);
  return (time) => {
    if (theirs.wallClockOf(time) === clock.wallClockOf(time)) return "";
    return `${theirs.dateOf(time) === clock.dateOf(time) ? theirs.time(time) : theirs.moment(time)} for ${person}`;
  };
}
