// How often the 95 % intervals of a comparison contain the long-run difference, over many seeds.

import { at } from "../src/base/numerics/arrays.js";
import type { ScenarioInput } from "../src/index.js";
import { BatchBins } from "../src/measures/counting/batch-bins.js";
import { type Resampled, resample } from "../src/measures/estimators/resample.js";
import type { Figure } from "../src/measures/results/comparison.js";
import { compareFigures } from "../src/measures/results/difference.js";
import { readResults } from "../src/measures/results/results.js";
import { hasSamePasses } from "../src/run/compare/plan-comparison.js";
import { between, type Check, noted, polar } from "./check.js";
import { type Coverage, percentHeld, WITH_FEATURES } from "./coverage.js";
import { createSeedRunner, type SeedRunner } from "./seeds.js";

async function figuresOf({ together, run }: SeedRunner, seed: number): Promise<Resampled[]> {
  const bins = new BatchBins(together.layout);
  return resample(bins, readResults(await run(seed, (counts) => bins.add(counts))).figures());
}

function longRunFigures({ together }: SeedRunner): Resampled[] {
  // Only the values are used, so one empty batch will do.
  const { layout } = together;
  return resample(new BatchBins({ ...layout, run: { ...layout.run, passes: 1 } }), readResults(together).figures());
}

/** The long-run difference is that of all the seeds' passes together. Those that are 0 are left out. */
export async function measureDifferences(
  scenario: ScenarioInput,
  change: Partial<ScenarioInput>,
  seeds: number,
): Promise<Coverage[]> {
  const [first, second] = [await createSeedRunner(scenario), await createSeedRunner({ ...scenario, ...change })];
  const paired = hasSamePasses(first.plan, second.plan);
  // A variant with a seed of its own is given seeds that the first never has.
  const offset = second.plan.scenario.campaign.seed === first.plan.scenario.campaign.seed ? 0 : seeds;
  const runs: Figure[][] = [];
  for (let seed = 1; seed <= seeds; seed++) {
    runs.push(compareFigures(await figuresOf(second, seed + offset), await figuresOf(first, seed), paired));
  }
  const longRun = compareFigures(longRunFigures(second), longRunFigures(first), paired);
  return longRun.flatMap(({ statistic, percent, marginDb, difference }, i) => {
    // At 99.9 %, a fade margin is the attenuation at 0.1 % again, and would be counted twice.
    if (!difference || statistic.endsWith("fade_margin_db")) return [];
    const given = runs.map((run) => at(run, i)).filter((figure) => figure.difference !== null);
    const held = given.filter(
      ({ differenceLow: low, differenceHigh: high }) => (low as number) <= difference && difference <= (high as number),
    );
    return { kind: statistic, name: String(percent ?? marginDb), given: given.length, held: held.length };
  });
}

const SEEDS = 250;
const tampa = (campaign: ScenarioInput["campaign"]): ScenarioInput => ({
  station: { site: "tampa" },
  orbit: polar(800),
  links: [{ frequencyGhz: 27.5 }],
  campaign: { sampleRateHz: 0.1, ...campaign },
});

const CASES: Record<string, [ScenarioInput, Partial<ScenarioInput>]> = {
  "cellScale 2": [tampa({}), { rain: { model: "excell", cellScale: 2 } }],
  "cellScale 0.5, 300 passes": [tampa({ passes: 300 }), { rain: { model: "excell", cellScale: 0.5 } }],
  gaussianCore: [tampa({}), { rain: { model: "excell", profile: "gaussianCore" } }],
  "20 GHz": [tampa({}), { links: [{ frequencyGhz: 20 }] }],
  "wind of 60 km/h": [tampa({}), { wind: { medianKmPerHour: 60 } }],
  goldhirsh: [tampa({}), { rain: { model: "goldhirsh" } }],
  "ACM at two stations, cellScale 2": [
    { ...tampa({ passes: 1000 }), ...WITH_FEATURES },
    { rain: { model: "excell", cellScale: 2 } },
  ],
  "another seed, unpaired": [tampa({}), { campaign: tampa({ seed: 2 }).campaign }],
};

export async function* differences(): AsyncGenerator<Check> {
  for (const [name, [scenario, change]] of Object.entries(CASES)) {
    const figures = await measureDifferences(scenario, change, SEEDS);
    for (const kind of new Set(figures.map((figure) => figure.kind))) {
      const ofKind = figures.filter((figure) => figure.kind === kind);
      yield between(`${name}: ${kind}, % held`, percentHeld(ofKind), 92, 98);
    }
    const worst = Math.min(...figures.filter(({ given }) => given >= SEEDS / 2).map((one) => percentHeld([one])));
    yield noted(`${name}: the worst figure that most seeds give, % held`, worst, "among the rest");
    const marginal = figures.filter(({ given }) => given < SEEDS / 2);
    if (marginal.some(({ given }) => given > 0))
      yield noted(`${name}: figures that most seeds leave null, % held`, percentHeld(marginal), "among the rest");
  }
  // Passes on different orbits still share their weather. An unpaired interval ignores that, so it may be too wide.
  const orbits = await measureDifferences(tampa({}), { orbit: polar(1500) }, SEEDS);
  yield between("1500 km, unpaired: all figures, % held", percentHeld(orbits), 92, 100);
}
