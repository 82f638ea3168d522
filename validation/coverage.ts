// How often the 95 % intervals contain the long-run value, over many seeds of one scenario.

import { at } from "../src/base/numerics/arrays.js";
import type { ScenarioInput } from "../src/index.js";
import type { Totals } from "../src/measures/counting/totals.js";
import type { Estimate } from "../src/measures/estimators/estimate.js";
import { readResults } from "../src/measures/results/results.js";
import { between, type Check, noted, polar } from "./check.js";
import { createSeedRunner } from "./seeds.js";

/** One figure's coverage: `given` seeds gave it a value, and `held` of their intervals contained the long-run value. */
export interface Coverage {
  readonly kind: string;
  readonly name: string;
  readonly given: number;
  readonly held: number;
}

/** The kinds under which figures are judged together. A diversity gain has an interval only in a comparison. */
const KINDS: Readonly<Record<string, string>> = {
  attenuation_db: "attenuation",
  rain_db: "rain",
  path_loss_db: "path loss",
  rising_db_s: "slopes",
  falling_db_s: "slopes",
  outage_percent: "outage",
  availability_percent: "availability",
  diversity_availability_percent: "availability",
  gigabytes_per_day: "gigabytes",
  diversity_gigabytes_per_day: "gigabytes",
  esn0_db: "Es/N0",
  diversity_esn0_db: "Es/N0",
  diversity_attenuation_db: "best station",
};

type Entry = [kind: string, name: string, estimate: Estimate];

/** The first link's figures over all link time, and in each band of elevation. */
function estimatesOf(totals: Totals): Entry[] {
  const { summary, figures } = readResults(totals);
  const whole = at(figures(), 0).flatMap(({ statistic, percent, marginDb, estimate }): Entry[] => {
    const kind = KINDS[statistic];
    return kind ? [[kind, `${statistic} at ${percent ?? marginDb}`, estimate]] : [];
  });
  const bands = at(summary.links, 0).elevationBands.flatMap(({ minElevationDeg: from, outage, exceedance }) => [
    ...outage.map(
      ({ marginDb, percent: value, lowPercent: low, highPercent: high }): Entry => [
        "outage by band",
        `${from}°, ${marginDb} dB`,
        { value, low, high },
      ],
    ),
    ...exceedance.map(
      ({ percent, attenuationDb: value, attenuationLowDb: low, attenuationHighDb: high }): Entry => [
        "attenuation by band",
        `${from}°, ${percent} %`,
        { value, low, high },
      ],
    ),
  ]);
  return [...whole, ...bands];
}

/** The long-run value is that of all the seeds' passes together. Figures that are 0 in the long run are left out. */
export async function measureCoverage(scenario: ScenarioInput, seeds: number): Promise<Coverage[]> {
  const { together, run } = await createSeedRunner(scenario);
  const runs: Map<string, Estimate>[] = [];
  for (let seed = 1; seed <= seeds; seed++) {
    runs.push(new Map(estimatesOf(await run(seed)).map(([kind, name, estimate]) => [kind + name, estimate])));
  }
  return estimatesOf(together).flatMap(([kind, name, { value }]) => {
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

/** This campaign meets rain about four times, which gives too few figures to judge each kind separately. */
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
