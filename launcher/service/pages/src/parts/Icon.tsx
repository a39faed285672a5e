import type { JSX } from "preact";

const PATHS = {
  week: "M4 6a1 1 0 0 1 1-1h14a1 1 0 0 1 1 1v13a1 1 0 0 1-1 1H5a1 1 0 0 1-1-1zM4 10h16M8 3v4M16 3v4",
  search: "M17 10.5a6.5 6.5 0 1 1-13 0 6.5 6.5 0 0 1 13 0M15.5 15.5 20 20",
  plus: "M12 5v14M5 12h14",
  person: "M16 8a4 4 0 1 1-8 0 4 4 0 0 1 8 0M4 21c0-8 16-8 16 0",
  sliders: "M4 7h16M4 17h16M9 4v6M15 14v6",
  earlier: "m15 5-7 7 7 7",
  later: "m9 5 7 7-7 7",
  close: "M6 6l12 12M18 6 6 18",
  check: "m5 13 5 5L19 7",
  alert: "M12 4 2.5 20h19zM12 10v4M12 17v.01",
  pin: "M8 4h8M9 4v6l-3 5h12l-3-5V4M12 15v6",
  repeat: "M4 11V9a2 2 0 0 1 2-2h14l-3-3M20 13v2a2 2 0 0 1-2 2H4l3 3",
};

export type IconName = keyof typeof PATHS;

/** Without a label, it only adorns the text beside it. */
export function Icon({ name, label }: { name: IconName; label?: string }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 24 24" role={label ? "img" : undefined} aria-label={label} aria-hidden={label ? undefined : true}>
      <path d={PATHS[name]} />
    </svg>
  );
}
