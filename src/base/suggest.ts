// Helpers for error messages: spelling suggestions, and safe quoting of the user's text.

import { distance } from "fastest-levenshtein";

const simplify = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, "");

/** The entry of `names` that `given` most likely misspells, or undefined if none is close enough. */
export function nearest(given: string, names: readonly string[]): string | undefined {
  const wanted = simplify(given.slice(0, 100));
  let best: string | undefined;
  let least = Math.floor(Math.max(2, wanted.length / 3)) + 1;
  for (const name of names) {
    // A name without its unit, such as "frequency", counts as one typing error away.
    const slips = distance(wanted, simplify(name));
    const farness = wanted.length >= 3 && simplify(name).startsWith(wanted) ? Math.min(slips, 1) : slips;
    if (farness < least) [best, least] = [name, farness];
  }
  return best;
}

/** A sentence that offers the nearest of `names`, or all of them if none is near. */
export function suggest(given: string, names: readonly string[]): string {
  const name = nearest(given, names);
  return name === undefined ? `Use one of: ${names.join(", ")}.` : `Did you mean "${name}"?`;
}

/** Control characters but for the line feed and tab, line separators, and the marks that reorder a line's text. */
const CONTROLS = /[^\P{Cc}\n\t]|[\u2028\u2029\p{Bidi_Control}]/gu;

/**
 * Writes the characters that a terminal would obey as escapes, such as \u001b. That is also JSON's notation, so JSON
 * stays valid, and keeps its values.
 */
export function escapeControls(text: string): string {
  return text.replace(CONTROLS, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

function quote(text: string, length: number): string {
  // JSON escapes only the first 32 control characters.
  return escapeControls(JSON.stringify(text.length > length ? `${text.slice(0, length)}…` : text));
}

/** A sentence that shows what a file holds in place of what was expected. */
export function quoteStart(text: string): string {
  const start = text.trimStart().slice(0, 400).replace(/\s+/g, " ").trimEnd();
  return start === "" ? "It is empty." : `It begins: ${quote(start, 120)}.`;
}

/** A user's value as a message shows it: short, on one line, with no control characters. */
export function describe(value: unknown): string {
  if (typeof value === "string") return quote(value, 40);
  if (Array.isArray(value)) return "a list";
  if (value === null) return "empty";
  return typeof value === "object" ? "a group of keys" : String(value);
}

/** Lists names for a message. More than six are shortened to the first five "and N more". */
export function nameSome(names: readonly string[]): string {
  const shown = names.length > 6 ? names.slice(0, 5) : names;
  return `${shown.join(", ")}${shown.length < names.length ? ` and ${names.length - shown.length} more` : ""}`;
}
