// Simulates a pass by calling the kernels in order. Nothing here is done for each sample.

import { drawWeather, type Weather } from "../climate/weather.js";
import { cloudDbPerKgPerM2 } from "../itu/p840.js";
import { at, clamp } from "../numerics/arrays.js";
import { interpolate } from "../numerics/interpolation.js";
import type { Identity, Track } from "../orbit/track.js";
import { instantiateKernels, type Kernels } from "./kernels.js";
import { loadModel } from "./load-model.js";
import { type ChannelModel, sampleCount, windMPerS } from "./model.js";
import { loadRain, type RainEngine } from "./rain-engine.js";
import { openStream, trackSource } from "./streams.js";

export interface Pass {
  readonly index: number;
  readonly identity: Identity | undefined;
  readonly samples: number;
  readonly durationS: number;
  readonly maxElevationDeg: number;
  readonly weather: Weather;
  readonly hasRain: boolean;
  readonly cloudKgPerM2: number;
  readonly vapourKgPerM2: number;
}

/** Reads the kernels' columns while they hold one link of one pass. */
export interface Observer {
  observe(pass: Pass, link: number): void;
}

export class Channel {
  readonly kernels: Kernels;
  /** Selects a pass, and draws its geometry alone. */
  readonly track: (index: number) => Track;
  readonly rain: RainEngine;
  private readonly cloudDbPerKgPerM2: readonly number[];
  private readonly weatherStream: number;

  /** Nothing depends on the rain rate at the station, so it is found only `withRainRate`. */
  constructor(
    module: WebAssembly.Module,
    readonly model: ChannelModel,
    private readonly withRainRate: boolean,
  ) {
    this.kernels = instantiateKernels(module);
    this.cloudDbPerKgPerM2 = model.links.map(({ frequencyGhz }) => cloudDbPerKgPerM2(frequencyGhz));
    this.track = trackSource(this.kernels, model);
    this.weatherStream = this.kernels.WEATHER_STREAM.value;
    loadModel(this.kernels, model);
    this.rain = loadRain(this.kernels, model.rain);
  }

  /** Selects a pass, and draws its weather alone. */
  weather(index: number): Weather {
    return drawWeather(this.model.weather, openStream(this.kernels, this.model.key, index, this.weatherStream));
  }

  simulate(index: number, observers: readonly Observer[]): Pass {
    const pass = this.simulatePath(index);
    for (let link = 0; link < this.model.links.length; link++) {
      this.simulateLink(pass, link);
      for (const observer of observers) observer.observe(pass, link);
    }
    return pass;
  }

  /** Gas, cloud, free space and path gain of the link in hand, which no statistic needs as columns. */
  writeLosses(pass: Pass, link: number): void {
    this.kernels.writeLosses(link, this.zenithGasDb(pass, link), this.zenithCloudDb(pass, link));
  }

  private zenithGasDb({ weather }: Pass, link: number): number {
    const { lnPercents, zenithGasDb } = this.model.atmosphere;
    return interpolate(lnPercents, at(zenithGasDb, link), weather.moistureLnPercent);
  }

  private zenithCloudDb({ cloudKgPerM2 }: Pass, link: number): number {
    return cloudKgPerM2 * at(this.cloudDbPerKgPerM2, link);
  }

  private addKnots(track: Track, samples: number): void {
    const { sampleRateHz } = this.model;
    const knotSamples = 4 * clamp(Math.floor((track.knotSpacingS * sampleRateHz) / 4), 1, samples);
    for (let sample = 0; sample < samples + knotSamples; sample += knotSamples) {
      const { eastKm, northKm, upKm, eastKmPerS, northKmPerS, upKmPerS } = track.stateAt(sample / sampleRateHz);
      this.kernels.addKnot(sample, 1 / sampleRateHz, eastKm, northKm, upKm, eastKmPerS, northKmPerS, upKmPerS);
    }
  }

  /** What all links share. That includes the rain, which is integrated for them all at the same points. */
  private simulatePath(index: number): Pass {
    const { kernels, model } = this;
    const track = this.track(index);
    const samples = sampleCount(track.durationS, model.sampleRateHz);
    kernels.reserveColumns(samples, model.links.length);
    this.addKnots(track, samples);
    const maxElevationDeg = kernels.tracePath();

    const weather = this.weather(index);
    const wind = windMPerS(weather);
    const toKmPerSample = 1e-3 / model.sampleRateHz;
    kernels.setWind(wind.east * toKmPerSample, wind.north * toKmPerSample);

    const hasRain = weather.wet && model.rainDepthKm > 0;
    if (hasRain) this.rain.sweep(index, this.withRainRate);
    else kernels.clearRain(this.withRainRate);
    kernels.findFilterCorners(model.turbulence.heightKm, model.sampleRateHz);
    kernels.drawNoise();

    const { lnPercents, cloudKgPerM2, vapourKgPerM2 } = model.atmosphere;
    return {
      index,
      identity: track.identity,
      samples,
      durationS: samples / model.sampleRateHz,
      maxElevationDeg,
      weather,
      hasRain,
      cloudKgPerM2: interpolate(lnPercents, cloudKgPerM2, weather.moistureLnPercent),
      vapourKgPerM2: interpolate(lnPercents, vapourKgPerM2, weather.moistureLnPercent),
    };
  }

  private simulateLink(pass: Pass, link: number): void {
    const { kernels, model } = this;
    kernels.findSigmas(link, pass.weather.intensity);
    if (pass.hasRain && model.turbulence.growInRain) kernels.growSigmasInRain(link);
    kernels.filterNoise(link, 1 / model.sampleRateHz);
    kernels.sumLosses(link, this.zenithGasDb(pass, link), this.zenithCloudDb(pass, link));
  }
}
