// The words and numbers that the printed table and the report share.

import { formatTime } from "../../base/values.js";
import type { Plan } from "../../engine/plan/plan.js";
import type { Scenario } from "../../input/scenario/schema.js";
import { MIN_PASSES_AT_LEVEL } from "../../measures/distribution.js";
import type { Summary } from "../../measures/summary.js";
import { positionName } from "../../physics/climate/climate.js";
import { rainDistribution } from "../../physics/climate/rain-distribution.js";
import type { ElementsOrbit } from "../../physics/orbit/elements.js";
import type { Orbit } from "../../physics/orbit/orbit.js";
import { rainModelOf } from "../../physics/rain/models.js";

/** Stands for a null. */
export const TOO_RARE_MARK = "-";
export const TOO_RARE_NOTE = `A dash: too few passes reached it (${MIN_PASSES_AT_LEVEL} must). Unless it cannot occur, more passes are needed.`;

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

/** 1234567.8 as 1,234,568, whatever the locale. */
export function formatCount(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function formatFixed(value: number | null | undefined, decimals: number): string {
  return value?.toFixed(decimals) ?? TOO_RARE_MARK;
}

/** Three significant digits, and never an exponent. */
export function formatFigure(value: number | null | undefined): string {
  if (value === null || value === undefined) return TOO_RARE_MARK;
  const exponent = Number(value.toExponential(2).split("e")[1]);
  return exponent >= 2 || value === 0 ? formatCount(value) : value.toFixed(2 - exponent);
}

/** With three significant digits of its outage, or to as many places as another has. */
export function formatAvailability(percent: number | null, like = percent): string {
  if (percent === null || percent === 100) return formatFigure(percent);
  const outagePercent = 100 - (like === null || like === 100 ? percent : like);
  return percent.toFixed(formatFigure(outagePercent).split(".")[1]?.length ?? 1);
}

export function formatRange(low: string, high: string): string {
  return low === TOO_RARE_MARK ? low : `${low} to ${high}`;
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

/** A site's name stays when its position or its rain is replaced, so this shows what was used. */
export function describeStation({ scenario: { station }, rainFalls }: Plan): string {
  const place = `Station at ${positionName(station.climate)}, ${Math.round(station.climate.altitudeM)} m`;
  if (rainFalls !== "sometimes") return place;
  const mmPerHour = rainDistribution(station.climate).mmPerHourAt(0.01);
  return `${place}; rain exceeds ${formatFigure(mmPerHour)} mm/h for 0.01 % of the year`;
}

export function countPasses(passes: number): string {
  return `${formatCount(passes)} ${passes === 1 ? "pass" : "passes"}`;
}

export function describeSize({ passes, linkSeconds, passesPerDay }: Summary): string {
  const perDay = passesPerDay === null ? "" : `, ${formatFigure(passesPerDay)} passes a day`;
  return `${countPasses(passes)}, ${formatCount(linkSeconds)} s of link time${perDay}`;
}
