// Reads Orbit Mean-elements Messages (CCSDS 502.0) as KVN, XML and JSON. Each reader passes on its fields as text.

import { InputError } from "../../base/errors.js";
import { describe } from "../../base/suggest.js";
import { numberedLines } from "../text/text-file.js";
import { KEYWORDS } from "./element-set.js";
import { type FoundSets, identityIn } from "./found-sets.js";
import { isContainer, LINE_KEY, parseJson, withObjectLines } from "./json.js";

/** Normalises a field's name to an OMM keyword: upper case, with no XML namespace, and underscores for spaces. */
export function keyword(name: string): string {
  return name
    .slice(name.indexOf(":") + 1)
    .trim()
    .toUpperCase()
    .replaceAll(" ", "_");
}

/** Splits "15.1 [rev/day]" into its value and its unit. */
export function splitUnit(text: string): [string, string] {
  const [, bare = text, unit = ""] = /^([^[(]+)[[(]([^[\]()]*)[\])]$/.exec(text.trim()) ?? [];
  return [bare, unit];
}

/** Appends the unit to the value if it is not the standard's unit, so that the value is refused as not a number. */
export function withUnit(value: string, unit: string): string {
  const isOther = unit !== "" && /^(rad|grad|arc|km)|\/ ?(s|sec|m|min|h|hr)$/i.test(unit.trim());
  return isOther ? `${value.trim()} [${unit}]` : value;
}

/**
 * Throws if a line that is about to be skipped looks like an element set. A set has over a dozen groups of digits; a
 * title or a date has far fewer.
 */
export function refuseStraySet(line: string, place: string): void {
  if (line.split(/\d+/, 13).length < 13 || /^\s*(#|comment\b)/i.test(line)) return;
  const remedy = "If files were joined, they must have one format and one delimiter, and each must end its last line.";
  throw new InputError(
    `${place}: ${describe(line)} looks like an element set, but is not laid out as the others. ${remedy}`,
  );
}

/** Collects fields, one at a time, into element sets. A set ends with its message, or when a keyword is repeated. */
class Gatherer {
  private fields = new Map<string, string>();
  private lines = new Map<string, number>();

  constructor(
    private readonly file: string,
    private readonly found: FoundSets,
  ) {}

  take(key: string, value: string, line: number): void {
    if (!KEYWORDS.has(key)) return;
    if (this.fields.has(key)) this.finish();
    this.fields.set(key, value);
    this.lines.set(key, line);
  }

  /** Ends the set. `isCutInDrag` says that the file ends in the middle of its BSTAR. */
  finish(isCutInDrag = false): void {
    const { fields, lines, file, found } = this;
    [this.fields, this.lines] = [new Map(), new Map()];
    const [firstLine] = lines.values();
    if (firstLine === undefined) return;
    const placeOf = (key: string): string =>
      lines.has(key) ? `${file}, line ${lines.get(key)}` : `${file}, the set at line ${firstLine}`;
    if (isCutInDrag)
      found.addDamaged(`${placeOf("BSTAR")}: the file is cut short in its last BSTAR.`, identityIn(fields));
    else found.add(fields, placeOf);
  }
}

export function readKvn(text: string, file: string, found: FoundSets): void {
  const gatherer = new Gatherer(file, found);
  for (const [line, content] of numberedLines(text)) {
    const [place, equals] = [`${file}, line ${line}`, content.indexOf("=")];
    if (equals < 0) {
      refuseStraySet(content, place);
      continue;
    }
    const [key, value] = [content.slice(0, equals).trim().toUpperCase(), content.slice(equals + 1)];
    if (key === "CCSDS_OMM_VERS") gatherer.finish();
    gatherer.take(key, key === "OBJECT_NAME" ? value : withUnit(...splitUnit(value)), line);
  }
  // A BSTAR truncated before its exponent still parses as a number, but one thousands of times too large.
  const isCut = /BSTAR *= *-?(0?\.[1-9]|[1-9])[\d.]*$/i.test(text.slice(-100));
  gatherer.finish(isCut);
}

export async function readXml(text: string, file: string, found: FoundSets): Promise<void> {
  const { default: sax } = await import("sax");
  const parser = sax.parser(true);
  const gatherer = new Gatherer(file, found);
  let [content, unit] = ["", ""];
  parser.onopentag = ({ attributes }) => {
    [content, unit] = ["", String(attributes.units ?? "")];
  };
  parser.ontext = parser.oncdata = (piece) => {
    content += piece;
  };
  parser.onclosetag = (name) => {
    if (keyword(name) === "SEGMENT") gatherer.finish();
    gatherer.take(keyword(name), withUnit(content, unit), parser.line + 1);
  };
  parser.onerror = ({ message }) => {
    const problem = message.split("\n")[0]?.slice(0, 100).replace(/\.$/, "");
    throw new InputError(`${file}, line ${parser.line + 1}: this is not valid XML, or is cut short. ${problem}.`);
  };
  parser.write(text).close();
  gatherer.finish();
}

const isSet = (value: unknown): boolean =>
  isContainer(value) && Object.keys(value).some((key) => keyword(key) === "MEAN_MOTION");

/**
 * Finds the element sets in JSON, however it nests them. If a list holds one set, all its entries are taken as sets.
 */
function setsIn(value: unknown, depth: number): unknown[] {
  if (!isContainer(value) || depth > 8) return [];
  if (Array.isArray(value) && value.some(isSet)) return value;
  return !Array.isArray(value) && isSet(value)
    ? [value]
    : Object.values(value).flatMap((inner) => setsIn(inner, depth + 1));
}

/** Reads OMM as JSON, whose values may be numbers or strings. */
export function readJson(text: string, file: string, found: FoundSets): void {
  const entries = setsIn(parseJson(text, file), 0);
  // Finding the lines takes a second reading, so it waits until a message needs one.
  let withLines: unknown[] | undefined;
  const lineOf = (i: number): string => {
    withLines ??= setsIn(parseJson(withObjectLines(text), file), 0);
    const line = (withLines[i] as Record<string, unknown> | null)?.[LINE_KEY];
    return line ? `, line ${line}` : "";
  };
  entries.forEach((entry, i) => {
    const pairs = isContainer(entry) ? Object.entries(entry) : [];
    const fields = new Map(
      pairs.map(([key, field]) => [keyword(key), typeof field === "object" ? "" : String(field)] as const),
    );
    const name = fields.get("OBJECT_NAME");
    found.add(fields, () => `${file}${lineOf(i)}, set ${i + 1}${name ? ` (${describe(name)})` : ""}`);
  });
}
