// How often the 95 % intervals hold the long-run value, over many seeds of one scenario.

import { at } from "../src/base/numerics/arrays.js";
import type { ScenarioInput } from "../src/index.js";
import type { Estimate } from "../src/measures/distribution.js";
import { type LinkStatistics, readLinks } from "../src/measures/link-statistics.js";
import { PERCENTS } from "../src/measures/summarise.js";
import type { Totals } from "../src/measures/totals.js";
import { between, type Check, noted, polar } from "./check.js";
import { createSeedRunner } from "./seeds.js";

/** One figure, over the seeds that did not give it as null. */
export interface Coverage {
  readonly kind: string;
  readonly name: string;
  readonly given: number;
  readonly held: number;
}

function estimatesOf({ whole, bands, rising, falling, budget, best }: LinkStatistics): [string, string, Estimate][] {
  const entry = (kind: string, name: string, estimate: Estimate): [string, string, Estimate] => [kind, name, estimate];
  return [
    ...PERCENTS.flatMap((percent) => {
      const { attenuation, rain, pathLoss } = whole.exceedance(percent);
      return [
        entry("attenuation", `${percent} %`, attenuation),
        entry("rain", `${percent} %`, rain),
        entry("path loss", `${percent} %`, pathLoss),
        entry("slopes", `rising, ${percent} %`, rising.levelExceededFor(percent)),
        entry("slopes", `falling, ${percent} %`, falling.levelExceededFor(percent)),
      ];
    }),
    ...whole.outages.map(({ marginDb, percent }) => entry("outage", `${marginDb} dB`, percent)),
    ...bands.flatMap(({ minElevationDeg: from, outages, exceedance }) => [
      ...outages.map(({ marginDb, percent }) => entry("outage by band", `${from}°, ${marginDb} dB`, percent)),
      ...PERCENTS.map((p) => entry("attenuation by band", `${from}°, ${p} %`, exceedance(p).attenuation)),
    ]),
    ...[budget, best?.budget].flatMap((one, station) => [
      ...(one?.availabilityPercent ? [entry("availability", `${station}`, one.availabilityPercent.estimate)] : []),
      ...(one?.data ? [entry("gigabytes", `${station}`, one.data.gigabytesPerDay.estimate)] : []),
      ...(one ? PERCENTS.map((p) => entry("Es/N0", `${station}, ${p} %`, one.esn0Db(p))) : []),
    ]),
    ...(best ? PERCENTS.map((p) => entry("best station", `${p} %`, best.exceedance(p).attenuation)) : []),
  ];
}

/** The long-run value is that of all the seeds' passes together. Figures that are 0 in the long run are left out. */
export async function measureCoverage(scenario: ScenarioInput, seeds: number): Promise<Coverage[]> {
  const { plan, together, run } = await createSeedRunner(scenario);
  const read = (totals: Totals) => estimatesOf(at(readLinks(plan, totals), 0));
  const runs: Map<string, Estimate>[] = [];
  for (let seed = 1; seed <= seeds; seed++) {
    runs.push(new Map(read(await run(seed)).map(([kind, name, estimate]) => [kind + name, estimate])));
  }
  return read(together).flatMap(([kind, name, { value }]) => {
    if (!value) return [];
    const given = runs.flatMap((one) => one.get(kind + name) ?? []).filter((estimate) => estimate.value !== null);
    const held = given.filter(({ low, high }) => (low as number) <= value && value <= (high as number));
    return { kind, name, given: given.length, held: held.length };
  });
}

export function percentHeld(figures: readonly Coverage[]): number {
  const total = (key: "held" | "given"): number => figures.reduce((sum, figure) => sum + figure[key], 0);
  return (100 * total("held")) / total("given");
}

const SEEDS = 400;
const tampa = { station: { site: "tampa" }, orbit: polar(800), links: [{ frequencyGhz: 27.5 }] };

export const WITH_FEATURES = {
  links: [
    {
      frequencyGhz: 27.5,
      budget: {
        eirpDbw: 30,
        gainOverTemperatureDbPerK: 25,
        symbolRateMbaud: 100,
        receiverTemperatureK: 250,
        acm: { marginDb: 3, delayS: 10 },
      },
    },
  ],
  diversity: [{ eastKm: 5 }],
} satisfies Partial<ScenarioInput>;

// Slow sampling saves time. It changes little, since the scatter comes from the passes.
const CASES: Record<string, ScenarioInput> = {
  "800 km, 3000 passes": { ...tampa, campaign: { sampleRateHz: 0.1 } },
  "800 km, 300 passes": { ...tampa, campaign: { passes: 300 } },
  "800 km, 3000 natural passes": { ...tampa, campaign: { weather: "natural", sampleRateHz: 0.1 } },
  "800 km, ACM at two stations": { ...tampa, ...WITH_FEATURES, campaign: { passes: 1000, sampleRateHz: 0.1 } },
  "Singapore, fixed, 1000 wet runs": {
    ...tampa,
    station: { site: "singapore" },
    orbit: { type: "fixed", elevationDeg: 40 },
    campaign: { passes: 1000, weather: "rain", sampleRateHz: 0.1 },
  },
};

/** It meets rain about four times, so it gives too few figures of most kinds to judge them apart. */
const NEARLY_DRY: ScenarioInput = {
  ...tampa,
  station: { site: "white-sands" },
  campaign: { passes: 300, weather: "natural", sampleRateHz: 0.1 },
};

export async function* coverage(): AsyncGenerator<Check> {
  for (const [name, scenario] of Object.entries(CASES)) {
    const figures = await measureCoverage(scenario, SEEDS);
    for (const kind of new Set(figures.map((figure) => figure.kind))) {
      const ofKind = figures.filter((figure) => figure.kind === kind);
      yield between(`${name}: ${kind}, % held`, percentHeld(ofKind), 92, 98);
    }
    const marginal = figures.filter(({ given }) => given < SEEDS / 2);
    yield noted(`${name}: figures that most seeds leave null, % held`, percentHeld(marginal), "among the rest");
  }
  const nearlyDry = percentHeld(await measureCoverage(NEARLY_DRY, SEEDS));
  yield between("White Sands, 300 natural passes: all figures, % held", nearlyDry, 92, 98);
}
