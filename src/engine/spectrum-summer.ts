// Adds up passes' periodograms, inside WASM memory.

import type { Channel, Observer, Pass } from "./channel.js";
import type { Kernels } from "./kernels.js";

/** A transform is costly, so a long campaign's spectra come from its first passes, and a share of the rest. */
const FIRST_PASSES = 4096;
/** A prime, so that it falls in step with no cycle of passes. */
const PASS_STEP = 31;

const SUM_BYTES = Float64Array.BYTES_PER_ELEMENT;

/** Each pass counts by its weight. */
export interface SpectrumSums {
  /** Of one link. */
  readonly rainSegments: number;
  readonly scintillationSegments: number;
  /** In dB² per cycle a sample. For each link, rain's at each frequency and then scintillation's. Empty if all are 0. */
  readonly powers: Float64Array;
}

export class SpectrumSummer implements Observer {
  private readonly kernels: Kernels;
  private readonly address: number;
  private readonly sums: number;
  private readonly frequencies: number;
  private rainSegments = 0;
  private scintillationSegments = 0;

  constructor({ kernels, model }: Channel, segmentSamples: number) {
    this.kernels = kernels;
    this.frequencies = kernels.planSpectra(segmentSamples);
    this.sums = 2 * model.links.length * this.frequencies;
    this.address = kernels.allocate(this.sums * SUM_BYTES);
  }

  observe({ index, samples, hasRain, weather: { weight } }: Pass, link: number, station: number): void {
    if (station > 0 || (index >= FIRST_PASSES && index % PASS_STEP !== 0)) return;
    const { kernels, frequencies } = this;
    const rainSums = this.address + 2 * link * frequencies * SUM_BYTES;
    if (hasRain) kernels.addRainSpectrum(link, weight, rainSums);
    kernels.addScintillationSpectrum(weight, rainSums + frequencies * SUM_BYTES);
    if (link > 0) return;
    this.rainSegments += weight * kernels.rainSegments();
    this.scintillationSegments += (weight * samples) / frequencies;
  }

  /** Adding then starts again from zero. */
  takeSums(): SpectrumSums {
    const { rainSegments, scintillationSegments } = this;
    const live = new Float64Array(this.kernels.memory.buffer, this.address, scintillationSegments > 0 ? this.sums : 0);
    const powers = live.slice();
    live.fill(0);
    this.rainSegments = 0;
    this.scintillationSegments = 0;
    return { rainSegments, scintillationSegments, powers };
  }
}
