// Collects what the readers of an element file find: sound sets, damaged ones, and doubts about the sound ones.

import { InputError } from "../../base/errors.js";
import { readNumber } from "../../base/values.js";
import type { ElementSet } from "../../physics/orbit/element-set.js";
import { elementSet, type Fields, readCatalogNumber } from "./element-set.js";

/** Every name and catalogue number that a damaged set may have. A list is empty if none can be read. */
export interface Identity {
  readonly names: readonly string[];
  readonly numbers: readonly number[];
}

export interface DamagedSet extends Identity {
  /** Begins with the file and the line. */
  readonly problem: string;
}

export function identity(names: readonly (string | undefined)[], numbers: readonly (string | undefined)[]): Identity {
  return {
    names: names.flatMap((name) => name?.trim() || []),
    numbers: numbers.flatMap((number) => readCatalogNumber(number ?? "") ?? []),
  };
}

export const identityIn = (fields: Fields): Identity =>
  identity([fields.get("OBJECT_NAME")], [fields.get("NORAD_CAT_ID")]);

/**
 * The US Space Force's software marks Brouwer's mean motion with type 2, and older software calls deep-space sets of
 * that theory type 3. It differs from Kozai's by up to 0.14 % in low orbit, which is two minutes a day.
 */
const typeDoubt = (type: number): string =>
  `the ephemeris type is ${type}, and not the usual 0. The mean motion may then be Brouwer's, but is read as Kozai's, ` +
  "so the times of passes may drift by up to two minutes for each day from the epoch.";

export class FoundSets {
  readonly sets: ElementSet[] = [];
  readonly damaged: DamagedSet[] = [];
  /** Each doubt, with the sets that it is about. It matters only if one of them is used. */
  readonly doubts = new Map<string, Set<ElementSet>>();
  /** The records that hold no set, among others that do. */
  readonly emptyRecords: (Identity & { readonly line: number })[] = [];

  /** Unless `keepsDamaged`, the first damaged set throws an InputError. */
  constructor(private readonly keepsDamaged: boolean) {}

  /**
   * Checks one set's fields, and keeps it as sound or as damaged. `placeOf` gives, for messages, the location of a
   * field or else of the set.
   */
  add(
    fields: Fields,
    placeOf: (key: string) => string,
    { doubts = [], identify = identityIn }: { doubts?: readonly string[]; identify?: typeof identityIn } = {},
  ): void {
    try {
      const set = elementSet(fields, placeOf);
      this.sets.push(set);
      const type = readNumber(fields.get("EPHEMERIS_TYPE") ?? "");
      for (const doubt of type === 2 || type === 3 ? [...doubts, typeDoubt(type)] : doubts) {
        this.doubts.set(doubt, (this.doubts.get(doubt) ?? new Set<ElementSet>()).add(set));
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.addDamaged(error.message, identify(fields));
    }
  }

  addDamaged(problem: string, who: Identity): void {
    if (!this.keepsDamaged) throw new InputError(problem);
    this.damaged.push({ problem, ...who });
  }
}
