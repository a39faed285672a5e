export const counted = (count: number, one: string, many = `${one}s`): string => `${count.toLocaleString()} ${count === 1 ? one : many}`;

/** "Ana, Raj and Mei", or "Ana, Raj and 7 more". */
export function listed(items: string[], most = 4): string {
  const shown = items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1) ?? ""}`;
}

/** "Attic · Ana and Raj", of those parts that there are. */
export const dotted = (...parts: (string | false | null | undefined)[]): string => parts.filter(Boolean).join(" · ");

export function lengthInWords(minutes: number): string {
  const [hours, rest] = [Math.floor(minutes / 60), Math.round(minutes % 60)];
  return [hours > 0 ? `${hours} h` : "", rest > 0 || hours === 0 ? `${rest} min` : ""].join(" ").trim();
}

/** An address, and almanac's own name, stay as they are. */
export const capitalised = (text: string): string =>
  /^(almanac\b|\S+(@|:\/\/))/.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1);

export const sentence = (text: string): string => capitalised(text) + (/[.!?]$/.test(text) ? "" : ".");

/** For comparing: without letter case and accents. */
export const folded = (text: string): string =>
  text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replaceAll("ß", "ss").replaceAll("ı", "i").trim();
