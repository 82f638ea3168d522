// A campaign at each point of a grid over the world, on the climate of ITU-R's maps.

import { join } from "node:path";
import { createSimulator, runCampaign } from "../src/index.js";
import { mapClimates, type Position } from "../src/input/maps/climates.js";
import { makePlan } from "../src/run/make-plan.js";
import { hasReferenceData, REFERENCE_FOLDER } from "../test/support/reference-data.js";
import { atMost, type Check, floats, noted, polar } from "./check.js";

const GRID: Position[] = Array.from({ length: 13 * 12 }, (_, i) => ({
  latitudeDeg: 15 * Math.floor(i / 12) - 90,
  longitudeDeg: 30 * (i % 12) - 180,
}));

/** The Sahara, the Atacama, the Andes, Everest, the Dead Sea, Cherrapunji, the Chocó, Dome A, and P.836's gap. */
const EXTREMES: Position[] = (
  [
    [23, 28],
    [-23, -67.75, 5050],
    [-29.5, -70.25, 4000],
    [27.99, 86.93, 8848],
    [31.5, 35.5, -430],
    [25.28, 91.72, 1400],
    [5.5, -76.55, 70],
    [-80.37, 77.35, 4090],
    [88.9, 100],
  ] as const
).map(([latitudeDeg, longitudeDeg, altitudeM]) => ({ latitudeDeg, longitudeDeg, altitudeM }));

function allFinite(value: unknown): boolean {
  if (typeof value === "number") return Number.isFinite(value);
  return typeof value !== "object" || value === null || Object.values(value).every(allFinite);
}

export async function* world(): AsyncGenerator<Check> {
  if (!hasReferenceData) return console.log(" Skipped: it needs LEOFADE_REFERENCE_DIR.");
  for (const edition of [7, 5] as const) {
    const climates = await mapClimates(join(REFERENCE_FOLDER, "itu-maps"), [...GRID, ...EXTREMES], edition);
    let [faults, rainless, worstFitPercent] = [0, 0, 0];
    for (const climate of climates) {
      const scenario = {
        station: { climate },
        orbit: polar(800),
        links: [{ frequencyGhz: 27.5 }],
        campaign: { passes: 100 },
      };
      const { summary } = await runCampaign(scenario, { threads: 1 });
      const paper = await createSimulator({ ...scenario, rain: { model: "goldhirsh" } });
      const tables = [await createSimulator(scenario), paper].flatMap((simulator) => [0, 1, 2, 3].map(simulator.pass));
      const samples = tables.flatMap((table) => table.schema.fields.map(({ name }) => floats(table, name)));
      if (!allFinite(summary) || !samples.every((values) => values.every(Number.isFinite))) faults++;

      const { rainRateErrorPercent } = (await makePlan(scenario)).rainFit;
      if (rainRateErrorPercent === undefined) rainless++;
      worstFitPercent = Math.max(worstFitPercent, rainRateErrorPercent ?? 0);
    }
    const name = `P.837-${edition}, ${climates.length} places`;
    yield atMost(`${name}: with a value that is not finite`, faults, 0);
    yield noted(`${name}: rainless`, rainless, "");
    yield noted(`${name}: worst error of the cells' rain rate, %`, worstFitPercent, "a run warns above 5");
  }
}
