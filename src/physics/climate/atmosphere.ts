// Tabulates cloud, vapour and gas loss against a pass's moisture level. P.676's line sum is too slow to run per pass.

import { at } from "../../base/numerics/arrays.js";
import { interpolate } from "../../base/numerics/interpolation.js";
import { vapourPressureHpa, wetRefractivity } from "../itu/p453.js";
import { zenithGasDb } from "../itu/p676.js";
import type { Climate } from "./climate.js";
import { DRIEST_PERCENT, WETTEST_PERCENT } from "./weather.js";

/** With this many steps between a climate's rows, the interpolated gas loss is within a relative error of 1e-4. */
const STEPS_BETWEEN_ROWS = 6;

/** Tables over `lnPercents`, to be interpolated linearly. */
export interface Atmosphere {
  readonly lnPercents: readonly number[];
  readonly cloudKgPerM2: readonly number[];
  readonly vapourKgPerM2: readonly number[];
  /** One table for each link. */
  readonly zenithGasDb: readonly (readonly number[])[];
  readonly wetRefractivity: number;
}

/** Values from the scenario's `atmosphere`, which replace the site's in every pass. */
type Pinned = Partial<
  Record<"temperatureK" | "pressureHpa" | "vapourGPerM3" | "vapourKgPerM2" | "cloudKgPerM2", number>
>;

function levelGrid({ cloudLiquid, waterVapour }: Climate): number[] {
  const inner = [...cloudLiquid, ...waterVapour]
    .map(({ percent }) => percent)
    .filter((percent) => percent > WETTEST_PERCENT && percent < DRIEST_PERCENT);
  const rows = [...new Set([WETTEST_PERCENT, ...inner, DRIEST_PERCENT])].sort((a, b) => a - b).map(Math.log);
  return rows.flatMap((row, i) => {
    if (i === rows.length - 1) return [row];
    return Array.from(
      { length: STEPS_BETWEEN_ROWS },
      (_, step) => row + ((at(rows, i + 1) - row) * step) / STEPS_BETWEEN_ROWS,
    );
  });
}

function reader<Row extends { percent: number }>(rows: readonly Row[], value: (row: Row) => number) {
  const lnPercents = rows.map(({ percent }) => Math.log(percent));
  const values = rows.map(value);
  return (lnPercent: number): number => interpolate(lnPercents, values, lnPercent);
}

export function planAtmosphere(climate: Climate, pinned: Pinned, frequenciesGhz: readonly number[]): Atmosphere {
  const cloudAt = reader(climate.cloudLiquid, (row) => row.kgPerM2);
  const densityAt = reader(climate.waterVapour, (row) => row.gPerM3);
  const columnAt = reader(climate.waterVapour, (row) => row.kgPerM2);
  const median = Math.log(50);
  const columnPerDensity = densityAt(median) > 0 ? columnAt(median) / densityAt(median) : 0;
  const pinnedColumn =
    pinned.vapourKgPerM2 ?? (pinned.vapourGPerM3 === undefined ? undefined : pinned.vapourGPerM3 * columnPerDensity);
  const temperatureK = pinned.temperatureK ?? climate.temperatureK;
  const pressureHpa = pinned.pressureHpa ?? climate.pressureHpa;

  const lnPercents = levelGrid(climate);
  const vapourKgPerM2 = lnPercents.map((level) => pinnedColumn ?? columnAt(level));
  const airs = lnPercents.map((level) => {
    const vapourGPerM3 = pinned.vapourGPerM3 ?? densityAt(level);
    return { vapourGPerM3, temperatureK, dryPressureHpa: pressureHpa - vapourPressureHpa(vapourGPerM3, temperatureK) };
  });
  return {
    lnPercents,
    cloudKgPerM2: lnPercents.map((level) => pinned.cloudKgPerM2 ?? cloudAt(level)),
    vapourKgPerM2,
    zenithGasDb: frequenciesGhz.map((frequencyGhz) =>
      airs.map((air, i) => zenithGasDb(frequencyGhz, air, at(vapourKgPerM2, i), climate.altitudeM / 1000)),
    ),
    wetRefractivity:
      pinned.vapourGPerM3 === undefined ? climate.wetRefractivity : wetRefractivity(pinned.vapourGPerM3, temperatureK),
  };
}
