// The scintillation process: its closed forms, and the kernels' filter designed by another route.

import { Matrix, solve } from "ml-matrix";
import { at, sum } from "../../src/base/numerics/arrays.js";

const GAMMA_5_6 = 1.128787029908126;
const GAMMA_4_3 = 0.892979511569249;

/** Matérn's autocorrelation for ν = 5/6, at x = 2π f_c τ, from K_ν(x) = ∫ exp(-x cosh t) cosh(νt) dt. */
export function matern(x: number): number {
  if (x === 0) return 1;
  let bessel = 0;
  for (let t = 0.025; t < 25; t += 0.05) bessel += Math.exp(-x * Math.cosh(t)) * Math.cosh((5 / 6) * t) * 0.05;
  return (2 ** (1 / 6) / GAMMA_5_6) * x ** (5 / 6) * bessel;
}

/** The two-sided spectrum of the samples at unit variance, with both frequencies in cycles per sample. */
export function aliasedSpectrum(frequency: number, corner: number): number {
  let power = 0;
  for (let fold = -3000; fold <= 3000; fold++) power += (1 + ((frequency + fold) / corner) ** 2) ** (-4 / 3);
  return (power * GAMMA_4_3) / (Math.sqrt(Math.PI) * GAMMA_5_6 * corner);
}

const DECAYS = [
  { rate: 0.86887135, share: 1.3389714 },
  { rate: 2.5586664, share: -0.32053687 },
  { rate: 13.247351, share: -0.017285246 },
  { rate: 70.009362, share: -0.0011493153 },
];

const dot = (a: readonly number[], b: readonly number[]): number => sum(a.map((value, i) => value * at(b, i)));

function rotate(poles: readonly number[], states: readonly number[], noise: number): number[] {
  let input = noise;
  return poles.map((pole, i) => {
    const coupling = Math.sqrt(1 - pole * pole);
    const next = pole * at(states, i) + coupling * input;
    input = coupling * at(states, i) - pole * input;
    return next;
  });
}

/** Newton's method on the taps, until the first four lags of the autocorrelation are the model's. For f_c Δt ≥ 0.01. */
function design(cornerPerSample: number): { poles: number[]; taps: number[] } {
  const poles = DECAYS.map(({ rate }) => Math.exp(-2 * Math.PI * rate * cornerPerSample));
  const lags = [0, 1, 2, 3];
  const decayed = (states: number[], lag: number): number[] =>
    lag === 0 ? states : decayed(rotate(poles, states, 0), lag - 1);
  const units = lags.map((i) => lags.map((j) => Number(i === j)));
  let taps = at(units, 0);
  for (let round = 0; round < 12; round++) {
    const misses = lags.map(
      (lag) => sum(DECAYS.map(({ share }, i) => share * at(poles, i) ** lag)) - dot(taps, decayed(taps, lag)),
    );
    const slopes = lags.map((lag) =>
      units.map((unit) => dot(unit, decayed(taps, lag)) + dot(taps, decayed(unit, lag))),
    );
    const step = solve(new Matrix(slopes), Matrix.columnVector(misses)).to1DArray();
    taps = taps.map((tap, i) => tap + at(step, i));
  }
  return { poles, taps };
}

const designs = new Map<number, ReturnType<typeof design>>();

/** `noise` holds four starting states, then a value for each corner. The output has unit variance. */
export function filterNoise(noise: readonly number[], cornersPerSample: readonly number[]): number[] {
  let states = noise.slice(0, 4);
  return cornersPerSample.map((exact, i) => {
    const corner = Number(exact.toPrecision(3));
    const filter = designs.get(corner) ?? design(corner);
    designs.set(corner, filter);
    states = rotate(filter.poles, states, at(noise, i + 4));
    return dot(filter.taps, states);
  });
}
