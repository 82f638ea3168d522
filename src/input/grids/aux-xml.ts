// Reads GDAL's .aux.xml, in which a stored value stands for value × Scale + Offset.

import { InputError } from "../../base/errors.js";
import { describe } from "../../base/suggest.js";
import { readNumber } from "../../base/values.js";
import { readSidecarText } from "./grid-file.js";
import { readGridNumber } from "./grid-numbers.js";

export interface Aux {
  readonly file: string;
  readonly scale?: number;
  readonly offset?: number;
  readonly noData?: number;
  /** The unit of the values once they are scaled. */
  readonly unit?: string;
  /** The map projection, in the words of a .prj. */
  readonly projection?: string;
}

/**
 * The text of each element, under a path such as "pamdataset/band 1/scale". An item of metadata goes by its key, as in
 * "pamdataset/band 1/metadata/units".
 */
async function readElements(text: string, file: string): Promise<Map<string, string>> {
  const { default: sax } = await import("sax");
  const parser = sax.parser(true);
  const elements = new Map<string, string>();
  const path: string[] = [];
  let content = "";
  parser.onopentag = ({ name, attributes: { band = "1", key } }) => {
    const tag = name.toLowerCase();
    path.push(tag === "pamrasterband" ? `band ${band}` : tag === "mdi" ? String(key).toLowerCase() : tag);
    content = "";
  };
  parser.ontext = parser.oncdata = (piece) => {
    content += piece;
  };
  parser.onclosetag = () => {
    // What we read is at most four deep.
    if (path.length <= 4) elements.set(path.join("/"), content.trim());
    path.pop();
    content = "";
  };
  parser.onerror = () => {
    throw new InputError(`${file}, line ${parser.line + 1}: this is not valid XML, or is cut short.`);
  };
  parser.write(text).close();
  if (!elements.has("pamdataset")) throw new InputError(`${file} has no <PAMDataset>, as GDAL writes it.`);
  return elements;
}

export async function readAux(file: string): Promise<Aux> {
  const elements = await readElements(await readSidecarText(file), file);
  const ofBand = (name: string): string | undefined =>
    elements.get(`pamdataset/band 1/${name.toLowerCase()}`) || undefined;
  const numberIn = (name: string, read: (text: string) => number | undefined): number | undefined => {
    const text = ofBand(name);
    const value = text === undefined ? undefined : read(text);
    if (text === undefined || value !== undefined) return value;
    throw new InputError(`${file}: its ${name} is ${describe(text)}, but must be a number.`);
  };
  // NetCDF's scale_factor may stand among the metadata, but GDAL leaves it there even after it has applied it.
  const scale = numberIn("Scale", readNumber);
  if (scale === 0) throw new InputError(`${file}: its Scale is 0, which would make every value the same.`);
  return {
    file,
    scale,
    offset: numberIn("Offset", readNumber),
    noData: numberIn("NoDataValue", readGridNumber),
    unit: ofBand("UnitType") ?? ofBand("metadata/units") ?? ofBand("metadata/GRIB_UNIT"),
    projection: elements.get("pamdataset/srs") || undefined,
  };
}
