// Adds up passes' periodograms, inside WASM memory.

import type { Channel, Observer, Pass } from "./channel.js";
import type { Kernels } from "./kernels.js";
import { spectraOf, type TallyPlan } from "./tally-plan.js";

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
  /** In dB² per cycle a sample. Laid out by `spectraOf`. Empty if all are 0. */
  readonly powers: Float64Array;
}

export class SpectrumSummer implements Observer {
  private readonly kernels: Kernels;
  private readonly address: number;
  private readonly sums: number;
  private rainSegments = 0;
  private scintillationSegments = 0;

  constructor(
    { kernels }: Channel,
    private readonly plan: TallyPlan,
  ) {
    this.kernels = kernels;
    this.sums = spectraOf(plan, plan.links.length - 1).end;
    kernels.planSpectra(plan.segmentSamples);
    this.address = kernels.allocate(this.sums * SUM_BYTES);
  }

  observe({ index, samples, hasRain, weather: { weight } }: Pass, link: number, station: number): void {
    if (station > 0 || (index >= FIRST_PASSES && index % PASS_STEP !== 0)) return;
    const { kernels, plan, address } = this;
    const { rain, scintillation } = spectraOf(plan, link);
    if (hasRain) kernels.addRainSpectrum(link, weight, address + rain * SUM_BYTES);
    kernels.addScintillationSpectrum(weight, address + scintillation * SUM_BYTES);
    if (link > 0) return;
    this.rainSegments += weight * kernels.rainSegments();
    this.scintillationSegments += (weight * samples) / plan.frequencies;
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
