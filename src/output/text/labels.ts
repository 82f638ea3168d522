// The words and numbers that the printed table and the report share.

import { formatCount } from "../../base/values.js";
import { linkTimeOf } from "../../engine/plan/describe.js";
import type { Outline } from "../../engine/plan/facts.js";
import { overlapSkewsAverages } from "../../engine/plan/overlap.js";
import { MIN_PASSES_AT_LEVEL } from "../../measures/estimators/distribution.js";
import type { Summary } from "../../measures/results/summary.js";
import { positionName } from "../../physics/climate/climate.js";
import { rainDistribution } from "../../physics/climate/rain-distribution.js";

/** Shown in place of a null figure. */
export const TOO_RARE_MARK = "-";
export const TOO_RARE_NOTE = `A dash: too few passes reached it (${MIN_PASSES_AT_LEVEL} must). Unless it cannot occur, more passes are needed.`;

export function formatFixed(value: number | null | undefined, decimals: number): string {
  return value?.toFixed(decimals) ?? TOO_RARE_MARK;
}

/** Three significant digits, and never an exponent. */
export function formatFigure(value: number | null | undefined): string {
  if (value === null || value === undefined) return TOO_RARE_MARK;
  const exponent = Number(value.toExponential(2).split("e")[1]);
  return exponent >= 2 || value === 0 ? formatCount(value) : value.toFixed(2 - exponent);
}

/** Formats an availability with the decimal places that give the outage of `like` three significant digits. */
export function formatAvailability(percent: number | null, like = percent): string {
  if (percent === null || percent === 100) return formatFigure(percent);
  const outagePercent = 100 - (like === null || like === 100 ? percent : like);
  return percent.toFixed(formatFigure(outagePercent).split(".")[1]?.length ?? 1);
}

export function formatRange(low: string, high: string): string {
  return low === TOO_RARE_MARK ? low : `${low} to ${high}`;
}

/** Describes the position and rain that were used, because a site keeps its name when a scenario overrides them. */
export function describeStation({ scenario: { station }, facts }: Outline): string {
  const place = `Station at ${positionName(station.climate)}, ${Math.round(station.climate.altitudeM)} m`;
  if (facts.rain.falls !== "sometimes") return place;
  const mmPerHour = rainDistribution(station.climate).mmPerHourAt(0.01);
  return `${place}; rain exceeds ${formatFigure(mmPerHour)} mm/h for 0.01 % of the year`;
}

export function countPasses(passes: number): string {
  return `${formatCount(passes)} ${passes === 1 ? "pass" : "passes"}`;
}

/** Defines link time, for one run or for the variants of a comparison. */
export function describeLinkTime(runs: readonly Outline[]): string {
  const [meaning, ...others] = new Set(runs.map(({ facts }) => linkTimeOf(facts.orbit)));
  const orbit = runs.length === 1 ? runs[0]?.facts.orbit : undefined;
  const crowd =
    orbit && overlapSkewsAverages(orbit) ? ` On average, ${formatFigure(orbit.meanInView)} are in view at once.` : "";
  if (others.length === 0) return `Link time is ${meaning}.${crowd}`;
  return "Link time is the time above the mask, added up over each variant's satellites. One that never sets counts all the time.";
}

export function describeSize({ passes, linkSeconds, passesPerDay }: Summary): string {
  const perDay = passesPerDay === null ? "" : `, ${formatFigure(passesPerDay)} passes a day`;
  return `${countPasses(passes)}, ${formatCount(linkSeconds)} s of link time${perDay}`;
}
