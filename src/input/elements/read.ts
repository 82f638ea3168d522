// Reads an element file in any format. The content decides the format, since file names and extensions often mislead.

import { InputError } from "../../base/errors.js";
import { quoteStart } from "../../base/suggest.js";
import { NEEDED_KEYWORDS } from "./element-set.js";
import { FoundSets } from "./found-sets.js";
import { readJson, readKvn, readXml } from "./omm.js";
import { LINE_1_INSIDE, plainLines, readTle, type TextLine } from "./tle.js";

export interface ReadOptions {
  readonly ignoreChecksums?: boolean | undefined;
  /** Whether to list the damaged sets and read on. Otherwise the first of them throws. */
  readonly keepDamaged?: boolean;
}

/** Tags that show a web page. Other text in angle brackets may belong to a name. */
const WEB_TAG = /<\/?(?:html|body|pre|br|p|div|li|table|tr|td|span|code|tt|font)\b[^<>]{0,200}>/i;

/** JSON may come in a code fence, or below a few lines of comment. */
const JSON_START = /^(?:\s*(?:```|\/\/|#).*\n){0,20}\s*[[{]\s*["[{]/;
const AROUND_JSON = /^[ \t]{0,99}(```|\/\/|#).*/gm;

/** A TLE line that has a delimiter or a quotation mark just before or after it. */
const LINE_IN_CELL = /[,;\t|"]'? {0,9}[12] [ \w]{5}[A-Z ] |\.\d{8}[\w .+*?-]{4,40}'?[,;\t|"]/i;

/** Reads the text if it is OMM, and says whether it was. */
async function readOmm(text: string, file: string, found: FoundSets): Promise<boolean> {
  if (!/mean[_ ]motion/i.test(text)) return false;
  // Records of TLE lines often repeat a few of the elements, under the same names as an OMM.
  const lacks = (key: string): boolean => !new RegExp(key.replaceAll("_", "[_ ]"), "i").test(text);
  const isPartial = NEEDED_KEYWORDS.some(lacks) && LINE_1_INSIDE.test(text);
  if (/<(\w{1,20}:)?mean_motion[\s>]/i.test(text)) await readXml(text, file, found);
  else if (/"mean_motion"\s{0,99}:/i.test(text) && !isPartial) {
    if (!/^\s*[[{]/.test(text)) throw new InputError(`${file} has other text before its JSON. ${quoteStart(text)}`);
    readJson(text, file, found);
  } else if (/^[ \t]{0,99}mean_motion[ \t]{0,99}=/im.test(text)) readKvn(text, file, found);
  else {
    const csv = isPartial ? undefined : await import("./omm-csv.js");
    const heading = csv?.findHeading(text);
    if (!csv || !heading) return false;
    csv.readCsv(text, file, found, heading);
  }
  return true;
}

/** The lines of a file of TLEs, out of whatever holds them: JSON, a web page, CSV or plain text. */
async function tleLines(text: string, file: string): Promise<Iterable<TextLine>> {
  if (JSON_START.test(text)) {
    const { linesOfJson } = await import("./tle-json.js");
    try {
      return linesOfJson(text.replace(AROUND_JSON, ""), file);
    } catch (error) {
      // A list from a program's source is not quite JSON, but reads as plain text if each line stands alone.
      if (!(error instanceof InputError) || /[^\s"] ?"[12] /.test(text)) throw error;
      return plainLines(text);
    }
  }
  const offset = /[,;\t|"]/.test(text) ? text.search(LINE_IN_CELL) : -1;
  // A tag in a cell of CSV does not make a web page.
  const isPage = WEB_TAG.test(text) && (offset < 0 || /<(html|body|table|td|pre)\b/i.test(text));
  if (!isPage && offset >= 0) {
    const lines = (await import("./tle-csv.js")).linesOfCsv(text, file, text.lastIndexOf("\n", offset) + 1);
    if (lines) return lines;
  }
  return WEB_TAG.test(text) ? (await import("./web-page.js")).linesOfPage(text) : plainLines(text);
}

/** Parses every element set in the text, in order. `file` is the name to show in messages. */
export async function parseElements(text: string, file: string, options: ReadOptions = {}): Promise<FoundSets> {
  if (text.trimStart()[0] === "<" && /<!ENTITY/i.test(text)) {
    throw new InputError(`${file} declares XML entities, which an OMM has no use for. They are not read.`);
  }
  const found = new FoundSets(options.keepDamaged ?? false);
  if (!(await readOmm(text, file, found))) {
    readTle(await tleLines(text, file), file, found, options.ignoreChecksums ?? false);
  }
  if (found.sets.length + found.damaged.length > 0) return found;
  const formats = "Give TLE, or OMM with a MEAN_MOTION as JSON, CSV, XML or KVN.";
  throw new InputError(`${file} holds no element sets. ${quoteStart(text)} ${formats}`);
}
