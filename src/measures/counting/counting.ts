import type { CountMemory } from "../../engine/count-memory.js";
import { newDescriptor } from "../../engine/descriptor.js";
import type { Kernels } from "../../engine/kernels.js";
import type { Receiver } from "../../engine/receiver.js";
import type { Histograms, Tally } from "./layout.js";

/** What a measure needs to count one link. Dry and wet passes each have an instance, with separate histograms. */
export class Counting {
  /** An upper bound on the attenuation of the current series. It is infinite until a measure has found the peak. */
  peakAttenuationDb = Number.POSITIVE_INFINITY;

  constructor(
    readonly kernels: Kernels,
    readonly receiver: Receiver,
    readonly memory: CountMemory,
    readonly link: number,
    private readonly passes: "dry" | "wet",
  ) {}

  /** The address of the dry or the wet histogram of samples, whichever this instance counts into. */
  samplesOf(histograms: Histograms): number {
    return this.memory.countAddress(histograms[this.passes]);
  }

  peaksOf({ peaks }: Tally): number {
    return this.memory.countAddress(peaks);
  }

  /** Returns a function that counts offset + scale × each sample of the column at an address. The tally has one row. */
  columnCounter(tally: Tally, offset = 0, scale = 1): (column: number) => void {
    const { kernels } = this;
    const fields = { offset, scale, samples: this.samplesOf(tally), peaks: this.peaksOf(tally) };
    const descriptor = newDescriptor(kernels, "SeriesFields", fields);
    return (column) => kernels.tallySeries(descriptor, column);
  }
}
