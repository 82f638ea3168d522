// Translates the .prj of ArcInfo, which ArcGIS still writes beside ASCII grids, into PROJ's words. It looks like this:
//
//   Projection    LAMBERT
//   Units         METERS
//   Parameters
//    33 0 0.0  /* 1st standard parallel

import { readNumber } from "../../base/values.js";

/** PROJ's name for each projection, and then for its parameters in the order of their lines. */
const PROJECTIONS: Readonly<Record<string, string>> = {
  albers: "aea lat_1 lat_2 lon_0 lat_0 x_0 y_0",
  azimuthal: "aeqd R lon_0 lat_0 x_0 y_0",
  lambert: "lcc lat_1 lat_2 lon_0 lat_0 x_0 y_0",
  lambert_azimuthal: "laea R lon_0 lat_0 x_0 y_0",
  mercator: "merc lon_0 lat_ts x_0 y_0",
  polar: "stere lon_0 lat_ts x_0 y_0",
  polyconic: "poly lon_0 lat_0 x_0 y_0",
  transverse: "tmerc k_0 lon_0 lat_0 x_0 y_0",
};

/** These need no parameters. The scale of UTM depends on neither its zone nor its hemisphere. */
const FIXED: Readonly<Record<string, string>> = {
  utm: "+proj=tmerc +k_0=0.9996 +x_0=500000",
  mercator_auxiliary_sphere: "+proj=merc +a=6378137 +b=6378137",
  // Their zones are so narrow that the map is true to scale. The second spelling is ArcInfo's own.
  stateplane: "+proj=identity",
  greatbritian_grid: "+proj=identity",
  greatbritain_grid: "+proj=identity",
};

/** ArcInfo's feet are US survey feet. */
const METRES: Readonly<Record<string, number>> = { meters: 1, metres: 1, feet: 1200 / 3937, kilometers: 1000 };
const ANGLES: Readonly<Record<string, string>> = { dd: "degree", dm: "minute", ds: "second", radians: "radian" };

/** A parameter is one number, or degrees, minutes and seconds. */
function parameterOf(words: readonly string[]): number {
  const size = words.reduce((sum, word, i) => sum + Math.abs(readNumber(word) ?? Number.NaN) / 60 ** i, 0);
  return words[0]?.startsWith("-") ? -size : size;
}

function projectionOf(name: string, given: readonly number[]): string | undefined {
  if (Object.hasOwn(FIXED, name)) return FIXED[name];
  if (!Object.hasOwn(PROJECTIONS, name)) return undefined;
  const [proj, ...keys] = PROJECTIONS[name]?.split(" ") ?? [];
  // The radius of the sphere may be left out, or be 0 for the usual one.
  const values = keys[0] === "R" && given.length < keys.length ? [0, ...given] : given;
  if (values.length !== keys.length || values.some(Number.isNaN)) return undefined;
  const terms = keys.flatMap((key, i) => (key === "R" && values[i] === 0 ? [] : `+${key}=${values[i]}`));
  if (proj === "stere") terms.push(`+lat_0=${(values[1] ?? 0) < 0 ? -90 : 90}`);
  return `+proj=${proj} ${terms.join(" ")}`;
}

export interface ArcInfoPrj {
  readonly name: string;
  /** undefined if the unit is not known. Where only the projection is not, this names none that PROJ knows. */
  readonly definition?: string;
  /** What was added to every coordinate after projecting. */
  readonly shift: readonly [x: number, y: number];
}

/** undefined for text of another form. */
export function translateArcInfo(text: string): ArcInfoPrj | undefined {
  const lines = text
    .toLowerCase()
    .split("\n")
    .map((line) => line.replace(/\/\*.*/, "").match(/\S+/g) ?? []);
  const after = (key: string): string[] => lines.find(([first]) => first === key)?.slice(1) ?? [];
  const [[name], [unit = "meters"], [spheroid]] = [after("projection"), after("units"), after("spheroid")];
  if (name === undefined) return undefined;
  const numberAfter = (key: string): number => readNumber(after(key)[0] ?? "") ?? 0;
  const shift = [numberAfter("xshift"), numberAfter("yshift")] as const;
  if (name === "geographic") return { name, shift, definition: `+proj=longlat +units=${ANGLES[unit] ?? unit}` };

  // A number in place of a unit says how many make a metre.
  const unitMetres = METRES[unit] ?? 1 / (readNumber(unit) ?? 0);
  if (!Number.isFinite(unitMetres)) return { name, shift };
  const parameters = lines.filter(([first = ""]) => /^[-+.\d]/.test(first)).map(parameterOf);
  const projection = projectionOf(name, parameters) ?? "+proj=unknown";
  // All other spheroids are so near WGS-84 that the scale is the same. Axes may be given after "Parameters".
  const [a, b = a] = after("parameters").length > 0 ? after("parameters") : spheroid === "sphere" ? ["6370997"] : [];
  const axes = a === undefined ? "" : `+a=${a} +b=${Number(b) || a}`;
  return { name, shift, definition: `${axes} ${projection} +to_meter=${unitMetres}`.trim() };
}
