// Counts passes into histograms, inside WASM memory.

import { RAD_PER_DEG } from "../base/numerics/angles.js";
import { at } from "../base/numerics/arrays.js";
import type { Channel, Observer, Pass } from "./channel.js";
import type { Kernels } from "./kernels.js";
import type { BudgetTallies, Histograms, LinkTallies, Tally, TallyPlan } from "./tally-plan.js";

/** More than float32's error in a sine, so that a fixed path exactly on a border is in the band above it. */
const BORDER_SLACK = 3e-7;

const COUNT_BYTES = Uint32Array.BYTES_PER_ELEMENT;

export class Tallier implements Observer {
  private readonly kernels: Kernels;
  private readonly chunks: number;
  private readonly address: number;
  private readonly packedAddress: number;

  constructor(
    private readonly channel: Channel,
    private readonly plan: TallyPlan,
  ) {
    this.kernels = channel.kernels;
    this.chunks = plan.counts / plan.chunkCounts;
    this.address = this.kernels.allocate(plan.counts * COUNT_BYTES);
    this.packedAddress = this.kernels.allocate(this.chunks * plan.packedChunkWords * COUNT_BYTES);
    for (const borderDeg of plan.bandEdgesDeg.slice(1, -1)) {
      this.kernels.addBandBorder(Math.sin(borderDeg * RAD_PER_DEG) - BORDER_SLACK);
    }
  }

  observe(pass: Pass, link: number, station: number): void {
    if (station > 0) return;
    const { kernels } = this;
    const tallies = at(this.plan.links, link);
    if (link === 0) kernels.findStretches();
    const peakDb = this.tallyLevels(pass, link, tallies);
    for (const { marginDb, outage, fades, fadeSamples } of tallies.margins) {
      if (marginDb < peakDb && kernels.tallyOutage(marginDb, this.samplesOf(pass, outage), this.peaksOf(outage))) {
        kernels.tallyFades(this.samplesOf(pass, fades), this.samplesOf(pass, fadeSamples), this.peaksOf(fades));
      }
    }
    if (pass.hasRain) this.tallySlopes(pass, link, tallies);
    if (tallies.budget) this.tallyBudget(pass, link, tallies.budget);
  }

  observeBest(pass: Pass, link: number): void {
    const { kernels } = this;
    const { best } = at(this.plan.links, link);
    if (!best) return;
    this.tallySeries(pass, best.rain, kernels.rainDb(link), 0, 1);
    this.tallySeries(pass, best.attenuation, kernels.attenuationDb.value, 0, 1);
    if (best.budget) this.tallyBudget(pass, link, best.budget);
  }

  /**
   * The chunks that hold any count, for `eachChunk`. Counting starts again from zero.
   * This is a view of WASM memory, which holds only until the next pass.
   */
  takeCounts(): Uint32Array {
    const words = this.kernels.packCounts(this.address, this.chunks, this.packedAddress);
    return new Uint32Array(this.kernels.memory.buffer, this.packedAddress, words);
  }

  /** Returns the pass's largest attenuation. */
  private tallyLevels(pass: Pass, link: number, { rain, attenuation, pathLoss, leastPathLossDb }: LinkTallies): number {
    const peakDb = this.kernels.tallyLevels(
      link,
      leastPathLossDb,
      this.samplesOf(pass, rain),
      this.samplesOf(pass, attenuation),
      this.samplesOf(pass, pathLoss),
    );
    this.kernels.tallyPeaks(this.peaksOf(rain), this.peaksOf(attenuation), this.peaksOf(pathLoss));
    return peakDb;
  }

  private tallySlopes(pass: Pass, link: number, { rising, falling }: LinkTallies): void {
    const { halfSamples, intervalS, thresholdDb } = this.plan.slopes;
    this.kernels.tallySlopes(
      link,
      halfSamples,
      intervalS,
      thresholdDb,
      this.samplesOf(pass, rising),
      this.samplesOf(pass, falling),
      this.peaksOf(rising),
      this.peaksOf(falling),
    );
  }

  private tallyBudget(pass: Pass, link: number, { shortfall, mostEsn0Db, modes, passes }: BudgetTallies): void {
    this.channel.findBudget(pass, link);
    this.tallySeries(pass, shortfall, this.kernels.esn0Db.value, mostEsn0Db, -1);
    this.kernels.tallyModes(link, this.samplesOf(pass, modes), this.samplesOf(pass, passes));
  }

  private tallySeries(pass: Pass, tally: Tally, column: number, offset: number, sign: number): void {
    this.kernels.tallySeries(column, offset, sign, this.samplesOf(pass, tally), this.peaksOf(tally));
  }

  private samplesOf({ weather }: Pass, { dry, wet }: Histograms): number {
    return this.address + (weather.wet ? wet : dry) * COUNT_BYTES;
  }

  private peaksOf({ peaks }: Tally): number {
    return this.address + peaks * COUNT_BYTES;
  }
}
