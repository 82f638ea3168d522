// Decides how a grid's stored values become mm/h, from its .aux.xml and `rain.scale`, and says what is in doubt.

import { InputError } from "../../base/errors.js";
import { describe } from "../../base/suggest.js";
import type { Aux } from "./aux-xml.js";
import { type RainUnit, readRainUnit } from "./rate-units.js";
import type { GridWarnings } from "./warnings.js";

/** A stored value stands for value × scale + offset, in mm/h. */
export interface Coding {
  readonly scale: number;
  readonly offset: number;
  /** A mark for missing data besides the header's. */
  readonly noData?: number;
}

export const AS_STORED: Coding = { scale: 1, offset: 0 };

/** What a grid's stored values are like. Missing data is left out. */
export interface StoredValues {
  readonly areWhole: boolean;
  /** Whether there is more than one rate above 0. A grid with only one was made by hand. */
  readonly areVaried: boolean;
  readonly peak: number;
}

const short = (value: number): number => Number(value.toPrecision(6));

function unitOf(aux: Aux | undefined): RainUnit {
  // CF and GDAL have these words for "no unit".
  if (!aux?.unit || /^\[?(1|-|none|unknown|unspecified)\]?$/i.test(aux.unit)) return { kind: "rate", mmPerHour: 1 };
  const unit = readRainUnit(aux.unit);
  if (unit.kind !== "reflectivity") return unit;
  const remedy = "Convert the grid to mm/h. If that has been done, remove the unit from this file.";
  throw new InputError(`${aux.file} gives the unit as ${describe(aux.unit)}, which is not a rain rate. ${remedy}`);
}

/** The coding that the sidecar alone gives. A depth is taken for an hour's. */
function declaredCoding(aux: Aux | undefined): Coding {
  const unit = unitOf(aux);
  const factor = unit.kind === "rate" ? unit.mmPerHour : unit.kind === "depth" ? unit.mm : 1;
  return { scale: factor * (aux?.scale ?? 1), offset: factor * (aux?.offset ?? 0), noData: aux?.noData };
}

/** A scale that was kept as a float32 differs from the user's in its eighth digit. */
const agree = (scale: number, other: number): boolean => Math.abs(scale / other - 1) < 1e-6;

/** `givenScale` is `rain.scale`. It replaces the sidecar's scale, and the stored value that means no rain stays the same. */
export function chooseCoding(aux: Aux | undefined, givenScale: number | undefined): Coding {
  const declared = declaredCoding(aux);
  if (givenScale === undefined || agree(givenScale, declared.scale)) return declared;
  return { ...declared, scale: givenScale, offset: (declared.offset * givenScale) / declared.scale };
}

function inWords({ scale, offset }: Coding): string {
  return `times ${short(scale)}${offset === 0 ? "" : `, ${offset < 0 ? "less" : "plus"} ${short(Math.abs(offset))}`}`;
}

function unitWarning(aux: Aux, declared: Coding): string | false {
  const unit = unitOf(aux);
  const found = `${aux.file} gives the unit as ${describe(aux.unit)}`;
  const confirm = `rain.scale: ${Number(declared.scale.toPrecision(8))}`;
  if (unit.kind === "rate") {
    const done = `so the rates in mm/h are the grid's values ${inWords(declared)}`;
    return unit.mmPerHour !== 1 && `${found}, ${done}. Confirm that with ${confirm}.`;
  }
  if (unit.kind === "depth") {
    const remedy = `Give ${confirm} if that is right, or ${short(12 * declared.scale)} if it fell in 5 minutes.`;
    return `${found}, which is a depth and not a rate. It is taken for one hour's rain. ${remedy}`;
  }
  const remedy = `Give ${confirm} if that is right, or else the factor from the grid's values to mm/h.`;
  return `${found}, which is not known. It is taken for mm/h. ${remedy}`;
}

export function codingWarnings(
  file: string,
  { areWhole, areVaried, peak }: StoredValues,
  aux: Aux | undefined,
  givenScale: number | undefined,
): GridWarnings {
  const declared = declaredCoding(aux);
  const isDeclared = declared.scale !== 1 || declared.offset !== 0;
  if (givenScale !== undefined) {
    const instead = `in place of what ${aux?.file} gives (${inWords(declared)}), and not on top of it`;
    const isReplaced = isDeclared && !agree(givenScale, declared.scale);
    const zero =
      declared.offset === 0 ? "" : ` A value of ${short(-declared.offset / declared.scale)} still means no rain.`;
    const done = `The values of ${file} are multiplied by rain.scale, ${givenScale}, ${instead}.${zero}`;
    return { replaced: isReplaced && done };
  }
  const unscale = declared.offset === 0 ? "give rain.scale: 1" : "remove the Scale and the Offset from that file";
  return {
    unit: aux && unitWarning(aux, declared),
    whole:
      areWhole &&
      areVaried &&
      !isDeclared &&
      `${file} holds only whole numbers, up to ${peak}. They are taken for mm/h, but may be scaled. ` +
        "Give rain.scale: 0.1 if they are tenths of mm/h, 0.01 if hundredths, or 1 if they are mm/h.",
    // gdal_translate -scale changes the values, and still copies the old Scale.
    twice:
      !areWhole &&
      (aux?.scale ?? 1) !== 1 &&
      `The values of ${file} are taken ${inWords(declared)}, as ${aux?.file} says. ` +
        `But they are not whole numbers, so they may have been scaled already. If they are in mm/h, ${unscale}.`,
  };
}
