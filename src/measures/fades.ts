// Fades over each margin: the outage that they add up to, how often they come, and how long they last.

import { column } from "../base/columns/column.js";
import type { RowOf } from "../base/columns/curves.js";
import { CONDITIONAL, figureColumn } from "../base/columns/curves.js";
import { LINK } from "../base/columns/samples.js";
import { at, tailSums } from "../base/numerics/arrays.js";
import { SECONDS_PER_HOUR } from "../base/numerics/time.js";
import { newDescriptor } from "../engine/descriptor.js";
import type { Histograms, Tally } from "./counting/layout.js";
import type { Totals } from "./counting/totals.js";
import { MIN_PASSES_AT_LEVEL, oneRow } from "./estimators/distribution.js";
import type { Estimate } from "./estimators/estimate.js";
import { rescaled, rounded, TOO_RARE } from "./estimators/estimate.js";
import type { Band } from "./estimators/link-time.js";
import type { ReadContext } from "./measure.js";
import { defineMeasure } from "./measure.js";

/** The percentage of link time with the attenuation above a margin. Low and high bound a 95 % interval. */
interface Outage {
  marginDb: number;
  percent: number | null;
  lowPercent: number | null;
  highPercent: number | null;
}

/** How often the attenuation rises above a margin, per hour of link time, and for how long. */
interface FadeDuration {
  marginDb: number;
  /** The rate of complete fades, which begin and end within a pass. */
  fadesPerHour: number | null;
  meanS: number | null;
  /** The rate of fades truncated by the start or end of a pass. Their mean counts only the time within the pass. */
  cutShortPerHour: number | null;
  cutShortMeanS: number | null;
}

export interface FadeSummary {
  outage: Outage[];
  fadeDuration: FadeDuration[];
}

const COLUMNS = [
  LINK,
  column("margin_db", "float64", "dB", "A fade lasts while the attenuation is above this"),
  column("cut_short", "bool", "1", "True for fades under way as a pass starts or ends, false for whole ones"),
  column("duration_s", "float64", "s", "The row is of fades that last at least this long"),
  figureColumn("fades_per_hour", "1/h", "Their number in an hour of link time (time above the mask)"),
  figureColumn("fades_percent", "%", "Their share of the fades of this margin and kind"),
  figureColumn("time_percent", "%", "Their share of the time in fades of this margin and kind"),
  column("passes", "uint32", "1", "How many simulated passes had one, unweighted"),
  CONDITIONAL,
] as const;

interface MarginTallies {
  readonly marginDb: number;
  /** The samples above the margin, in each band of elevation. */
  readonly outage: Tally;
  /** Fades by their length: a row for complete ones, and a row for those truncated by the start or end of a pass. */
  readonly fades: Tally;
  /** The samples in those fades. */
  readonly fadeSamples: Histograms;
}

/** The fades that last at least a given time. A figure is null if too few passes had such a fade. */
interface LongFades {
  readonly durationS: number;
  readonly passes: number;
  readonly perHour: number | null;
  readonly meanS: number | null;
  /** Their share of all the fades in their row, by number and by time. */
  readonly percent: number | null;
  readonly timePercent: number | null;
}

/** The percentage of a band's time with the attenuation above the margin. */
function outageIn({ rows, attenuation, leastPercent }: Band, { outage }: MarginTallies, totals: Totals): Estimate {
  if (at(totals.peaks(outage, rows.peakRow), 0) < MIN_PASSES_AT_LEVEL) return TOO_RARE;
  const percent = rescaled(attenuation.shareOf(totals.batchWeightsFrom(outage, rows)(0)), 0, 100);
  return (percent.value ?? 0) >= leastPercent ? percent : TOO_RARE;
}

/**
 * For each length from one sample up to the longest seen, the fades in `row` that last at least that long. Each length
 * is the lower edge of a bin, so nothing is interpolated.
 */
function readFades(
  margin: MarginTallies,
  row: number,
  lengthFloors: readonly number[],
  { run, totals, time }: ReadContext,
): LongFades[] {
  const { sampleRateHz } = run.scenario.campaign;
  // If the outage at this margin is unknown, so are the statistics of its fades.
  const isKnown = outageIn(time.whole, margin, totals).value !== null;
  const fadesFrom = tailSums(totals.weights(margin.fades, oneRow(row)));
  const samplesFrom = tailSums(totals.weights(margin.fadeSamples, oneRow(row)));
  const passesFrom = tailSums(totals.peaks(margin.fades, row));
  return lengthFloors.flatMap((length, bin) => {
    const [passes, fades, samples] = [at(passesFrom, bin), at(fadesFrom, bin), at(samplesFrom, bin)];
    if (!Number.isInteger(length) || (bin > 0 && passes === 0)) return [];
    const ifReached = (value: number): number | null =>
      isKnown && passes >= MIN_PASSES_AT_LEVEL ? rounded(value) : null;
    return {
      durationS: length / sampleRateHz,
      passes,
      perHour: ifReached((fades * sampleRateHz * SECONDS_PER_HOUR) / time.weight),
      meanS: ifReached(samples / fades / sampleRateHz),
      percent: ifReached((100 * fades) / at(fadesFrom, 0)),
      timePercent: ifReached((100 * samples) / at(samplesFrom, 0)),
    };
  });
}

function durationRows(
  marginDb: number,
  isTruncated: boolean,
  lengths: readonly LongFades[],
): Omit<RowOf<typeof COLUMNS>, "link" | "conditional">[] {
  return lengths.map(({ durationS, perHour, percent, timePercent, passes }) => ({
    margin_db: marginDb,
    cut_short: isTruncated,
    duration_s: durationS,
    fades_per_hour: perHour,
    fades_percent: percent,
    time_percent: timePercent,
    passes,
  }));
}

export const fades = defineMeasure({
  id: "fades",
  summaryKeys: { outage: Array.isArray, fadeDuration: Array.isArray },
  statistics: { outage_percent: { unit: "%" } },
  tables: { fadeDuration: { file: "fade_duration", columns: COLUMNS } },

  layout(allocate, { run, kernels }) {
    const byLength = { bins: kernels.LENGTH_BIN_COUNT.value, rows: kernels.FADE_ROWS.value };
    return {
      // A margin may be listed twice, so each is named by its place in the list.
      margins: run.scenario.statistics.marginsDb.map(
        (marginDb, i): MarginTallies => ({
          marginDb,
          outage: allocate.tally(`${i}/outage`, { bins: "count", rows: "bands", isCompared: true }),
          fades: allocate.tally(`${i}/fades`, byLength),
          fadeSamples: allocate.histograms(`${i}/fadeSamples`, byLength),
        }),
      ),
      lengthFloors: Array.from({ length: byLength.bins }, (_, bin) => kernels.lengthBinFloor(bin)),
      completeRow: kernels.COMPLETE_FADES_ROW.value,
      truncatedRow: kernels.TRUNCATED_FADES_ROW.value,
    };
  },

  observer({ margins }, counting) {
    const { kernels } = counting;
    const described = margins.map(({ marginDb, outage, fades, fadeSamples }) => ({
      marginDb,
      descriptor: newDescriptor(kernels, "FadeFields", {
        marginDb,
        outageSamples: counting.samplesOf(outage),
        outagePasses: counting.peaksOf(outage),
        fades: counting.samplesOf(fades),
        fadeSamples: counting.samplesOf(fadeSamples),
        longestFades: counting.peaksOf(fades),
      }),
    }));
    return () => {
      for (const { marginDb, descriptor } of described) {
        if (marginDb < counting.peakAttenuationDb) kernels.tallyFades(descriptor);
      }
    };
  },

  read({ margins, lengthFloors, completeRow, truncatedRow }, context) {
    const { totals, time } = context;
    const durations = margins.map((margin) => ({
      marginDb: margin.marginDb,
      complete: readFades(margin, completeRow, lengthFloors, context),
      truncated: readFades(margin, truncatedRow, lengthFloors, context),
    }));
    const bandSummary = (band: Band): Pick<FadeSummary, "outage"> => ({
      outage: margins.map((margin) => {
        const { value, low, high } = outageIn(band, margin, totals);
        return {
          marginDb: margin.marginDb,
          percent: rounded(value),
          lowPercent: rounded(low),
          highPercent: rounded(high),
        };
      }),
    });
    return {
      summary: (): FadeSummary => ({
        ...bandSummary(time.whole),
        fadeDuration: durations.map(({ marginDb, complete, truncated }) => ({
          marginDb,
          fadesPerHour: at(complete, 0).perHour,
          meanS: at(complete, 0).meanS,
          cutShortPerHour: at(truncated, 0).perHour,
          cutShortMeanS: at(truncated, 0).meanS,
        })),
      }),
      bandSummary,
      curves: () => ({
        fadeDuration: durations.flatMap(({ marginDb, complete, truncated }) => [
          ...durationRows(marginDb, false, complete),
          ...durationRows(marginDb, true, truncated),
        ]),
      }),
      figures: () =>
        margins.map((margin) => ({
          statistic: "outage_percent",
          percent: null,
          marginDb: margin.marginDb,
          estimate: outageIn(time.whole, margin, totals),
          source: { kind: "share", part: margin.outage, whole: time.whole.attenuation.tally },
        })),
    };
  },
});
