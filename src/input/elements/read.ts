// Reads an element file in any format. The content decides the format, since file names and extensions often mislead.

import { InputError } from "../../base/errors.js";
import { quoteStart } from "../../base/suggest.js";
import type { ElementSet } from "../../physics/orbit/element-set.js";
import { type AddSet, elementSet } from "./element-set.js";
import { readJson, readKvn, readXml } from "./omm.js";
import { readTle } from "./tle.js";

async function readAnyFormat(text: string, file: string, add: AddSet): Promise<void> {
  const start = text.trimStart()[0];
  if (start === "<" && /<!ENTITY/i.test(text)) {
    throw new InputError(`${file} declares XML entities, which an OMM has no use for. They are not read.`);
  }
  if (/<(\w{1,20}:)?mean_motion[\s>]/i.test(text)) return readXml(text, file, add);
  if (/"mean_motion"\s{0,99}:/i.test(text)) {
    if (start === "[" || start === "{") return readJson(text, file, add);
    throw new InputError(`${file} has other text before its JSON. ${quoteStart(text)}`);
  }
  if (/^[ \t]{0,99}mean_motion[ \t]{0,99}=/im.test(text)) return readKvn(text, file, add);
  const csv = /mean[_ ]motion/i.test(text) ? await import("./omm-csv.js") : undefined;
  const heading = csv?.findHeading(text);
  return csv && heading ? csv.readCsv(text, file, add, heading) : readTle(text, file, add);
}

/** Parses every element set in the text, in order. `file` is the name to show in messages. */
export async function parseElements(text: string, file: string): Promise<ElementSet[]> {
  const sets: ElementSet[] = [];
  await readAnyFormat(text, file, (fields, placeOf) => sets.push(elementSet(fields, placeOf)));
  if (sets.length > 0) return sets;
  const formats = "Give TLE, or OMM with a MEAN_MOTION as JSON, CSV, XML or KVN.";
  throw new InputError(`${file} holds no element sets. ${quoteStart(text)} ${formats}`);
}
