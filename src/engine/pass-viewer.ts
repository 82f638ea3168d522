// Simulates passes of one link again, for the report's charts. Only the points to be drawn leave WASM memory.

import { RAD_PER_DEG } from "../base/numerics/angles.js";
import { at } from "../base/numerics/arrays.js";
import type { Offset } from "../physics/climate/climate.js";
import type { Weather } from "../physics/climate/weather.js";
import { Channel } from "./channel.js";
import type { Maker } from "./column-sources.js";
import { makersOf } from "./column-sources.js";
import { type ChannelModel, windMPerS } from "./model.js";
import type { Pass, Series } from "./pass.js";
import { Receiver } from "./receiver.js";

export interface Instant {
  readonly timeS: number;
  readonly elevationDeg: number;
  readonly freeSpaceDb: number;
  readonly gasDb: number;
  readonly cloudDb: number;
  readonly rainDb: number;
  readonly scintillationDb: number;
  readonly scintillationSigmaDb: number;
  readonly cornerHz: number;
  /** The rain attenuation at every station. The other fields describe the main station. */
  readonly stationsRainDb: readonly number[];
  /**
   * The positions of the station, and of the point where the path leaves the top of the rain. Both are in the frame
   * that moves with the wind, whose origin is the station at time 0.
   */
  readonly station: Offset;
  readonly tip: Offset;
}

/** One sample of a link that has a budget. Without ACM, `modcod` and the throughput have no meaning. */
export interface BudgetInstant {
  readonly timeS: number;
  readonly esn0Db: number;
  readonly modcod: number;
  readonly throughputMbitPerS: number;
}

/** The makers of the columns that `instant` reads and that are computed only on request. */
const MAKERS = makersOf(["elevation_deg", "azimuth_deg", "free_space_db", "gas_db", "cloud_db", "corner_hz"]);
const BUDGET_MAKERS = makersOf(["esn0_db", "modcod", "throughput_mbit_s"]);

export class PassViewer {
  private readonly channel: Channel;

  /** A link's samples do not depend on the other links, so the viewer simulates only the given link. */
  constructor(module: WebAssembly.Module, model: ChannelModel, link: number) {
    const atmosphere = { ...model.atmosphere, zenithGasDb: [at(model.atmosphere.zenithGasDb, link)] };
    this.channel = new Channel(module, { ...model, atmosphere, links: [at(model.links, link)] }, false);
  }

  /** Whether a map may have places where the rain is not known. */
  get hasGaps(): boolean {
    return this.channel.model.rain.kind === "grids";
  }

  get stations(): readonly Offset[] {
    return this.channel.model.stations;
  }

  weather(index: number): Weather {
    return this.channel.weather(index);
  }

  /** The view is valid until this viewer is used again. */
  simulate(index: number): PassView {
    return new PassView(this.channel, this.channel.simulateMain(index, 0));
  }
}

/** Reads the pass that the kernels' columns hold. */
export class PassView {
  readonly pass: Pass;

  constructor(
    private readonly channel: Channel,
    private readonly series: Series,
  ) {
    this.pass = series.pass;
    this.make(MAKERS);
  }

  deepestRainSample(): number {
    return this.channel.kernels.peakSample(this.channel.kernels.rainDb(0));
  }

  instant(sample: number): Instant {
    const { kernels, model } = this.channel;
    const read = (column: number): number => this.read(column, sample);
    const timeS = sample / model.sampleRateHz;
    const elevationDeg = read(kernels.elevationDeg.value);
    const [elevationRad, azimuthRad] = [elevationDeg * RAD_PER_DEG, read(kernels.azimuthDeg.value) * RAD_PER_DEG];
    const slantKm = kernels.slantLengthKm(Math.max(model.rainDepthKm, 0), Math.sin(elevationRad));
    const groundKm = slantKm * Math.cos(elevationRad);
    const wind = windMPerS(this.pass.weather);
    const station = { eastKm: (-wind.east * timeS) / 1000, northKm: (-wind.north * timeS) / 1000 };
    return {
      timeS,
      elevationDeg,
      freeSpaceDb: read(kernels.freeSpaceDb.value),
      gasDb: read(kernels.gasDb.value),
      cloudDb: read(kernels.cloudDb.value),
      rainDb: read(kernels.rainDb(0)),
      scintillationDb: read(kernels.scintillationDb.value),
      scintillationSigmaDb: read(kernels.scintillationSigmaDb.value),
      cornerHz: read(kernels.cornerHz.value),
      stationsRainDb: model.stations.map((_, other) => read(kernels.stationRainDb(other, 0))),
      station,
      tip: {
        eastKm: station.eastKm + groundKm * Math.sin(azimuthRad),
        northKm: station.northKm + groundKm * Math.cos(azimuthRad),
      },
    };
  }

  budgetInstants(samples: readonly number[]): BudgetInstant[] {
    const { kernels, model } = this.channel;
    this.make(BUDGET_MAKERS);
    return samples.map((sample) => ({
      timeS: sample / model.sampleRateHz,
      esn0Db: this.read(kernels.esn0Db.value, sample),
      modcod: at(new Uint8Array(kernels.memory.buffer, kernels.modcod.value, this.pass.samples), sample),
      throughputMbitPerS: this.read(kernels.throughputMbitPerS.value, sample),
    }));
  }

  /**
   * The rain rate in mm/h over a square in the frame that moves with the wind, row by row from the north. It is NaN
   * where unknown. `pixels` must be a multiple of four.
   */
  rainMap(centre: Offset, sideKm: number, pixels: number): Float32Array {
    const [{ kernels }, { rain }] = [this.channel, this.pass];
    if (!rain) return new Float32Array(pixels * pixels);
    const address = rain.map(centre.eastKm - sideKm / 2, centre.northKm + sideKm / 2, sideKm, pixels);
    return new Float32Array(kernels.memory.buffer, address, pixels * pixels).slice();
  }

  private make(makers: readonly Maker[]): void {
    const receiver = new Receiver(this.channel);
    for (const make of makers) make(this.series, this.channel, receiver);
  }

  private read(column: number, sample: number): number {
    return at(new Float32Array(this.channel.kernels.memory.buffer, column, sample + 1), sample);
  }
}
