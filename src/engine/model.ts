// The engine's model of the channel: the plain data from which any pass can be simulated.

import { RAD_PER_DEG } from "../base/numerics/angles.js";
import type { Atmosphere } from "../physics/climate/atmosphere.js";
import type { Climate, Offset } from "../physics/climate/climate.js";
import type { Weather, WeatherOdds } from "../physics/climate/weather.js";
import type { Antenna } from "../physics/itu/p618.js";
import type { Mode } from "../physics/modes/modes.js";
import type { Orbit } from "../physics/orbit/orbit.js";
import type { RainField } from "../physics/rain/field.js";

export interface BudgetModel {
  /** Es/N0 with no path loss and no sky noise. */
  readonly losslessDb: number;
  /** Present only for a downlink, because only a downlink's receiver picks up sky noise. */
  readonly receiverTemperatureK?: number;
  readonly symbolRateMbaud: number;
  /** In rising order of threshold and efficiency. Without ACM, a required Es/N0 is the only mode, with 0 bits. */
  readonly modes: readonly Mode[];
  readonly hasAcm: boolean;
  readonly marginDb: number;
  readonly delaySamples: number;
}

export interface LinkModel {
  readonly frequencyGhz: number;
  readonly tiltDeg: number;
  readonly budget?: BudgetModel;
}

export interface Turbulence {
  readonly heightKm: number;
  readonly growInRain: boolean;
  /** Runs that were stored without this key had symmetric scintillation, so absent means false. */
  readonly deepenFades?: boolean;
  /** Cn², in m^(-2/3). If it is absent, scintillation's σ comes from P.618. */
  readonly structureConstant?: number;
}

/** All that a pass depends on, apart from its number. Plain data, so that it can go to a worker. */
export interface ChannelModel {
  /** The 64-bit key of the random streams, derived from the seed. */
  readonly key: readonly [number, number];
  readonly sampleRateHz: number;
  readonly orbit: Orbit;
  readonly weather: WeatherOdds;
  readonly atmosphere: Atmosphere;
  readonly rain: RainField;
  /** The height from the station up to the rain height; 0 or less if the station is above the rain. */
  readonly rainDepthKm: number;
  readonly turbulence: Turbulence;
  readonly antenna: Antenna;
  readonly links: readonly LinkModel[];
  /** Each station's offset from the main station, which comes first. */
  readonly stations: readonly Offset[];
}

/** The number of series in a pass: one for each link at each station. */
export function seriesCount({ links, stations }: Pick<ChannelModel, "links" | "stations">): number {
  return links.length * stations.length;
}

/** The height from the station up to the rain height. It is 0 or less for a station above the rain. */
export function rainDepthKmOf({ rainHeightKm, altitudeM }: Climate): number {
  return rainHeightKm - altitudeM / 1000;
}

export function windMPerS({ windKmPerHour, windTowardDeg }: Weather): { east: number; north: number } {
  const [speed, bearingRad] = [windKmPerHour / 3.6, windTowardDeg * RAD_PER_DEG];
  return { east: speed * Math.sin(bearingRad), north: speed * Math.cos(bearingRad) };
}

/**
 * The number of samples in a pass, which start as the satellite rises. Rounding to the nearest, and not up, keeps the
 * mean link time unbiased.
 */
export function sampleCount(durationS: number, sampleRateHz: number): number {
  return Math.max(Math.round(durationS * sampleRateHz), 1);
}
