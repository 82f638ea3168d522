// Whole campaigns against an independent program in C: Tampa, 27.5 GHz, excell, polar orbits, 10° mask.

import { at } from "../src/base/numerics/arrays.js";
import { runCampaign, type ScenarioInput, type Summary } from "../src/index.js";
import { type Check, polar, within } from "./check.js";

interface Figures {
  readonly name: string;
  readonly tolerancePercent: number;
  readonly passS: number;
  /** At 1, 0.1 and 0.01 % of the year. */
  readonly rainDb: readonly number[];
  /** At 10, 1 and 0.1 % of fade time. */
  readonly dbPerS: readonly number[];
}

const stated = (name: string, passS: number, rainDb: number[], dbPerS: number[]): Figures => ({
  name,
  tolerancePercent: 5,
  passS,
  rainDb,
  dbPerS,
});

// The reference figures come from 1e8 s each. A fixed path sees little new rain in that time, so its figures are up to
// 3.4 % below what the same program gives over 3e9 s. The fixed path is therefore run for 3e9 s, to keep our own
// scatter small, and is checked against both sets of figures.
const PATHS: { orbit: ScenarioInput["orbit"]; linkSeconds: number; references: Figures[] }[] = [
  { orbit: polar(200), linkSeconds: 3e8, references: [stated("200 km", 169, [13.3, 41.6, 82.8], [0.709, 2.52, 6.23])] },
  {
    orbit: polar(800),
    linkSeconds: 3e8,
    references: [stated("800 km", 501, [11.6, 38.9, 78.6], [0.233, 0.855, 2.18])],
  },
  {
    orbit: polar(1500),
    linkSeconds: 3e8,
    references: [stated("1500 km", 827, [10.7, 37.6, 77.7], [0.149, 0.562, 1.45])],
  },
  {
    orbit: { type: "fixed", elevationDeg: 52 },
    linkSeconds: 3e9,
    references: [
      stated("fixed at 52°", 1200, [4.08, 20.3, 53.5], [0.044, 0.206, 0.63]),
      { ...stated("fixed at 52°, 3e9 s", 1200, [4.08, 20.67, 54.98], [0.0445, 0.2105, 0.651]), tolerancePercent: 2 },
    ],
  },
];

function* compare(summary: Summary, { name, tolerancePercent, passS, rainDb, dbPerS }: Figures): Generator<Check> {
  const { exceedance, fadeSlope } = at(summary.links, 0);
  yield within(`${name}: mean pass, s`, summary.linkSeconds / summary.passes, passS, tolerancePercent);
  for (const [i, percent] of [1, 0.1, 0.01].entries()) {
    const row = exceedance.find((entry) => entry.percent === percent);
    yield within(`${name}: rain dB at ${percent} %`, row?.rainDb, at(rainDb, i), tolerancePercent);
  }
  for (const [i, percent] of [10, 1, 0.1].entries()) {
    const row = fadeSlope.find((entry) => entry.percent === percent);
    yield within(`${name}: rising dB/s at ${percent} %`, row?.risingDbPerS, at(dbPerS, i), tolerancePercent);
    yield within(`${name}: falling dB/s at ${percent} %`, row?.fallingDbPerS, at(dbPerS, i), tolerancePercent);
  }
}

/** At 800 km: rain at 0.01 % of the year, and the slope at 1 % of fade time. */
const CELL_SCALES = [
  { cellScale: 0.5, rainDb: 54, dbPerS: 1.06 },
  { cellScale: 2, rainDb: 109, dbPerS: 0.71 },
];

const TAMPA = { station: { site: "tampa" }, links: [{ frequencyGhz: 27.5 }] };

export async function* expectedFigures(): AsyncGenerator<Check> {
  for (const { cellScale, rainDb, dbPerS } of CELL_SCALES) {
    const scenario = { ...TAMPA, orbit: polar(800), rain: { cellScale }, campaign: { linkSeconds: 3e8 } };
    const { exceedance, fadeSlope } = at((await runCampaign(scenario)).summary.links, 0);
    const name = `800 km, cellScale ${cellScale}`;
    yield within(`${name}: rain dB at 0.01 %`, exceedance.find(({ percent }) => percent === 0.01)?.rainDb, rainDb, 5);
    yield within(
      `${name}: rising dB/s at 1 %`,
      fadeSlope.find(({ percent }) => percent === 1)?.risingDbPerS,
      dbPerS,
      5,
    );
  }
  for (const { orbit, linkSeconds, references } of PATHS) {
    const { summary } = await runCampaign({ ...TAMPA, orbit, campaign: { linkSeconds } });
    for (const figures of references) yield* compare(summary, figures);
  }
}
