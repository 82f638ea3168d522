import { RAD_PER_DEG } from "../base/numerics/angles.js";
import type { Atmosphere } from "../physics/climate/atmosphere.js";
import type { Climate, Offset } from "../physics/climate/climate.js";
import type { Weather, WeatherOdds } from "../physics/climate/weather.js";
import type { Antenna } from "../physics/itu/p618.js";
import type { Mode } from "../physics/modes/modes.js";
import type { Orbit } from "../physics/orbit/orbit.js";
import type { RainField } from "../physics/rain/field.js";

export interface BudgetModel {
  /** Es/N0 with no path loss and no sky. */
  readonly losslessDb: number;
  /** Only a downlink has one, as only it hears the sky. */
  readonly receiverTemperatureK?: number;
  readonly symbolRateMbaud: number;
  /** Both threshold and efficiency rise. Without ACM, a required Es/N0 is the one mode, and has no bits. */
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
  /** Cn², in m^(-2/3). Without it, σ is P.618's. */
  readonly structureConstant?: number;
}

/** All that a pass depends on, apart from its number. Plain data, so that it can go to a worker. */
export interface ChannelModel {
  /** 64 bits made from the seed. */
  readonly key: readonly [number, number];
  readonly sampleRateHz: number;
  readonly orbit: Orbit;
  readonly weather: WeatherOdds;
  readonly atmosphere: Atmosphere;
  readonly rain: RainField;
  /** From the station up to the rain height; 0 or less if the station is above it. */
  readonly rainDepthKm: number;
  readonly turbulence: Turbulence;
  readonly antenna: Antenna;
  readonly links: readonly LinkModel[];
  /** The main one first. */
  readonly stations: readonly Offset[];
}

/** The rows that a pass has for each of its samples. */
export function seriesCount({ links, stations }: Pick<ChannelModel, "links" | "stations">): number {
  return links.length * stations.length;
}

/** From the station up to the rain height. It is 0 or less for a station above the rain. */
export function rainDepthKmOf({ rainHeightKm, altitudeM }: Climate): number {
  return rainHeightKm - altitudeM / 1000;
}

export function windMPerS({ windKmPerHour, windTowardDeg }: Weather): { east: number; north: number } {
  const [speed, bearingRad] = [windKmPerHour / 3.6, windTowardDeg * RAD_PER_DEG];
  return { east: speed * Math.sin(bearingRad), north: speed * Math.cos(bearingRad) };
}

/** Samples begin at the rise. Rounding their number, not rounding it up, keeps the mean link time right. */
export function sampleCount(durationS: number, sampleRateHz: number): number {
  return Math.max(Math.round(durationS * sampleRateHz), 1);
}
