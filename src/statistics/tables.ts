// The summary as tables of text, for the terminal and the report.

import { at } from "../numerics/arrays.js";
import type { ResolvedScenario } from "../scenario/resolve.js";
import { BASIS, formatFigure, formatFixed, formatRange, TOO_RARE_MARK } from "./labels.js";
import type { Summary } from "./summary.js";

/** The rows of the summary that a table has room for. */
const SHOWN_PERCENTS: readonly number[] = [10, 1, 0.1, 0.01, 0.001];

type LinkSummary = Summary["links"][number];

export interface SummaryTable {
  /** Each column's name and unit. */
  readonly columns: readonly (readonly [string, string])[];
  readonly rows: readonly (readonly string[])[];
  readonly notes: readonly string[];
}

const LINK_COLUMN = ["link", ""] as const;

/** Each link's rows, with its name before the first. */
function ofLinks({ links }: Summary, rowsOf: (link: LinkSummary) => string[][]): string[][] {
  return links.flatMap((link) => rowsOf(link).map((row, i) => [i === 0 ? link.name : "", ...row]));
}

export function hasGaps({ rows }: SummaryTable): boolean {
  return rows.some((row) => row.includes(TOO_RARE_MARK, 1));
}

/** Where it cannot rain, no number of passes would fill the slopes' columns, so they are left out. */
export function levelTable(summary: Summary, { statistics }: ResolvedScenario, canRain: boolean): SummaryTable {
  const ifRain = <T>(...items: T[]): T[] => (canRain ? items : []);
  return {
    columns: [
      LINK_COLUMN,
      ["time", "%"],
      ["rain", "dB"],
      ["attenuation", "dB"],
      ["95 % interval", "dB"],
      ["path loss", "dB"],
      ...ifRain<[string, string]>(["rising", "dB/s"], ["falling", "dB/s"]),
    ],
    rows: ofLinks(summary, ({ exceedance, fadeSlope }) =>
      exceedance.flatMap((row, i) => {
        if (!SHOWN_PERCENTS.includes(row.percent)) return [];
        const { risingDbPerS, fallingDbPerS } = at(fadeSlope, i);
        const cells = [
          String(row.percent),
          formatFixed(row.rainDb, 2),
          formatFixed(row.attenuationDb, 2),
          formatRange(formatFixed(row.attenuationLowDb, 2), formatFixed(row.attenuationHighDb, 2)),
          formatFixed(row.pathLossDb, 2),
          ...ifRain(formatFixed(risingDbPerS, 3), formatFixed(fallingDbPerS, 3)),
        ];
        return [cells];
      }),
    ),
    notes: [
      `Losses are exceeded for that percentage of link time ${BASIS[summary.weather]}.`,
      ...ifRain(
        `Slopes are exceeded by that percentage of rising or falling samples in rain fades over ${statistics.fadeThresholdDb} dB.`,
      ),
    ],
  };
}

export function outageTable(summary: Summary): SummaryTable {
  return {
    columns: [
      LINK_COLUMN,
      ["margin", "dB"],
      ["outage", "%"],
      ["95 % interval", "%"],
      ["whole fades", "per hour"],
      ["mean", "s"],
      ["cut short", "per hour"],
    ],
    rows: ofLinks(summary, ({ outage, fadeDuration }) =>
      outage.map(({ marginDb, percent, lowPercent, highPercent }, i) => {
        const { fadesPerHour, meanS, cutShortPerHour } = at(fadeDuration, i);
        return [
          String(marginDb),
          formatFigure(percent),
          formatRange(formatFigure(lowPercent), formatFigure(highPercent)),
          ...[fadesPerHour, meanS, cutShortPerHour].map(formatFigure),
        ];
      }),
    ),
    notes: [
      `Outage and fades are of link time ${BASIS[summary.weather]}.`,
      "Margins are over free space. A fade is cut short if the pass starts or ends during it.",
    ],
  };
}
