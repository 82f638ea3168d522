// Describes a campaign in a few words, for titles and warnings.

import { formatCount, formatTime } from "../../base/values.js";
import type { Scenario } from "../../input/scenario/schema.js";
import { rainModelOf } from "../../physics/rain/models.js";
import type { Facts, OrbitFacts, Outline, WeatherKind } from "./facts.js";

const BASIS: Record<WeatherKind, string> = {
  weighted: "in the average year",
  natural: "in the average year",
  rain: "in wet passes only (conditional)",
  clear: "in dry passes only (conditional)",
};

/** The time that a campaign's percentages refer to, as words that follow "link time". */
export function basisOf({ weather }: Pick<Facts, "weather">, { rain }: Pick<Scenario, "rain">): string {
  return rainModelOf(rain).basis ?? BASIS[weather];
}

/** What "link time" means for an orbit, in a few words. */
export function linkTimeOf({ passesPerDay, satellites }: OrbitFacts): string {
  if (passesPerDay === null) return "all the time, as the satellite never sets";
  if ((satellites?.count ?? 1) === 1) return "the time with the satellite above the mask";
  return "every satellite's time above the mask, added up";
}

export function describeOrbit({ orbit, station }: Scenario, { satellites }: OrbitFacts): string {
  switch (orbit.type) {
    case "elements": {
      const { count, firstName, startMs } = satellites as NonNullable<typeof satellites>;
      const name = count === 1 ? firstName : `${formatCount(count)} satellites`;
      const window = `${orbit.days} ${orbit.days === 1 ? "day" : "days"} from ${formatTime(startMs)} UTC`;
      return `${name} for ${window}, mask ${station.minElevationDeg}°`;
    }
    case "circular":
      return `${orbit.altitudeKm} km orbit inclined ${orbit.inclinationDeg}°, mask ${station.minElevationDeg}°`;
    case "geostationary":
      return `geostationary at longitude ${orbit.longitudeDeg}°`;
    case "fixed":
      return `fixed path at ${orbit.elevationDeg}°`;
  }
}

export function describeCase({ scenario, facts }: Outline): string {
  const { station, rain } = scenario;
  return `${station.climate.name}, ${describeOrbit(scenario, facts.orbit)}, ${rainModelOf(rain).describe(rain)}`;
}
