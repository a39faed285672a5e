import type { Keys, Value } from "./types";

/** One value counts as a list of one. */
export function textsOf(value: Value): string[] {
  if (value === null || value === undefined) return [];
  if (Array.isArray(value)) return value.flatMap(textsOf);
  return typeof value === "object" ? Object.values(value).flatMap(textsOf) : [String(value)];
}

export const textOf = (value: Value): string => textsOf(value).join(", ");

export const isEmpty = (value: Value): boolean => textsOf(value).every((text) => text === "");

export const isSame = (one: Value, other: Value): boolean =>
  JSON.stringify(one) === JSON.stringify(other) || (isEmpty(one) && isEmpty(other));

export const only = (keys: Keys, keeps: (key: string) => boolean): Keys =>
  Object.fromEntries(Object.entries(keys).filter(([key]) => keeps(key)));
