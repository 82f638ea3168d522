// What a campaign counts, and where each histogram lies in one long array of counts.

import { clamp } from "../base/numerics/arrays.js";
import type { Channel } from "./channel.js";
import type { BudgetModel } from "./model.js";

/** The borders of the elevation bands above the mask. Bands are narrow where the path's length changes fast. */
const BAND_BORDERS_DEG: readonly number[] = [10, 15, 20, 30, 45, 60];

const MIN_SEGMENT_SAMPLES = 16;
const MAX_SEGMENT_SAMPLES = 2 ** 16;

/** Where two sets of histograms start, for dry passes and for wet. Weights are applied only at the end. */
export interface Histograms {
  readonly dry: number;
  readonly wet: number;
  /** Of one histogram. A set is one or more rows of them, back to back. */
  readonly bins: number;
  readonly rows: number;
}

export interface Tally extends Histograms {
  /** Passes, by their largest value. Where the rows are elevation bands, one more row is for the whole pass. */
  readonly peaks: number;
}

export interface MarginTallies {
  readonly marginDb: number;
  /** Samples above the margin, in the first bin of each band's row. */
  readonly outage: Tally;
  /** Fades by their length: a row for whole ones, and a row for those cut short. */
  readonly fades: Tally;
  /** The samples in those fades. */
  readonly fadeSamples: Histograms;
}

export interface BudgetTallies {
  /** How far Es/N0 is below `mostEsn0Db`, which is its value in a vacuum at the least range. */
  readonly shortfall: Tally;
  readonly mostEsn0Db: number;
  /** In the first bin of each row: the samples that carried no data, and then those that did in each mode. */
  readonly modes: Histograms;
  readonly passes: Histograms;
}

/** Of the station with the least rain at each sample. */
export interface BestTallies {
  readonly rain: Tally;
  readonly attenuation: Tally;
  readonly budget?: BudgetTallies;
}

export interface LinkTallies {
  /** These three have a row for each band. */
  readonly rain: Tally;
  readonly attenuation: Tally;
  readonly pathLoss: Tally;
  /** Path loss is counted from here, because bins widen with the value. */
  readonly leastPathLossDb: number;
  readonly rising: Tally;
  readonly falling: Tally;
  readonly margins: readonly MarginTallies[];
  readonly budget?: BudgetTallies;
  readonly best?: BestTallies;
}

export interface TallyPlan {
  readonly slopes: { readonly halfSamples: number; readonly intervalS: number; readonly thresholdDb: number };
  /** From the mask to 90°: one more than there are bands. */
  readonly bandEdgesDeg: readonly number[];
  /** Of levels and slopes: one more than there are bins. */
  readonly binEdges: readonly number[];
  /** The least length in each bin of fades, in samples. */
  readonly lengthFloors: readonly number[];
  /** Counts travel in chunks of this many, and every histogram is a whole number of them. */
  readonly chunkCounts: number;
  /** What a chunk takes when it travels. */
  readonly packedChunkWords: number;
  readonly counts: number;
  /** Which row of a set is which, as the kernels number them. */
  readonly rows: Readonly<Record<"wholePass" | "wholeFades" | "cutFades" | "noData" | "firstMode", number>>;
  /** The length of the spectra's segments. */
  readonly segmentSamples: number;
  readonly frequencies: number;
  readonly links: readonly LinkTallies[];
}

interface Wanted {
  readonly marginsDb: readonly number[];
  readonly slopeIntervalS: number;
  readonly fadeThresholdDb: number;
}

export function planTallies({ kernels, model }: Channel, statistics: Wanted, maskDeg: number): TallyPlan {
  const bandEdgesDeg = [maskDeg, ...BAND_BORDERS_DEG.filter((borderDeg) => borderDeg > maskDeg), 90];
  const bands = bandEdgesDeg.length - 1;
  const [levelBins, lengthBins] = [kernels.BIN_COUNT.value, kernels.LENGTH_BIN_COUNT.value];
  const [chunkCounts, fadeRows] = [kernels.CHUNK_COUNTS.value, kernels.FADE_ROWS.value];
  const rowNumbers = {
    wholePass: kernels.wholePassRow(bands),
    wholeFades: kernels.WHOLE_FADES_ROW.value,
    cutFades: kernels.CUT_FADES_ROW.value,
    noData: kernels.NO_DATA_ROW.value,
    firstMode: kernels.FIRST_MODE_ROW.value,
  };

  let counts = 0;
  const take = (size: number): number => {
    counts += size;
    return counts - size;
  };
  const histograms = (bins: number, rows: number): Histograms => ({
    dry: take(bins * rows),
    wet: take(bins * rows),
    bins,
    rows,
  });
  const tally = (bins: number, rows: number, peakRows = rows): Tally => ({
    ...histograms(bins, rows),
    peaks: take(bins * peakRows),
  });
  const byBand = (bins: number): Tally => tally(bins, bands, rowNumbers.wholePass + 1);
  const leastPathLossDb = (link: number): number =>
    Math.fround(kernels.freeSpaceDbAt(link, model.orbit.nearestRangeKm));
  const budgetTallies = (link: number, budget?: BudgetModel): BudgetTallies | undefined =>
    budget && {
      shortfall: tally(levelBins, 1),
      mostEsn0Db: Math.fround(budget.losslessDb - leastPathLossDb(link)),
      modes: histograms(chunkCounts, rowNumbers.firstMode + budget.modes.length),
      passes: histograms(chunkCounts, 1),
    };
  const links = model.links.map(({ budget }, link) => ({
    rain: byBand(levelBins),
    attenuation: byBand(levelBins),
    pathLoss: byBand(levelBins),
    leastPathLossDb: leastPathLossDb(link),
    rising: tally(levelBins, 1),
    falling: tally(levelBins, 1),
    margins: statistics.marginsDb.map((marginDb) => ({
      marginDb,
      outage: byBand(chunkCounts),
      fades: tally(lengthBins, fadeRows),
      fadeSamples: histograms(lengthBins, fadeRows),
    })),
    budget: budgetTallies(link, budget),
    best:
      model.stations.length > 1
        ? { rain: tally(levelBins, 1), attenuation: tally(levelBins, 1), budget: budgetTallies(link, budget) }
        : undefined,
  }));

  const halfSamples = Math.max(Math.round((statistics.slopeIntervalS / 2) * model.sampleRateHz), 1);
  // At most half the mean pass, so that nearly every pass has a segment, and most have several.
  const fitting = 2 ** Math.floor(Math.log2((model.orbit.meanPassS * model.sampleRateHz) / 2));
  const segmentSamples = clamp(fitting, MIN_SEGMENT_SAMPLES, MAX_SEGMENT_SAMPLES);
  return {
    slopes: { halfSamples, intervalS: (2 * halfSamples) / model.sampleRateHz, thresholdDb: statistics.fadeThresholdDb },
    bandEdgesDeg,
    binEdges: Array.from({ length: levelBins + 1 }, (_, bin) => kernels.binFloor(bin)),
    lengthFloors: Array.from({ length: lengthBins }, (_, bin) => kernels.lengthBinFloor(bin)),
    chunkCounts,
    packedChunkWords: kernels.PACKED_CHUNK_WORDS.value,
    counts,
    rows: rowNumbers,
    segmentSamples,
    frequencies: kernels.frequencyCount(segmentSamples),
    links,
  };
}

/** Where a link's two spectra begin among the sums, and where they end. */
export function spectraOf({ frequencies }: TallyPlan, link: number): Record<"rain" | "scintillation" | "end", number> {
  const rain = 2 * link * frequencies;
  return { rain, scintillation: rain + frequencies, end: rain + 2 * frequencies };
}
