// Simulates the propagation of a pass, by calling the kernels in order. No loop here runs over samples.

import { at } from "../base/numerics/arrays.js";
import { interpolate } from "../base/numerics/interpolation.js";
import type { Weather } from "../physics/climate/weather.js";
import { drawWeather } from "../physics/climate/weather.js";
import { cloudDbPerKgPerM2 } from "../physics/itu/p840.js";
import type { Track } from "../physics/orbit/track.js";
import { roomForModel } from "./kernel-room.js";
import type { Kernels } from "./kernels.js";
import { instantiateKernels } from "./kernels.js";
import { loadModel } from "./load-model.js";
import { loadRain } from "./load-rain.js";
import type { ChannelModel } from "./model.js";
import { sampleCount, windMPerS } from "./model.js";
import type { Observer, Pass, SelectedStation, Series, TracedPath } from "./pass.js";
import type { RainEngine } from "./rain-engine.js";
import { selectStation } from "./stations.js";
import { openStream, trackSource } from "./streams.js";
import { WaypointWriter } from "./waypoints.js";
import { NO_XPD, planXpd, type XpdPlan } from "./xpd.js";

export class Channel {
  readonly kernels: Kernels;
  /** Draws only the geometry of a pass, and selects that pass's random streams. */
  readonly track: (index: number) => Track;
  readonly xpd: XpdPlan;
  private readonly rain: RainEngine;
  private readonly waypoints: WaypointWriter;
  private readonly cloudDbPerKgPerM2: readonly number[];
  private readonly weatherStream: number;

  /**
   * No other column depends on the rain rate at the station, so it is found only if `withRainRate` is true. Likewise,
   * XPD can be written only if `withXpd` is true.
   */
  constructor(
    module: WebAssembly.Module,
    readonly model: ChannelModel,
    private readonly withRainRate: boolean,
    withXpd = false,
  ) {
    this.kernels = instantiateKernels(module, roomForModel(model));
    this.cloudDbPerKgPerM2 = model.links.map(({ frequencyGhz }) => cloudDbPerKgPerM2(frequencyGhz));
    this.track = trackSource(this.kernels, model);
    this.weatherStream = this.kernels.WEATHER_STREAM.value;
    this.xpd = withXpd ? planXpd(model.links) : NO_XPD;
    loadModel(this.kernels, model, this.xpd.rainOnlyLinks);
    this.rain = loadRain(this.kernels, model);
    this.waypoints = new WaypointWriter(this.kernels, model.sampleRateHz);
  }

  /** Draws only the weather of a pass, and selects that pass's random streams. */
  weather(index: number): Weather {
    return drawWeather(this.model.weather, openStream(this.kernels, this.model.key, index, this.weatherStream));
  }

  /** Simulates a pass, and hands each series (one link at one station) to every observer in turn. */
  simulate(index: number, observers: readonly Observer[]): Pass {
    const { links, stations } = this.model;
    const pass = this.findRain(this.tracePath(index));
    for (let station = 0; station < stations.length; station++) {
      const selected = this.select(pass, station);
      for (let link = 0; link < links.length; link++) {
        const series = this.simulateLink(selected, link);
        for (const observer of observers) observer.observe(series);
      }
    }
    for (const observer of observers) observer.endPass?.(pass);
    return pass;
  }

  /** Simulates one link at the main station. For other links and stations, only the rain is found. */
  simulateMain(index: number, link: number): Series {
    return this.simulateLink(this.select(this.findRain(this.tracePath(index)), 0), link);
  }

  private tracePath(index: number): TracedPath {
    const { kernels, model } = this;
    const track = this.track(index);
    const samples = sampleCount(track.durationS, model.sampleRateHz);
    kernels.reserveColumns(samples, model.links.length + this.xpd.rainOnlyLinks.length);
    this.waypoints.write(track, samples);
    const maxElevationDeg = kernels.tracePath();

    const weather = this.weather(index);
    const wind = windMPerS(weather);
    const toKmPerSample = 1e-3 / model.sampleRateHz;
    kernels.setWind(wind.east * toKmPerSample, wind.north * toKmPerSample);
    return { index, identity: track.identity, samples, maxElevationDeg, weather } as TracedPath;
  }

  /** Rain is integrated for all links at once, because they share the points along the path. */
  private findRain(path: TracedPath): Pass {
    const { kernels, model } = this;
    const { index, identity, samples, maxElevationDeg, weather } = path;
    const rain = weather.wet && model.rainDepthKm > 0 ? this.rain.sweep(path, this.withRainRate) : undefined;
    if (!rain) this.clearRain();
    kernels.findFilterCorners(model.turbulence.heightKm, model.sampleRateHz);

    const { lnPercents, cloudKgPerM2, vapourKgPerM2 } = model.atmosphere;
    return {
      index,
      identity,
      samples,
      durationS: samples / model.sampleRateHz,
      maxElevationDeg,
      weather,
      rain,
      cloudKgPerM2: interpolate(lnPercents, cloudKgPerM2, weather.moistureLnPercent),
      vapourKgPerM2: interpolate(lnPercents, vapourKgPerM2, weather.moistureLnPercent),
    } as Pass;
  }

  private clearRain(): void {
    const { kernels, model } = this;
    for (let station = 0; station < model.stations.length; station++) {
      selectStation(kernels, model.stations, station);
      kernels.clearRain(this.withRainRate);
    }
  }

  private select(pass: Pass, station: number): SelectedStation {
    selectStation(this.kernels, this.model.stations, station);
    this.kernels.drawNoise();
    return { pass, station } as SelectedStation;
  }

  private simulateLink({ pass, station }: SelectedStation, link: number): Series {
    const { kernels, model } = this;
    const { atmosphere } = model;
    const { weather } = pass;
    const zenithGasDb = interpolate(atmosphere.lnPercents, at(atmosphere.zenithGasDb, link), weather.moistureLnPercent);
    const zenithCloudDb = pass.cloudKgPerM2 * at(this.cloudDbPerKgPerM2, link);
    kernels.findSigmas(link, weather.intensity);
    if (pass.rain && model.turbulence.growInRain) kernels.growSigmasInRain(link);
    kernels.filterNoise(link, 1 / model.sampleRateHz);
    kernels.sumLosses(link, zenithGasDb, zenithCloudDb);
    return { pass, station, link, zenithGasDb, zenithCloudDb } as Series;
  }
}
