import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { useAll } from "../api/resources";
import type { Entity, Meeting } from "../api/types";
import { textOf, textsOf } from "../api/values";
import { counted, listed } from "../text/words";
import type { InputProps } from "./Form";
import { Select } from "./inputs";
import { type Candidate, Picker } from "./Picker";

// The inputs that name people, rooms, offices and meetings.

function useCandidates<T = Entity>(kind: string, candidatesOf: (item: T) => Candidate[]): Candidate[] | undefined {
  const { data } = useAll<T>(kind);
  return useMemo(() => data?.items.flatMap(candidatesOf), [data]);
}

const usePeople = (): Candidate[] | undefined => useCandidates("people", ({ name, email }) => [{ value: name, detail: email }]);

export function People(props: InputProps): JSX.Element {
  return <Picker {...props} candidates={usePeople()} placeholder="Add a person" />;
}

export function OnePerson({ onChange, ...props }: InputProps): JSX.Element {
  return <Picker {...props} onChange={(names) => onChange(textsOf(names).at(-1))} candidates={usePeople()} placeholder="Choose a person" />;
}

export function PeopleAndGroups(props: InputProps): JSX.Element {
  const people = usePeople();
  const groups = useCandidates("groups", ({ name, members }) => [{ value: name, detail: `group of ${textsOf(members).length}` }]);
  const candidates = useMemo(
    () => people && [...people, ...(groups ?? []), { value: "everyone", detail: "the whole organisation" }],
    [people, groups],
  );
  return <Picker {...props} candidates={candidates} placeholder="Add a person or group" />;
}

const WORDS_FOR_ROOMS: Candidate[] = [
  { value: "any", name: "Any room that fits" },
  { value: "each office", name: "One in each office" },
];

export function Rooms({ onChange, ...props }: InputProps): JSX.Element {
  const rooms = useCandidates("rooms", ({ name, capacity, office, features }) => [
    { value: name, detail: listed([counted(Number(capacity), "seat"), ...textsOf(office), ...textsOf(features)]) },
  ]);
  const candidates = useMemo(() => rooms && (rooms.length > 0 ? [...WORDS_FOR_ROOMS, ...rooms] : []), [rooms]);
  const isAWord = (name?: string): boolean => WORDS_FOR_ROOMS.some(({ value }) => value === name);
  const choose: InputProps["onChange"] = (value) => {
    const names = textsOf(value);
    onChange(isAWord(names.at(-1)) ? names.at(-1) : names.filter((name) => !isAWord(name)));
  };
  return (
    <Picker
      {...props}
      onChange={choose}
      candidates={candidates}
      placeholder={rooms?.length === 0 ? "There are no rooms yet" : "Add the rooms that would do"}
    />
  );
}

export function Features(props: InputProps): JSX.Element {
  const all = useCandidates("rooms", ({ features }) => textsOf(features).map((value) => ({ value })));
  const candidates = useMemo(() => all && [...new Map(all.map((one) => [one.value, one])).values()], [all]);
  return <Picker {...props} candidates={candidates} placeholder="Add a feature" />;
}

export function Meetings(props: InputProps): JSX.Element {
  const candidates = useCandidates<Meeting>("meetings", ({ id, title, owner }) => [{ value: id, name: title, detail: textOf(owner) }]);
  return <Picker {...props} candidates={candidates} placeholder="Add a meeting" />;
}

export function Office(props: InputProps): JSX.Element {
  const offices = useAll<Entity>("offices").data?.items ?? [];
  return <Select {...props} choices={[["", "None"], ...offices.map(({ name }): [string, string] => [name, name])]} />;
}
