// Simulates a pass by calling the kernels in order. Nothing here is done for each sample.

import { at, clamp } from "../base/numerics/arrays.js";
import { interpolate } from "../base/numerics/interpolation.js";
import { drawWeather, type Weather } from "../physics/climate/weather.js";
import { cloudDbPerKgPerM2 } from "../physics/itu/p840.js";
import type { Identity, Track } from "../physics/orbit/track.js";
import { instantiateKernels, type Kernels } from "./kernels.js";
import { loadModel } from "./load-model.js";
import { loadRain } from "./load-rain.js";
import { type ChannelModel, sampleCount, windMPerS } from "./model.js";
import type { RainEngine } from "./rain-engine.js";
import { selectStation } from "./stations.js";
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

export interface Observer {
  /** Reads the kernels' columns while they hold one link at one station of one pass. */
  observe(pass: Pass, link: number, station: number): void;
  /** With several stations, the rain and the attenuation then become those of the best at each sample. */
  observeBest?(pass: Pass, link: number): void;
}

export class Channel {
  readonly kernels: Kernels;
  /** Selects a pass, and draws its geometry alone. */
  readonly track: (index: number) => Track;
  readonly rain: RainEngine;
  private readonly cloudDbPerKgPerM2: readonly number[];
  private readonly weatherStream: number;
  private hasFoundBudget = false;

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
    this.rain = loadRain(this.kernels, model);
  }

  /** Selects a pass, and draws its weather alone. */
  weather(index: number): Weather {
    return drawWeather(this.model.weather, openStream(this.kernels, this.model.key, index, this.weatherStream));
  }

  simulate(index: number, observers: readonly Observer[]): Pass {
    const { kernels } = this;
    const { links, stations } = this.model;
    const pass = this.simulatePath(index);
    for (let station = 0; station < stations.length; station++) {
      this.openStation(station);
      for (let link = 0; link < links.length; link++) {
        this.simulateLink(pass, link);
        if (stations.length > 1) kernels.keepBest(link);
        for (const observer of observers) observer.observe(pass, link, station);
      }
    }
    if (stations.length > 1) this.showBest(pass, observers);
    return pass;
  }

  /** Leaves one link at the main station in the kernels' columns, and only the rain of the others. */
  simulateMain(index: number, link: number): Pass {
    const pass = this.simulatePath(index);
    this.openStation(0);
    this.simulateLink(pass, link);
    return pass;
  }

  /** Es/N0 and the modes of the link in hand, if it has a budget. Whoever needs them first has them found. */
  findBudget(pass: Pass, link: number): void {
    const { budget } = at(this.model.links, link);
    if (!budget || this.hasFoundBudget) return;
    this.hasFoundBudget = true;
    const { kernels } = this;
    const { losslessDb, receiverTemperatureK, modes, delaySamples } = budget;
    const at1KmDb = losslessDb - kernels.freeSpaceDbAt(link, 1);
    if (receiverTemperatureK === undefined) kernels.findUplinkEsn0(at1KmDb);
    else kernels.findDownlinkEsn0(at1KmDb, link, this.zenithLayersDb(pass, link), receiverTemperatureK);
    if (modes.length > 0) kernels.adapt(link, delaySamples);
  }

  writeSkyTemperatures(pass: Pass, link: number): void {
    this.kernels.writeSkyTemperatures(link, this.zenithLayersDb(pass, link));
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

  private zenithLayersDb(pass: Pass, link: number): number {
    return this.zenithGasDb(pass, link) + this.zenithCloudDb(pass, link);
  }

  private addWaypoints(track: Track, samples: number): void {
    const { sampleRateHz } = this.model;
    const waypointSamples = 4 * clamp(Math.floor((track.waypointSpacingS * sampleRateHz) / 4), 1, samples);
    for (let sample = 0; sample < samples + waypointSamples; sample += waypointSamples) {
      const { eastKm, northKm, upKm, eastKmPerS, northKmPerS, upKmPerS } = track.stateAt(sample / sampleRateHz);
      this.kernels.addWaypoint(sample, 1 / sampleRateHz, eastKm, northKm, upKm, eastKmPerS, northKmPerS, upKmPerS);
    }
  }

  /** What all stations and links share, and their rain, which is integrated for all links at the same points. */
  private simulatePath(index: number): Pass {
    const { kernels, model } = this;
    const track = this.track(index);
    const samples = sampleCount(track.durationS, model.sampleRateHz);
    kernels.reserveColumns(samples, model.links.length);
    this.addWaypoints(track, samples);
    const maxElevationDeg = kernels.tracePath();

    const weather = this.weather(index);
    const wind = windMPerS(weather);
    const toKmPerSample = 1e-3 / model.sampleRateHz;
    kernels.setWind(wind.east * toKmPerSample, wind.north * toKmPerSample);

    const hasRain = weather.wet && model.rainDepthKm > 0;
    if (hasRain) this.rain.sweep(index, this.withRainRate);
    else this.clearRain();
    kernels.findFilterCorners(model.turbulence.heightKm, model.sampleRateHz);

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

  private clearRain(): void {
    const { kernels, model } = this;
    for (let station = 0; station < model.stations.length; station++) {
      selectStation(kernels, model.stations, station);
      kernels.clearRain(this.withRainRate);
    }
  }

  private openStation(station: number): void {
    selectStation(this.kernels, this.model.stations, station);
    this.kernels.drawNoise();
  }

  private showBest(pass: Pass, observers: readonly Observer[]): void {
    for (let link = 0; link < this.model.links.length; link++) {
      this.kernels.recallBest(link);
      this.hasFoundBudget = false;
      for (const observer of observers) observer.observeBest?.(pass, link);
    }
  }

  private simulateLink(pass: Pass, link: number): void {
    const { kernels, model } = this;
    this.hasFoundBudget = false;
    kernels.findSigmas(link, pass.weather.intensity);
    if (pass.hasRain && model.turbulence.growInRain) kernels.growSigmasInRain(link);
    kernels.filterNoise(link, 1 / model.sampleRateHz);
    kernels.sumLosses(link, this.zenithGasDb(pass, link), this.zenithCloudDb(pass, link));
  }
}
