// The summary as tables of text, for the terminal and the report.

import { at } from "../../base/numerics/arrays.js";
import { basisOf } from "../../engine/plan/describe.js";
import type { ResolvedScenario } from "../../input/scenario/resolve.js";
import type { Summary } from "../../measures/results/summary.js";
import { formatFigure, formatFixed, formatRange, TOO_RARE_MARK } from "./labels.js";

/** The summary's percentages that the tables have room to show. */
export const SHOWN_PERCENTS: readonly number[] = [10, 1, 0.1, 0.01, 0.001];

export interface TextTable {
  /** Each column's name and unit. */
  readonly columns: readonly (readonly [string, string])[];
  /** A group is a link's rows, under its name. */
  readonly groups: readonly { readonly name?: string; readonly rows: readonly (readonly string[])[] }[];
  readonly notes: readonly string[];
}

/** Returns the items if `isShown`, and otherwise none. It is for spreading optional items into a list. */
export const only = <T>(isShown: boolean, ...items: T[]): T[] => (isShown ? items : []);

export function cellsOf({ groups }: TextTable): string[] {
  return groups.flatMap(({ rows }) => rows.flat());
}

export function hasGaps(table: TextTable): boolean {
  return cellsOf(table).includes(TOO_RARE_MARK);
}

/** An attenuation and its interval. */
export function attenuationCells(row: Omit<Summary["links"][number]["exceedance"][number], "pathLossDb">): string[] {
  return [
    formatFixed(row.attenuationDb, 2),
    formatRange(formatFixed(row.attenuationLowDb, 2), formatFixed(row.attenuationHighDb, 2)),
  ];
}

/** The table of levels and slopes. If it cannot rain, the slope columns could never be filled, and are left out. */
export function levelTable(summary: Summary, scenario: ResolvedScenario, canRain: boolean): TextTable {
  return {
    columns: [
      ["time", "%"],
      ["rain", "dB"],
      ["attenuation", "dB"],
      ["95 % interval", "dB"],
      ["path loss", "dB"],
      ...only<[string, string]>(canRain, ["rising", "dB/s"], ["falling", "dB/s"]),
    ],
    groups: summary.links.map(({ name, exceedance, fadeSlope }) => ({
      name,
      rows: exceedance
        .map((row, i) => ({ ...row, ...at(fadeSlope, i) }))
        .filter(({ percent }) => SHOWN_PERCENTS.includes(percent))
        .map((row) => [
          String(row.percent),
          formatFixed(row.rainDb, 2),
          ...attenuationCells(row),
          formatFixed(row.pathLossDb, 2),
          ...only(canRain, formatFixed(row.risingDbPerS, 3), formatFixed(row.fallingDbPerS, 3)),
        ]),
    })),
    notes: [
      `Losses are exceeded for that percentage of link time ${basisOf(summary, scenario)}.`,
      ...only(
        canRain,
        `Slopes are exceeded by that percentage of rising or falling samples in rain fades over ${scenario.statistics.fadeThresholdDb} dB.`,
      ),
    ],
  };
}

export function outageTable(summary: Summary, scenario: ResolvedScenario): TextTable {
  return {
    columns: [
      ["margin", "dB"],
      ["outage", "%"],
      ["95 % interval", "%"],
      ["whole fades", "per hour"],
      ["mean", "s"],
      ["cut short", "per hour"],
      ["mean", "s"],
    ],
    groups: summary.links.map(({ name, outage, fadeDuration }) => ({
      name,
      rows: outage.map(({ marginDb, percent, lowPercent, highPercent }, i) => {
        const { fadesPerHour, meanS, cutShortPerHour, cutShortMeanS } = at(fadeDuration, i);
        return [
          String(marginDb),
          formatFigure(percent),
          formatRange(formatFigure(lowPercent), formatFigure(highPercent)),
          ...[fadesPerHour, meanS, cutShortPerHour, cutShortMeanS].map(formatFigure),
        ];
      }),
    })),
    notes: [
      `Outage and fades are of link time ${basisOf(summary, scenario)}. Margins are over free space.`,
      `Fades are counted at ${scenario.campaign.sampleRateHz} Hz. One is cut short if the pass starts or ends during it.`,
    ],
  };
}
