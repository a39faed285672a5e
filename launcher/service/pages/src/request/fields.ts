import type { FieldKind } from "../forms/Form";
import { LIKES } from "../forms/habits";
import { choice, choiceOrTyped, type Choices, Day, lengths, lines, Paragraphs, PlainText, suggesting, text, zone } from "../forms/inputs";
import { Features, Meetings, OnePerson, People, PeopleAndGroups, Rooms } from "../forms/names";
import { FixedTime, Pools, Repeat, usualOr } from "./inputs";

const Length = choiceOrTyped(lengths(15, 30, 45, 60, 90, 120, 180, 240), "Another length…", "20m or 2h30");

export const TITLE: FieldKind = { key: "title", input: PlainText, isNeeded: true };
export const ATTENDEES: FieldKind = { key: "attendees", input: PeopleAndGroups };
export const LENGTH: FieldKind = { key: "length", input: Length, isNeeded: true, isShort: true };

export const MOVES: Choices = [
  ["if needed", "Moves only if needed"],
  ["never", "Never moves for others"],
  ["freely", "May also move to a better time"],
];
export const NOTICES: Choices = [
  ["0", "None"],
  ["1h", "1 hour"],
  ["2h", "2 hours"],
  ["4h", "4 hours"],
  ["12h", "12 hours"],
  ["1d", "1 day"],
  ["2d", "2 days"],
  ["7d", "1 week"],
];
export const QUORUMS: Choices = [
  ["all", "Everyone"],
  ["most", "More than half"],
  ...[2, 3, 4, 5, 6, 8, 10].map((count): Choices[number] => [String(count), `At least ${count}`]),
];

const priorities = (...further: Choices): FieldKind => ({
  key: "priority",
  isShort: true,
  input: choice(["", "Normal"], ["low", "Low"], ["high", "High"], ...further),
});
const [PRIORITY, PRIORITY_OF_AN_ADMINISTRATOR] = [priorities(), priorities(["must", "Before all others"])];

const Gap = suggesting("30m, 2h or 1d", "0", "30m", "2h", "1d", "7d");

const GROUPS: Record<string, FieldKind[]> = {
  Repeat: [
    { key: "repeat", input: Repeat },
    { key: "latest", label: "Ends on", isShort: true, input: Day },
    { key: "if_missed", isShort: true, input: choice(["", "Is made up at another time"], ["skip", "Is skipped"]) },
  ],
  "Room, call and notes": [
    { key: "rooms", input: Rooms },
    { key: "needs", input: Features },
    { key: "link", input: text({ placeholder: "https://" }), isShort: true },
    { key: "location", input: PlainText, isShort: true, hint: "It counts for travel, and books nothing." },
    { key: "notes", input: Paragraphs, hint: "Everyone who comes gets them." },
  ],
  "Dates and hours": [
    { key: "zone", input: zone(), hint: "All that you type here is in it, and a series keeps to its clock." },
    { key: "earliest", input: Day, isShort: true },
    { key: "latest", input: Day, isShort: true },
    { key: "pinned", input: FixedTime, hint: "It then starts at this time, or not at all. For a series, this is its first date." },
    { key: "hours", label: "Only within these hours", input: lines("Tue-Thu 10:00-12:00") },
    ...LIKES,
    { key: "notice", input: usualOr("notice", "0", NOTICES), hint: "It is not put at a time that gives its people less warning." },
  ],
  "Optional people and pools": [
    { key: "optional", input: PeopleAndGroups },
    { key: "quorum", input: usualOr("quorum", "all", QUORUMS), hint: "When someone turns out to be away." },
    { key: "essential", input: People },
    { key: "choose", input: Pools, hint: "almanac chooses those who are free, and spreads the load." },
    { key: "take_turns", input: "flag" },
    { key: "in_person", input: "flag" },
  ],
  "After other meetings": [
    { key: "after", input: Meetings },
    { key: "min_gap", input: Gap, isShort: true },
    { key: "max_gap", input: Gap, isShort: true },
    { key: "different_from", input: Meetings, hint: "For a day of interviews: nobody is chosen from a pool for both." },
    { key: "with_chosen_of", input: Meetings, hint: "For a debrief: whoever is chosen from a pool for those meetings comes to this one." },
  ],
};

const OWNERSHIP: FieldKind[] = [
  { key: "moves", isShort: true, input: usualOr("moves", "if needed", MOVES) },
  { key: "owner", input: OnePerson, hint: "The owner can change and cancel it, and need not come." },
  { key: "private", input: "flag", hint: "Administrators who are not in it do not see it." },
];

/** What is one step further in, by the title that it is under. */
export const furtherFields = (isAdministrator: boolean): Record<string, FieldKind[]> => ({
  ...GROUPS,
  "Priority, owner and privacy": [isAdministrator ? PRIORITY_OF_AN_ADMINISTRATOR : PRIORITY, ...OWNERSHIP],
});
