// Orbit Mean-elements Messages (CCSDS 502.0) in their four spellings. Each hands over keywords and their text.

import { InputError } from "../errors.js";
import { describe } from "../input/suggest.js";
import { type AddSet, KEYWORDS } from "./element-set.js";

/** In capitals, without an XML namespace, and with underscores for spaces. */
function keyword(name: string): string {
  return name
    .slice(name.indexOf(":") + 1)
    .trim()
    .toUpperCase()
    .replaceAll(" ", "_");
}

/** Gathers keywords that come one at a time. A set ends where a message does, or where a keyword comes again. */
class Gatherer {
  private fields = new Map<string, string>();
  private lines = new Map<string, number>();

  constructor(
    private readonly file: string,
    private readonly add: AddSet,
  ) {}

  take(key: string, value: string, line: number): void {
    if (!KEYWORDS.has(key)) return;
    if (this.fields.has(key)) this.finish();
    this.fields.set(key, value);
    this.lines.set(key, line);
  }

  finish(): void {
    const { fields, lines, file } = this;
    [this.fields, this.lines] = [new Map(), new Map()];
    const [firstLine] = lines.values();
    if (firstLine === undefined) return;
    this.add(fields, (key) =>
      lines.has(key) ? `${file}, line ${lines.get(key)}` : `${file}, the set at line ${firstLine}`,
    );
  }
}

export function readKvn(text: string, file: string, add: AddSet): void {
  const gatherer = new Gatherer(file, add);
  let line = 0;
  for (const [content] of text.matchAll(/[^\n]*\n?/g)) {
    line++;
    const equals = content.indexOf("=");
    if (equals < 0) continue;
    const [key, value] = [content.slice(0, equals).trim().toUpperCase(), content.slice(equals + 1).trim()];
    if (key === "CCSDS_OMM_VERS") gatherer.finish();
    // A number may have its unit after it, in brackets. So may a name have anything.
    const unitAt = key !== "OBJECT_NAME" && value.endsWith("]") ? value.lastIndexOf("[") : -1;
    gatherer.take(key, unitAt > 0 ? value.slice(0, unitAt) : value, line);
  }
  gatherer.finish();
}

export async function readXml(text: string, file: string, add: AddSet): Promise<void> {
  const { default: sax } = await import("sax");
  const parser = sax.parser(true);
  const gatherer = new Gatherer(file, add);
  let content = "";
  parser.onopentag = () => {
    content = "";
  };
  parser.ontext = parser.oncdata = (part) => {
    content += part;
  };
  parser.onclosetag = (name) => {
    if (keyword(name) === "SEGMENT") gatherer.finish();
    gatherer.take(keyword(name), content, parser.line + 1);
  };
  parser.onerror = ({ message }) => {
    const problem = message.split("\n")[0]?.slice(0, 100);
    throw new InputError(`${file}, line ${parser.line + 1}: this is not valid XML, or is cut short. ${problem}.`);
  };
  parser.write(text).close();
  gatherer.finish();
}

function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec((error as Error).message)?.[1];
    if (position === undefined) throw new InputError(`${file} is not valid JSON, or is cut short.`);
    const before = text.slice(0, Number(position));
    const place = `${file}, line ${before.length - before.replaceAll("\n", "").length + 1}`;
    throw new InputError(`${place}: this is not valid JSON, or is cut short, after ${describe(before.slice(-30))}.`);
  }
}

/** One set, a list of them, or an object with one such list in it. Values may be numbers or text. */
export function readJson(text: string, file: string, add: AddSet): void {
  const value = parseJson(text, file) as object;
  const isSet = Object.keys(value).some((key) => keyword(key) === "MEAN_MOTION");
  const lists = isSet ? [] : Object.values(value).filter(Array.isArray);
  const entries: unknown[] = Array.isArray(value) ? value : (lists.length === 1 && lists[0]) || [value];
  entries.forEach((entry, i) => {
    const pairs = typeof entry === "object" && entry !== null ? Object.entries(entry) : [];
    const fields = new Map(
      pairs.map(([key, field]) => [keyword(key), typeof field === "object" ? "" : String(field)] as const),
    );
    const name = fields.get("OBJECT_NAME");
    add(fields, () => `${file}, set ${i + 1}${name ? ` (${describe(name)})` : ""}`);
  });
}

/** `headingAt` is where the row of keywords begins. Anything above it is a title. */
export async function readCsv(text: string, file: string, add: AddSet, headingAt: number): Promise<void> {
  const { DELIMITERS, eachCsvRow } = await import("../input/csv.js");
  const [title, table] = [text.slice(0, headingAt), text.slice(headingAt)];
  const [headingLine = ""] = table.split("\n", 1);
  const delimiter =
    DELIMITERS.find((mark) => headingLine.split(mark, 9).filter((cell) => cell.trim()).length > 3) ?? ",";
  let keys: string[] | undefined;
  // The title's lines are kept, empty, so that lines keep their numbers.
  eachCsvRow(title.replace(/[^\n]+/g, "") + table, delimiter, file, ({ line, cells }) => {
    // The heading comes again where files were joined.
    if (!keys || cells.some((cell) => /^mean[_ ]motion$/i.test(cell))) {
      keys = cells.map(keyword);
      return;
    }
    const place = `${file}, line ${line}`;
    if (cells.length > keys.length) {
      const remedy = "Put a name that has a comma in quotes. With decimal commas, divide the columns by semicolons.";
      throw new InputError(`${place}: has ${cells.length} values under ${keys.length} headings. ${remedy}`);
    }
    const fields = new Map(keys.map((key, i) => [key, cells[i] ?? ""]));
    // A row of units, a comment or a footnote has no digit under these.
    const isSet = ["NORAD_CAT_ID", "EPOCH", "MEAN_MOTION"].some((key) => /^\d/.test(fields.get(key) ?? ""));
    if (isSet && !cells[0]?.startsWith("#")) add(fields, () => place);
  });
}
