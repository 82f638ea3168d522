// The power spectra of rain attenuation and of scintillation, by Welch's method.

import { column } from "../base/columns/column.js";
import { CONDITIONAL, figureColumn } from "../base/columns/curves.js";
import { LINK } from "../base/columns/samples.js";
import { at, clamp } from "../base/numerics/arrays.js";
import type { Outline } from "../engine/plan/facts.js";
import { rounded } from "./estimators/estimate.js";
import { defineMeasure } from "./measure.js";

const COLUMNS = [
  LINK,
  column("frequency_hz", "float64", "Hz", "Frequency of the fluctuation"),
  figureColumn("rain_db2_hz", "dB2/Hz", "One-sided power spectral density of the loss to rain"),
  column(
    "scintillation_db2_hz",
    "float64",
    "dB2/Hz",
    "One-sided power spectral density of scintillation, aliasing included",
  ),
  CONDITIONAL,
] as const;

/** Transforms are costly, so spectra come from this many passes at a campaign's start, and from a share of the rest. */
const FIRST_PASSES = 4096;
/** One later pass in this many is used. It is prime, so that it is unlikely to fall in step with a cycle of passes. */
const PASS_STEP = 31;

const MIN_SEGMENT_SAMPLES = 16;
const MAX_SEGMENT_SAMPLES = 2 ** 16;

/**
 * @internal The length of a Welch segment. It is at most half the mean pass, unless that is below the minimum, so
 * nearly every pass has one segment and most have several.
 */
export function segmentSamplesOf({ scenario, facts }: Outline): number {
  const fitting = 2 ** Math.floor(Math.log2((facts.orbit.meanPassS * scenario.campaign.sampleRateHz) / 2));
  return clamp(fitting, MIN_SEGMENT_SAMPLES, MAX_SEGMENT_SAMPLES);
}

export const spectra = defineMeasure({
  id: "spectra",
  summaryKeys: {},
  tables: { spectrum: { file: "spectrum", columns: COLUMNS } },

  layout(allocate, { run, kernels }) {
    const segmentSamples = segmentSamplesOf(run);
    const frequencies = kernels.frequencyCount(segmentSamples);
    return {
      segmentSamples,
      // Weighted sums of the segments' periodograms, in dB² per (cycle/sample), and weighted numbers of segments.
      rain: allocate.sums("rain", frequencies),
      scintillation: allocate.sums("scintillation", frequencies),
      rainSegments: allocate.sums("rainSegments", 1),
      scintillationSegments: allocate.sums("scintillationSegments", 1),
    };
  },

  observer({ segmentSamples, rain, scintillation, rainSegments, scintillationSegments }, { kernels, memory, link }) {
    kernels.planSpectra(segmentSamples);
    return ({ pass }) => {
      if (pass.index >= FIRST_PASSES && pass.index % PASS_STEP !== 0) return;
      const { weight } = pass.weather;
      if (pass.rain) kernels.addRainSpectrum(link, weight, memory.openSums(rain.start));
      kernels.addScintillationSpectrum(weight, memory.openSums(scintillation.start));
      memory.addToSum(rainSegments.start, weight * kernels.rainSegments());
      memory.addToSum(scintillationSegments.start, (weight * pass.samples) / scintillation.length);
    };
  },

  read(layout, { run, totals }) {
    const { sampleRateHz } = run.scenario.campaign;
    const [rain, scintillation] = [totals.sumsOf(layout.rain), totals.sumsOf(layout.scintillation)];
    const rainSegments = at(totals.sumsOf(layout.rainSegments), 0);
    const scintillationSegments = at(totals.sumsOf(layout.scintillationSegments), 0);
    return {
      summary: () => ({}),
      curves: () => ({
        spectrum: Array.from(scintillation, (power, i) => ({
          frequency_hz: ((i + 1) * sampleRateHz) / layout.segmentSamples,
          rain_db2_hz: rainSegments > 0 ? rounded(at(rain, i) / rainSegments / sampleRateHz) : null,
          scintillation_db2_hz: rounded(power / scintillationSegments / sampleRateHz),
        })),
      }),
    };
  },
});
