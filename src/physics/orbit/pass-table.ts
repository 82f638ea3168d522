// Gathers the passes of many satellites, and puts them in the order of their start.

import { KeyError } from "../../base/errors.js";
import { at } from "../../base/numerics/arrays.js";
import type { ElementsOrbit } from "./elements.js";

/** Starlink has 2.4e6 passes at Tampa in 60 days. Each takes 20 bytes, and three times that during the sort. */
const MAX_PASSES_IN_WINDOW = 1e7;

const FIELDS = 3;

export class PassTable {
  count = 0;
  private rows = new Float64Array(FIELDS * 1024);

  constructor(private readonly runSeconds: number) {}

  /**
   * Adds an interval above the mask, cut into runs of `runSeconds`. An interval with no whole second in it is left out.
   */
  addSighting(setIndex: number, riseS: number, setS: number): void {
    if (Math.ceil(riseS) > setS) return;
    // Starting just after the rise keeps the first sample above the mask.
    const riseMs = riseS === 0 ? 0 : Math.ceil(1000 * riseS) + 1;
    const lengthMs = Math.floor(1000 * setS) - riseMs;
    if (lengthMs <= 0) return;
    const runMs = Math.round(1000 * this.runSeconds);
    const runs = Math.ceil(lengthMs / runMs);
    this.reserve(this.count + runs);
    for (let offsetMs = 0; offsetMs < lengthMs; offsetMs += runMs) {
      this.rows.set([setIndex, riseMs + offsetMs, Math.min(runMs, lengthMs - offsetMs) / 1000], FIELDS * this.count++);
    }
  }

  /** The passes in order of start time. Those that start together stay in the order in which they were added. */
  sorted(): Pick<ElementsOrbit, "setIndices" | "startsMs" | "durationsS"> {
    const { rows, count } = this;
    // Each key packs the start (33 bits) above the row (24 bits), so that the native sort needs no comparator.
    const keys = new BigUint64Array(count).map((_, row) => (BigInt(at(rows, FIELDS * row + 1)) << 24n) | BigInt(row));
    const shared = (bytes: number): SharedArrayBuffer => new SharedArrayBuffer(bytes * count);
    const table = {
      setIndices: new Uint32Array(shared(4)),
      startsMs: new Float64Array(shared(8)),
      durationsS: new Float64Array(shared(8)),
    };
    keys.sort().forEach((key, i) => {
      const first = FIELDS * Number(key & 0xffffffn);
      table.setIndices[i] = at(rows, first);
      table.startsMs[i] = at(rows, first + 1);
      table.durationsS[i] = at(rows, first + 2);
    });
    return table;
  }

  private reserve(count: number): void {
    if (count > MAX_PASSES_IN_WINDOW) {
      const remedy = "Choose fewer satellites or days, or raise campaign.runSeconds.";
      throw new KeyError(
        ["orbit"],
        `the window has more than ${MAX_PASSES_IN_WINDOW} passes, which is the limit. ${remedy}`,
      );
    }
    if (FIELDS * count <= this.rows.length) return;
    const roomy = new Float64Array(FIELDS * Math.ceil(1.5 * count));
    roomy.set(this.rows);
    this.rows = roomy;
  }
}
