// Reference versions of sky noise, ACM and the choice of the best station, as plain loops in float64.

import type { Mode } from "../../src/physics/modes/modes.js";

export function skyTemperatureK(lossDb: number): number {
  const passed = 10 ** (-lossDb / 10);
  return 275 * (1 - passed) + 2.7 * passed;
}

export interface Adapted {
  readonly modcod: number;
  readonly bitsPerSymbol: number;
}

/** ACM by searching every mode at every sample. Of two equally efficient modes, it takes the lower threshold. */
export function adapt(
  esn0Db: readonly number[],
  modes: readonly Mode[],
  marginDb: number,
  delaySamples: number,
): Adapted[] {
  return esn0Db.map((nowDb, i) => {
    const heardDb = esn0Db[Math.max(i - delaySamples, 0)] as number;
    const [mode] = modes
      .filter((one) => heardDb >= one.esn0Db + marginDb)
      .sort((a, b) => b.bitsPerSymbol - a.bitsPerSymbol || a.esn0Db - b.esn0Db || a.modcod - b.modcod);
    return { modcod: mode?.modcod ?? 0, bitsPerSymbol: mode && nowDb >= mode.esn0Db ? mode.bitsPerSymbol : 0 };
  });
}

/** The first of the stations with the least rain, at each sample. */
export function bestStations(rainDb: readonly (readonly number[])[]): number[] {
  return (rainDb[0] ?? []).map((_, i) => {
    const dbs = rainDb.map((station) => station[i] as number);
    return dbs.indexOf(Math.min(...dbs));
  });
}
