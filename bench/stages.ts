// The stages of a pass: the kernels that do each, and the same work in the plain float64 reference.

import { at } from "../src/base/numerics/arrays.js";
import type { Kernels } from "../src/engine/kernels.js";
import type { Plan } from "../src/engine/plan/plan.js";
import { segmentSamplesOf } from "../src/measures/spectra.js";
import { deepening } from "../test/reference/deepening.js";
import {
  referenceAir,
  referenceCornersHz,
  referenceLosses,
  referencePass,
  referenceSigmasDb,
} from "../test/reference/model.js";
import { lookAt, referencePath } from "../test/reference/path.js";
import { normals } from "../test/reference/random.js";
import { filterNoise } from "../test/reference/scintillation.js";
import {
  DEFAULT_SLOPES,
  fadesOf,
  gather,
  levelsOf,
  type PassSamples,
  periodogramAt,
  slopeAt,
} from "../test/reference/statistics.js";

/** Computes the inputs that each stage of the reference needs, for the first link of one pass. */
export function prepare(plan: Plan, pass: number) {
  const [path, rows] = [referencePath(plan, pass), referencePass(plan, pass)];
  const column = (name: string): number[] => rows.map((row) => row[name] ?? Number.NaN);
  const samples = {
    weight: 1,
    elevationDeg: column("elevation_deg"),
    rainDb: column("rain_db"),
    scintillationDb: column("scintillation_db"),
    attenuationDb: column("attenuation_db"),
    pathGainDb: column("path_gain_db"),
  } satisfies PassSamples;
  return {
    plan,
    path,
    samples,
    link: at(plan.scenario.links, 0),
    air: referenceAir(plan, path.weather.percent),
    noise: normals(BigInt(pass), rows.length + 4),
    cornersPerSample: column("corner_hz").map((hz) => hz / plan.model.sampleRateHz),
  };
}

export interface Stage {
  readonly name: string;
  readonly kernels: readonly (keyof Kernels)[];
  readonly reference: (pass: ReturnType<typeof prepare>) => unknown;
}

const hann = (share: number): number => Math.sin(Math.PI * share) ** 2;

export const STAGES: readonly Stage[] = [
  {
    name: "path's direction and length",
    kernels: ["tracePath"],
    reference: ({ path }) => path.samples.map(({ look }) => lookAt(path.track, look.timeS)),
  },
  {
    name: "rain",
    kernels: ["sweepRain"],
    reference: ({ path, link }) => path.rainDb(link.frequencyGhz, link.tiltDeg),
  },
  {
    name: "scintillation's corner",
    kernels: ["findFilterCorners"],
    reference: ({ plan, path, link }) => referenceCornersHz(plan, path, link.frequencyGhz),
  },
  {
    name: "scintillation's σ",
    kernels: ["findSigmas", "growSigmasInRain"],
    reference: ({ plan, path, air, link, samples }) =>
      referenceSigmasDb(plan, path, air, link.frequencyGhz, samples.rainDb),
  },
  { name: "white noise", kernels: ["drawNoise"], reference: ({ noise }) => normals(1n, noise.length) },
  {
    name: "scintillation's filter",
    kernels: ["filterNoise"],
    reference: ({ noise, cornersPerSample }) =>
      filterNoise(noise, cornersPerSample).map((unit) => unit * deepening(unit)),
  },
  {
    name: "gas, cloud and the total",
    kernels: ["sumLosses"],
    reference: ({ plan, path, air, link }) => referenceLosses(plan, path, air, link.frequencyGhz),
  },
  {
    name: "levels by elevation",
    kernels: ["findStretches", "tallyLevels"],
    reference: ({ samples }) =>
      [samples.rainDb, samples.attenuationDb, samples.pathGainDb].map((column) =>
        levelsOf(gather([samples], (_, i) => column[i])),
      ),
  },
  {
    name: "outage and fade durations",
    kernels: ["tallyFades"],
    reference: ({ plan, samples }) =>
      plan.scenario.statistics.marginsDb.map((marginDb) => fadesOf([samples], marginDb)),
  },
  {
    name: "fade slopes",
    kernels: ["tallySlopes"],
    reference: ({ samples }) => levelsOf(gather([samples], (pass, i) => slopeAt(pass, i, DEFAULT_SLOPES))),
  },
];

/**
 * Spectra are left out of the time of a whole pass, because a long campaign takes them from few of its passes. The
 * reference transforms only one segment.
 */
export const SPECTRA: Stage = {
  name: "spectra, on a pass that gives them",
  kernels: ["addRainSpectrum", "addScintillationSpectrum"],
  reference: ({ plan, samples }) =>
    [samples.rainDb, samples.scintillationDb].map((column) => {
      const segment = column.slice(0, segmentSamplesOf(plan));
      return Array.from({ length: segmentSamplesOf(plan) / 2 }, (_, k) => periodogramAt(segment, hann, k + 1));
    }),
};
