// The full curves, as rows of their tables.

import type { CurveRow, Curves } from "../base/columns/curves.js";
import { at } from "../base/numerics/arrays.js";
import type { Plan } from "../engine/plan/plan.js";
import { spectraOf } from "../engine/tally-plan.js";
import type { Estimate } from "./distribution.js";
import type { Band, LinkStatistics, LongFades } from "./link-statistics.js";
import { gainOf, isConditional, rounded } from "./summarise.js";
import type { Totals } from "./totals.js";

/** The same in every run, so that tables can be joined. They include the summary's. */
const PERCENTS: readonly number[] = [
  ...[99, 98, 95, 90, 80, 70, 60, 50, 40, 30, 25, 20, 15, 12, 10],
  ...[0, -1, -2, -3, -4, -5, -6].flatMap((power) =>
    [8, 6, 5, 4, 3, 2.5, 2, 1.5, 1.2, 1].map((digits) => Number(`${digits}e${power}`)),
  ),
];

/** What every row of a link has. No row is spread into another, because spreading objects takes longer than finding the figures. */
interface Label {
  readonly link: number;
  readonly conditional: boolean;
}

/** What the main station's rows and the best one's share. */
function levelRow(
  { link, conditional }: Label,
  percent: number,
  { rain, attenuation }: Record<"rain" | "attenuation", Estimate>,
): Omit<CurveRow<"diversity">, "gain_db"> {
  return {
    link,
    conditional,
    percent,
    rain_db: rounded(rain.value),
    rain_low_db: rounded(rain.low),
    rain_high_db: rounded(rain.high),
    attenuation_db: rounded(attenuation.value),
    attenuation_low_db: rounded(attenuation.low),
    attenuation_high_db: rounded(attenuation.high),
  };
}

function exceedanceRows(label: Label, band: Band, number: number): CurveRow<"exceedance">[] {
  return PERCENTS.map((percent) => {
    const levels = band.exceedance(percent);
    return Object.assign(levelRow(label, percent, levels), {
      band: number,
      min_elevation_deg: band.minElevationDeg,
      max_elevation_deg: band.maxElevationDeg,
      path_loss_db: rounded(levels.pathLoss.value),
      path_loss_low_db: rounded(levels.pathLoss.low),
      path_loss_high_db: rounded(levels.pathLoss.high),
    });
  });
}

function slopeRows({ link, conditional }: Label, statistics: LinkStatistics): CurveRow<"fadeSlope">[] {
  return PERCENTS.map((percent) => {
    const rising = statistics.rising.levelExceededFor(percent);
    const falling = statistics.falling.levelExceededFor(percent);
    return {
      link,
      conditional,
      percent,
      rising_db_s: rounded(rising.value),
      rising_low_db_s: rounded(rising.low),
      rising_high_db_s: rounded(rising.high),
      falling_db_s: rounded(falling.value),
      falling_low_db_s: rounded(falling.low),
      falling_high_db_s: rounded(falling.high),
    };
  });
}

function durationRows({ link, conditional }: Label, { fades }: LinkStatistics): CurveRow<"fadeDuration">[] {
  const rows = (marginDb: number, cutShort: boolean, lengths: readonly LongFades[]): CurveRow<"fadeDuration">[] =>
    lengths.map(({ durationS, perHour, percent, timePercent, passes }) => ({
      link,
      conditional,
      margin_db: marginDb,
      cut_short: cutShort,
      duration_s: durationS,
      fades_per_hour: rounded(perHour),
      fades_percent: rounded(percent),
      time_percent: rounded(timePercent),
      passes,
    }));
  return fades.flatMap(({ marginDb, whole, cutShort }) => [
    ...rows(marginDb, false, whole),
    ...rows(marginDb, true, cutShort),
  ]);
}

function spectrumRows(
  { link, conditional }: Label,
  { model, tallies }: Plan,
  { spectra }: Totals,
): CurveRow<"spectrum">[] {
  const { segmentSamples, frequencies } = tallies;
  const { rain, scintillation } = spectraOf(tallies, link);
  const density = (index: number, segments: number): number =>
    rounded(at(spectra.powers, index) / segments / model.sampleRateHz);
  return Array.from({ length: frequencies }, (_, i) => ({
    link,
    conditional,
    frequency_hz: ((i + 1) * model.sampleRateHz) / segmentSamples,
    rain_db2_hz: spectra.rainSegments > 0 ? density(rain + i, spectra.rainSegments) : null,
    scintillation_db2_hz: density(scintillation + i, spectra.scintillationSegments),
  }));
}

function diversityRows(label: Label, { whole, best }: LinkStatistics): CurveRow<"diversity">[] {
  if (!best) return [];
  return PERCENTS.map((percent) => {
    const levels = best.exceedance(percent);
    const gainDb = gainOf(whole.exceedance(percent).attenuation, levels.attenuation);
    return Object.assign(levelRow(label, percent, levels), { gain_db: gainDb });
  });
}

export function traceCurves(plan: Plan, totals: Totals, links: readonly LinkStatistics[]): Curves {
  const ofLinks = <Row>(rowsOf: (label: Label, link: LinkStatistics) => Row[]): Row[] =>
    links.flatMap((statistics, link) => rowsOf({ link, conditional: isConditional(plan) }, statistics));
  return {
    exceedance: ofLinks((label, { whole, bands }) =>
      [whole, ...bands].flatMap((band, number) => exceedanceRows(label, band, number)),
    ),
    fadeSlope: ofLinks(slopeRows),
    fadeDuration: ofLinks(durationRows),
    spectrum: ofLinks((label) => spectrumRows(label, plan, totals)),
    diversity: ofLinks(diversityRows),
  };
}
