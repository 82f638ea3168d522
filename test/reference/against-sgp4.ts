// Checks a scenario's passes against a brute-force scan, and its samples against direct SGP4.

import type { SatRec } from "satellite.js";
import { at } from "../../src/base/numerics/arrays.js";
import { createSimulator, InputError, type ScenarioInput } from "../../src/index.js";
import { parseScenario } from "../../src/input/scenario/parse.js";
import { stationPlace } from "../../src/input/scenario/station.js";
import type { ElementsOrbit } from "../../src/physics/orbit/elements.js";
import { makePlan } from "../../src/run/make-plan.js";
import { angleBetweenDeg, compareWithScan, type Found, looker, scan } from "./scan.js";

export interface Agreement {
  passes: number;
  missed: number;
  invented: number;
  /** The largest error in a rise or set time. The scan itself locates these only to 1 s. */
  worstEndS: number;
  worstAngleDeg: number;
  worstRangeShare: number;
}

/** The scenario's window must have a `start`. `records` are the satellites that it chooses. */
export async function againstSgp4(input: ScenarioInput, records: ReadonlyMap<number, SatRec>): Promise<Agreement> {
  const scenario = parseScenario({
    ...input,
    output: { columns: ["time_s", "elevation_deg", "azimuth_deg", "range_km"] },
  });
  if (scenario.orbit.type !== "elements") throw new Error("The orbit must be of elements.");
  const { place } = await stationPlace(scenario.station);
  const startMs = Date.parse(scenario.orbit.start ?? "");
  const total: Agreement = { passes: 0, missed: 0, invented: 0, worstEndS: 0, worstAngleDeg: 0, worstRangeShare: 0 };
  const found = new Map<number, Found[]>([...records.keys()].map((number) => [number, []]));

  const plan = await makePlan(scenario).catch((error: unknown) => {
    if (!(error instanceof InputError && /rises above|no satellite is left/.test(error.message))) throw error;
  });
  if (plan) {
    const orbit = plan.model.orbit as ElementsOrbit;
    const simulator = await createSimulator(scenario);
    for (let pass = 0; pass < orbit.cyclePasses; pass++) {
      const number = at(orbit.sets, at(orbit.setIndices, pass)).NORAD_CAT_ID;
      const startS = at(orbit.startsMs, pass) / 1000;
      found.get(number)?.push({ startS, durationS: at(orbit.durationsS, pass) });
      const lookAt = looker(records.get(number) as SatRec, place);
      const table = simulator.pass(pass);
      const [times, elevations, azimuths, ranges] = [0, 1, 2, 3].map((i) => table.getChildAt(i)?.toArray());
      for (let i = 0; i < table.numRows; i++) {
        const look = lookAt(startMs + 1000 * (startS + times[i]));
        total.worstAngleDeg = Math.max(
          total.worstAngleDeg,
          look ? angleBetweenDeg(look, elevations[i], azimuths[i]) : 180,
        );
        total.worstRangeShare = Math.max(total.worstRangeShare, Math.abs((look?.rangeSat ?? 0) / ranges[i] - 1));
      }
    }
  }
  for (const [number, record] of records) {
    const sightings = scan(record, place, scenario.station.minElevationDeg, startMs, scenario.orbit.days);
    const { missed, invented, worstEndS } = compareWithScan(found.get(number) ?? [], sightings);
    total.passes += sightings.length;
    total.missed += missed;
    total.invented += invented;
    total.worstEndS = Math.max(total.worstEndS, worstEndS);
  }
  return total;
}
