// One pass's weather, geometry and rain in float64. It takes the orbit and the rain field from the plan.

import type { Plan } from "../../src/engine/plan/plan.js";
import { rainCoefficients } from "../../src/physics/itu/p838.js";
import { drawTrack } from "../../src/physics/orbit/orbit.js";
import type { Track } from "../../src/physics/orbit/track.js";
import { cellField, type RainField } from "../../src/physics/rain/field.js";
import { type GroundTrack, gridRain, type PassRain } from "./grid.js";
import { cellsAround, meanRainPower, rainRateAt } from "./rain.js";
import { STREAMS, streamKey, uniforms } from "./random.js";

export const DEG = Math.PI / 180;

export const slantKm = (depthKm: number, sine: number): number =>
  (2 * depthKm) / (Math.sqrt(sine * sine + (2 * depthKm) / 8500) + sine);

export function referenceWeather({ model, scenario }: Plan, pass: number) {
  const uniform = uniforms(streamKey(model.key, pass, STREAMS.weather));
  const { wetProbability, wetShare } = model.weather;
  const wet = uniform() < wetShare;
  const level = wet ? wetProbability * uniform() : wetProbability + (1 - wetProbability) * uniform();
  const normal = Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const drawnDeg = 360 * uniform();
  const gamma = Array.from({ length: 10 }, uniform).reduce((total, u) => total - Math.log(u) / 10, 0);
  const kmPerS = (scenario.wind.medianKmPerHour * Math.exp(scenario.wind.sigmaLn * normal)) / 3600;
  const toward = (scenario.wind.towardDeg ?? drawnDeg) * DEG;
  return {
    wet,
    percent: Math.min(Math.max(100 * level, 5), 99),
    windKmPerS: [kmPerS * Math.sin(toward), kmPerS * Math.cos(toward)] as const,
    intensity: scenario.turbulence.varyIntensity ? gamma : 1,
  };
}

export function lookAt(track: Track, timeS: number) {
  const { eastKm, northKm, upKm } = track.stateAt(timeS);
  const rangeKm = Math.sqrt(eastKm * eastKm + northKm * northKm + upKm * upKm);
  return { timeS, rangeKm, east: eastKm / rangeKm, north: northKm / rangeKm, up: upKm / rangeKm };
}

function rainOfPass(field: RainField, seed: bigint, tracks: readonly GroundTrack[]): PassRain {
  if (field.kind === "grids") return gridRain(field.grids, seed, tracks);
  const cells = cellsAround(
    field,
    seed,
    tracks.flatMap(({ station, tip }) => [station, tip]),
  );
  return {
    rateAt: (point) => rainRateAt(cells, field.overlap, ...point),
    meanPower: (from, to, alpha) => meanRainPower(cells, field.overlap, from, to, alpha),
  };
}

export function referencePath(plan: Plan, pass: number) {
  const { model, scenario } = plan;
  const { sampleRateHz } = scenario.campaign;
  const { rainHeightKm, altitudeM } = scenario.station.climate;
  const weather = referenceWeather(plan, pass);
  const track = drawTrack(model.orbit, uniforms(streamKey(model.key, pass, STREAMS.geometry)), pass);

  const samples = Array.from({ length: Math.max(Math.round(track.durationS * sampleRateHz), 1) }, (_, i) => {
    const look = lookAt(track, i / sampleRateHz);
    const lengthKm = slantKm(Math.max(rainHeightKm - altitudeM / 1000, 0), look.up);
    const station = [-weather.windKmPerS[0] * look.timeS, -weather.windKmPerS[1] * look.timeS] as const;
    const tip = [station[0] + lengthKm * look.east, station[1] + lengthKm * look.north] as const;
    return { look, lengthKm, station, tip, elevationDeg: Math.atan2(look.up, Math.hypot(look.east, look.north)) / DEG };
  });
  const rain = rainOfPass(weather.wet ? model.rain : cellField({}), streamKey(model.key, pass, STREAMS.rain), samples);

  return {
    weather,
    track,
    samples,
    rainRatesMmPerHour: (): number[] => samples.map(({ station }) => rain.rateAt(station)),
    rainDb: (frequencyGhz: number, tiltDeg: number): number[] =>
      samples.map(({ elevationDeg, lengthKm, station, tip }) => {
        const { k, alpha } = rainCoefficients(frequencyGhz, elevationDeg, tiltDeg);
        return k * lengthKm * rain.meanPower(station, tip, alpha);
      }),
  };
}

/** The error of a rain attenuation, as a share of what is allowed: 0.02 dB + 0.5 %. */
export const shareOfRainTolerance = (db: number, exactDb: number): number =>
  Math.abs(db - exactDb) / (0.02 + 0.005 * exactDb);
