// Counts a part's samples into histograms, inside WASM memory.

import { at } from "../numerics/arrays.js";
import type { Channel, Observer, Pass } from "./channel.js";
import type { Kernels } from "./kernels.js";

/** `pathLoss` is counted from `leastPathLossDb`, because bins widen with the value. */
const QUANTITIES = ["rain", "attenuation", "pathLoss", "rising", "falling"] as const;
export type Quantity = (typeof QUANTITIES)[number];

/** Samples of dry passes, samples of wet passes, and passes by their largest value. Weights are applied at the end. */
const COUNTS = ["dry", "wet", "peaks"] as const;
export type Count = (typeof COUNTS)[number];

/** The place of one histogram among all of a campaign's. */
export function histogramIndex(link: number, quantity: Quantity, count: Count): number {
  return (link * QUANTITIES.length + QUANTITIES.indexOf(quantity)) * COUNTS.length + COUNTS.indexOf(count);
}

export function histogramCount(links: number): number {
  return links * QUANTITIES.length * COUNTS.length;
}

export interface SlopeRule {
  readonly halfSamples: number;
  readonly intervalS: number;
  readonly thresholdDb: number;
}

/** What it takes to read the histograms. */
export interface Scales {
  /** One more than there are bins. */
  readonly binEdges: readonly number[];
  readonly leastPathLossDb: readonly number[];
}

export function histogramScales({ kernels, model }: Channel): Scales {
  return {
    binEdges: Array.from({ length: kernels.BIN_COUNT.value + 1 }, (_, bin) => kernels.binFloor(bin)),
    leastPathLossDb: model.links.map((_, link) => Math.fround(kernels.freeSpaceDbAt(link, model.orbit.nearestRangeKm))),
  };
}

export class Tallier implements Observer {
  private readonly kernels: Kernels;
  private readonly histogramBytes: number;
  private readonly address: number;

  constructor(
    channel: Channel,
    private readonly slopes: SlopeRule,
    private readonly scales: Scales,
  ) {
    this.kernels = channel.kernels;
    this.histogramBytes = this.kernels.BIN_COUNT.value * Uint32Array.BYTES_PER_ELEMENT;
    this.address = this.kernels.allocate(histogramCount(channel.model.links.length) * this.histogramBytes);
  }

  observe(pass: Pass, link: number): void {
    const { kernels, slopes } = this;
    this.tally(pass, link, "rain", kernels.rainDb(link), pass.samples);
    this.tally(pass, link, "attenuation", kernels.attenuationDb.value, pass.samples);
    this.tally(
      pass,
      link,
      "pathLoss",
      kernels.pathGainDb.value,
      pass.samples,
      -1,
      -at(this.scales.leastPathLossDb, link),
    );
    if (!pass.hasRain) return;
    const count = kernels.findFadeSlopes(link, slopes.halfSamples, slopes.intervalS, slopes.thresholdDb);
    this.tally(pass, link, "rising", kernels.risingDbPerS.value, count);
    this.tally(pass, link, "falling", kernels.fallingDbPerS.value, count);
  }

  /** Copies out all histograms, one after another. Counting then starts again from zero. */
  moveTo(histograms: Uint32Array): void {
    const live = new Uint32Array(this.kernels.memory.buffer, this.address, histograms.length);
    histograms.set(live);
    live.fill(0);
  }

  private tally(
    pass: Pass,
    link: number,
    quantity: Quantity,
    column: number,
    count: number,
    scale = 1,
    offset = 0,
  ): void {
    const samples =
      this.address + histogramIndex(link, quantity, pass.weather.wet ? "wet" : "dry") * this.histogramBytes;
    const peaks = this.address + histogramIndex(link, quantity, "peaks") * this.histogramBytes;
    this.kernels.tally(column, count, scale, offset, samples, peaks);
  }
}
