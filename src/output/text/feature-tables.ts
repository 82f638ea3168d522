// Budgets and diversity as tables of text. Each has no rows unless the scenario has the feature.

import { MAIN_STATION } from "../../base/columns/samples.js";
import { at } from "../../base/numerics/arrays.js";
import type { BudgetModel } from "../../engine/model.js";
import { basisOf } from "../../engine/plan/describe.js";
import type { Outline } from "../../engine/plan/facts.js";
import { forOneAntenna, needsSeveralAntennas, overlapSkewsAverages } from "../../engine/plan/overlap.js";
import type { Summary } from "../../measures/results/summary.js";
import { DIVERSITY_CAVEAT, ONE_ANTENNA_NOTE, overstatesDiversity } from "./caveats.js";
import { formatAvailability, formatFigure, formatFixed, formatRange } from "./labels.js";
import { attenuationCells, only, SHOWN_PERCENTS, type TextTable } from "./tables.js";

type Budget = NonNullable<Summary["links"][number]["budget"]>;
type Heading = TextTable["columns"][number];

/** For each link whose budget is wanted, a row for the main station and, with diversity, one for the best. */
function stationRows(
  { links }: Summary,
  { facts }: Outline,
  isWanted: (model: BudgetModel) => boolean,
  cellsOf: (budget: Budget, model: BudgetModel) => string[],
): TextTable["groups"] {
  return links.flatMap(({ name, budget, diversityBudget }, link) => {
    const own = at(facts.links, link).budget;
    if (!budget || !own || !isWanted(own)) return [];
    if (!diversityBudget) return { name, rows: [cellsOf(budget, own)] };
    return {
      name,
      rows: [
        [MAIN_STATION, ...cellsOf(budget, own)],
        ["best", ...cellsOf(diversityBudget, own)],
      ],
    };
  });
}

const stationHeading = ({ facts }: Outline): Heading[] => only(facts.stations.length > 1, ["station", ""]);

function esn0Table(summary: Summary, run: Outline): TextTable {
  const cellsOf = ({ esn0 }: Budget): string[] =>
    esn0.filter(({ percent }) => SHOWN_PERCENTS.includes(percent)).map(({ esn0Db }) => formatFixed(esn0Db, 2));
  const lacksNeed = run.facts.links.some(({ budget }) => budget?.modes.length === 0);
  return {
    columns: [...stationHeading(run), ...SHOWN_PERCENTS.map((percent): Heading => [`Es/N0, ${100 - percent} %`, "dB"])],
    groups: stationRows(summary, run, () => true, cellsOf),
    notes: [
      `Es/N0 is met for that percentage of link time ${basisOf(summary, run.scenario)}.`,
      "It follows the budget's EIRP and G/T. The dish, station.antenna, changes only scintillation.",
      ...only(lacksNeed, "For an availability, give the budget a requiredEsn0Db or an acm."),
    ],
  };
}

function availabilityTable(summary: Summary, run: Outline): TextTable {
  const budgets = run.facts.links.flatMap(({ budget }) => (budget?.modes.length ? budget : []));
  const hasAcm = budgets.some((budget) => budget.hasAcm);
  const { orbit } = run.facts;
  const overlap = needsSeveralAntennas(orbit);
  const perAntenna = (gigabytes: number | null): string => formatFigure(forOneAntenna(gigabytes, orbit));
  const cellsOf = (budget: Budget, own: BudgetModel): string[] => {
    const { availabilityPercent, availabilityLowPercent: low, availabilityHighPercent: high } = budget;
    const data = [
      ...[budget.meanMbitPerS, budget.gigabytesPerPass].map(formatFigure),
      perAntenna(budget.gigabytesPerDay),
      formatRange(perAntenna(budget.lowGigabytesPerDay), perAntenna(budget.highGigabytesPerDay)),
    ];
    return [
      formatAvailability(availabilityPercent),
      formatRange(formatAvailability(low, availabilityPercent), formatAvailability(high, availabilityPercent)),
      // A link without ACM gets empty cells, because a dash would mean that more passes are needed.
      ...only(hasAcm, ...data.map((cell) => (own.hasAcm ? cell : ""))),
    ];
  };
  const rules = [
    ...only(hasAcm, "carries data"),
    ...only(
      budgets.some((budget) => !budget.hasAcm),
      "meets requiredEsn0Db",
    ),
  ];
  return {
    columns: [
      ...stationHeading(run),
      ["availability", "%"],
      ["95 % interval", "%"],
      ...only<Heading>(
        hasAcm,
        ["mean", "Mbit/s"],
        ["a pass", "GB"],
        [overlap ? "a day, one antenna" : "a day", "GB"],
        ["95 % interval", "GB"],
      ),
    ],
    groups: stationRows(summary, run, ({ modes }) => modes.length > 0, cellsOf),
    notes: [
      `Availability is the share of link time ${basisOf(summary, run.scenario)} that ${rules.join(" or, without ACM, ")}.`,
      ...only(
        overlapSkewsAverages(orbit),
        "It averages over all the satellites in view, and not only the one that would serve.",
      ),
      ...only(hasAcm && overlap, ONE_ANTENNA_NOTE),
    ],
  };
}

function diversityTable({ links }: Summary, run: Outline): TextTable {
  const { scenario, facts } = run;
  const places = (scenario.diversity ?? []).map(({ name }, i) => {
    const { eastKm, northKm } = at(facts.stations, i + 1);
    return `${name} at ${Number(Math.hypot(eastKm, northKm).toPrecision(3))} km`;
  });
  return {
    columns: [
      ["time", "%"],
      ["main station", "dB"],
      ["best station", "dB"],
      ["95 % interval", "dB"],
      ["gain", "dB"],
    ],
    groups: links.map(({ name, exceedance, diversity = [] }) => ({
      name,
      rows: diversity
        .map((row, i) => ({ ...row, mainDb: at(exceedance, i).attenuationDb }))
        .filter(({ percent }) => SHOWN_PERCENTS.includes(percent))
        .map((row) => [
          String(row.percent),
          formatFixed(row.mainDb, 2),
          ...attenuationCells(row),
          formatFixed(row.gainDb, 2),
        ]),
    })),
    notes: [
      `Attenuation with site diversity: ${places.join(", ")}.`,
      "The best station is the one with the least rain at each instant. The tables above are of the main one.",
      ...only(overstatesDiversity(run), DIVERSITY_CAVEAT),
    ],
  };
}

export function featureTables(summary: Summary, run: Outline): TextTable[] {
  return [diversityTable, esn0Table, availabilityTable].map((tableOf) => tableOf(summary, run));
}
