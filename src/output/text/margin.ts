// The fade margin that a link needs, which is the headline result of a run.

import { at } from "../../base/numerics/arrays.js";
import { isConditional, type Outline } from "../../engine/plan/facts.js";
import { availabilityPercentOf, restPercent } from "../../engine/plan/yardsticks.js";
import { p618DbOf } from "../../measures/margin.js";
import type { Summary } from "../../measures/results/summary.js";
import { formatFigure, formatRange } from "./labels.js";
import { SHOWN_PERCENTS } from "./tables.js";

type LinkSummary = Summary["links"][number];

/** A margin, with its figures formatted. */
export interface Margin {
  readonly availabilityPercent: number;
  /** Over free space. */
  readonly db: string;
  readonly intervalDb: string;
  readonly overClearSkyDb: string;
  /** Only with site diversity: the best station's margins, and what it saves. Null if too few passes reached them. */
  readonly best?: { readonly db: string; readonly overClearSkyDb: string; readonly gainDb: string } | null;
}

export interface Answer {
  /** The availability that the scenario asks for. */
  readonly availabilityPercent: number;
  /** Absent if too few passes reached it. */
  readonly margin?: Margin;
  /** In that case, the margin for the highest lower availability that the tables show. */
  readonly lower?: Margin;
  readonly p618Db?: string;
}

type Levels = Omit<NonNullable<LinkSummary["margin"]>, "clearSkyDb" | "p618Db">;

function marginFrom(levels: Levels, clearSkyDb: number): Margin | undefined {
  const { availabilityPercent, attenuationDb, diversityAttenuationDb: bestDb } = levels;
  if (attenuationDb === null) return undefined;
  const bothWays = (db: number) => ({
    db: formatFigure(db),
    overClearSkyDb: formatFigure(Math.max(db - clearSkyDb, 0)),
  });
  return {
    availabilityPercent,
    ...bothWays(attenuationDb),
    intervalDb: formatRange(formatFigure(levels.attenuationLowDb), formatFigure(levels.attenuationHighDb)),
    best: typeof bestDb === "number" ? { ...bothWays(bestDb), gainDb: (attenuationDb - bestDb).toFixed(1) } : bestDb,
  };
}

function levelsInTables({ exceedance, diversity }: LinkSummary): Levels[] {
  return exceedance.flatMap(({ percent, ...row }, i) => {
    if (!SHOWN_PERCENTS.includes(percent)) return [];
    return { ...row, availabilityPercent: restPercent(percent), diversityAttenuationDb: diversity?.[i]?.attenuationDb };
  });
}

export function answerOf({ links }: Summary, run: Outline, link: number): Answer {
  const availabilityPercent = availabilityPercentOf(run.scenario);
  const { clearSkyDb = 0 } = at(run.facts.links, link);
  const tabled = levelsInTables(at(links, link));
  // A summary up to version 1.0 has no margin of its own, and its availability is one of the tables'.
  const own = at(links, link).margin ?? tabled.find((row) => row.availabilityPercent === availabilityPercent);
  const margin = own && marginFrom(own, clearSkyDb);
  const lower = tabled.findLast((row) => row.availabilityPercent < availabilityPercent && row.attenuationDb !== null);
  const p618Db = p618DbOf(run, link);
  return {
    availabilityPercent,
    margin,
    lower: !margin && lower ? marginFrom(lower, clearSkyDb) : undefined,
    p618Db: p618Db === null ? undefined : formatFigure(p618Db),
  };
}

/** Says that an answer has no margin for its availability. */
export function tooFewPasses({ availabilityPercent, lower }: Answer): string {
  const reached = `too few passes reached ${availabilityPercent} %`;
  return `${reached}; more passes are needed${lower ? "" : " before any margin can be given"}.`;
}

function p618Note(run: Outline): string {
  if (isConditional(run.facts)) return "ITU-R P.618 predicts for the average year alone, so it is left out.";
  if (p618DbOf(run, 0) === null)
    return "ITU-R P.618 predicts rain only for availabilities of 95 % or more, so it is left out.";
  const station = run.facts.stations.length > 1 ? " at one station" : "";
  return `ITU-R P.618's figure is over free space too: its total attenuation${station}, at the same elevations.`;
}

/** Defines the figures that stand beside the margin. */
export function marginNotes(run: Outline): string[] {
  const elevation = run.facts.orbit.passesPerDay === null ? "" : " and elevation";
  return [`Clear sky is the loss to gas alone, at the median water vapour${elevation}.`, p618Note(run)];
}
