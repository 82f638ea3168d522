// A campaign in a few words, for titles and warnings.

import { formatCount, formatTime } from "../../base/values.js";
import type { Scenario } from "../../input/scenario/schema.js";
import type { Summary } from "../../measures/summary.js";
import type { ElementsOrbit } from "../../physics/orbit/elements.js";
import type { Orbit } from "../../physics/orbit/orbit.js";
import { rainModelOf } from "../../physics/rain/models.js";
import type { Plan } from "./plan.js";

const BASIS: Record<Summary["weather"], string> = {
  weighted: "in the average year",
  natural: "in the average year",
  rain: "in wet passes only (conditional)",
  clear: "in dry passes only (conditional)",
};

/** What a campaign's statistics are of. */
export function basisOf({ weather }: Pick<Summary, "weather">, { rain }: Pick<Scenario, "rain">): string {
  return rainModelOf(rain).basis ?? BASIS[weather];
}

export function describeOrbit({ orbit, station }: Scenario, planned: Orbit): string {
  switch (orbit.type) {
    case "elements": {
      const { sets, viewpoint } = planned as ElementsOrbit;
      const satellites = sets.length === 1 ? sets[0]?.OBJECT_NAME : `${formatCount(sets.length)} satellites`;
      const window = `${orbit.days} ${orbit.days === 1 ? "day" : "days"} from ${formatTime(viewpoint.startMs)} UTC`;
      return `${satellites} for ${window}, mask ${station.minElevationDeg}°`;
    }
    case "circular":
      return `${orbit.altitudeKm} km orbit inclined ${orbit.inclinationDeg}°, mask ${station.minElevationDeg}°`;
    case "geostationary":
      return `geostationary at longitude ${orbit.longitudeDeg}°`;
    case "fixed":
      return `fixed path at ${orbit.elevationDeg}°`;
  }
}

export function describeCase({ scenario, model }: Plan): string {
  const { station, rain } = scenario;
  return `${station.climate.name}, ${describeOrbit(scenario, model.orbit)}, ${rainModelOf(rain).describe(rain)}`;
}
