import { distance } from "fastest-levenshtein";

const simplify = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, "");

/** A sentence that offers the nearest of `names`, or all of them if none is near. */
export function suggest(given: string, names: readonly string[]): string {
  const wanted = simplify(given.slice(0, 100));
  // A name without its unit, such as "frequency", is as near as one with a slip.
  const farness = (name: string): number =>
    wanted.length >= 3 && simplify(name).startsWith(wanted) ? 1 : distance(wanted, simplify(name));
  const [nearest] = names.toSorted((a, b) => farness(a) - farness(b));
  const isNear = nearest !== undefined && farness(nearest) <= Math.max(2, wanted.length / 3);
  return isNear ? `Did you mean "${nearest}"?` : `Use one of: ${names.join(", ")}.`;
}

/** A user's value as a message shows it: short, on one line, with no control characters. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (Array.isArray(value)) return "a list";
  if (value === null) return "empty";
  return typeof value === "object" ? "a group of keys" : String(value);
}
