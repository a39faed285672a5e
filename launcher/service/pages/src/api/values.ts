import type { Value } from "./types";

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
