import type { CountMemory } from "../../engine/count-memory.js";
import { newDescriptor } from "../../engine/descriptor.js";
import type { Kernels } from "../../engine/kernels.js";
import type { Receiver } from "../../engine/receiver.js";
import type { Histograms, Tally } from "./layout.js";

/** What a measure counts with, for one link. There is one for dry passes and one for wet, each with its own histograms. */
export class Counting {
  /** No sample of the series being counted has more attenuation. It is infinite until a measure has found the peak. */
  peakAttenuationDb = Number.POSITIVE_INFINITY;

  constructor(
    readonly kernels: Kernels,
    readonly receiver: Receiver,
    readonly memory: CountMemory,
    readonly link: number,
    private readonly passes: "dry" | "wet",
  ) {}

  /** The address of the histogram of samples, for this kind of pass. */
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
