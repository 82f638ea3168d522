// Designs the scintillation filter for one value of f_c Δt.
//
// The autocorrelation of the spectrum (1 + (f/f_c)²)^(-4/3) is taken as Σ a_j exp(-p_j x), with x = 2π f_c τ. That is
// within 0.05 dB of the spectrum up to 30 f_c, and 0.25 dB up to 150 f_c (`npm run coefficients`). Its samples,
// aliasing included, are exactly an ARMA process with poles λ_j = exp(-2π p_j f_c Δt), whatever the sample rate.
//
// The filter is a chain of four all-pass sections, one a pole, each a rotation with c = √(1 - λ²):
//
//   state' = λ state + c input,   input of the next = c state - λ input
//
// Rotations keep independent unit normals so. The output is the states' sum under taps whose squares add to 1, and so
// has unit variance from the first sample and under any change of f_c.
//
// The poles crowd toward 1 at fast sampling, so polynomials are in d = 1 - z⁻¹, and power spectra in s = |d|².

import {
  CHANGES_FROM_NOISE,
  CHANGES_FROM_STATES,
  FilterRow,
  SAMPLES_FROM_NOISE,
  SAMPLES_FROM_STATES,
  STEP_FROM_NOISE,
  STEP_FROM_STATES,
} from "./filter-row";

const ORDER: i32 = 4;
const DECAY_RATES: StaticArray<f64> = [0.86887135, 2.5586664, 13.247351, 70.009362];
const VARIANCE_SHARES: StaticArray<f64> = [1.3389714, -0.32053687, -0.017285246, -0.0011493153];

/** c0 + c1 x + c2 x² + c3 x³ */
class Polynomial {
  c0: f64 = 0;
  c1: f64 = 0;
  c2: f64 = 0;
  c3: f64 = 0;

  setConstant(value: f64): void {
    this.c0 = value;
    this.c1 = this.c2 = this.c3 = 0;
  }

  at(x: f64): f64 {
    return this.c0 + x * (this.c1 + x * (this.c2 + x * this.c3));
  }

  /** Multiplies this polynomial by a + b x. */
  multiply(a: f64, b: f64): void {
    this.c3 = a * this.c3 + b * this.c2;
    this.c2 = a * this.c2 + b * this.c1;
    this.c1 = a * this.c1 + b * this.c0;
    this.c0 = a * this.c0;
  }

  /** Divides this polynomial by zero - x, which must be one of its factors. */
  divide(zero: f64): void {
    const q2 = -this.c3;
    const q1 = zero * q2 - this.c2;
    this.c0 = zero * q1 - this.c1;
    this.c1 = q1;
    this.c2 = q2;
    this.c3 = 0;
  }

  add(other: Polynomial, scale: f64): void {
    this.c0 += scale * other.c0;
    this.c1 += scale * other.c1;
    this.c2 += scale * other.c2;
    this.c3 += scale * other.c3;
  }
}

const pole = new StaticArray<f64>(ORDER);
/** 1 - λ */
const gap = new StaticArray<f64>(ORDER);
/** √(1 - λ²) */
const coupling = new StaticArray<f64>(ORDER);
const taps = new StaticArray<f64>(ORDER);
const states = new StaticArray<f64>(ORDER);

const power = new Polynomial();
const numerator = new Polynomial();
const term = new Polynomial();

/** The numerator of the sampled spectrum, Σ a_j c_j² / ((1 - λ_j)² + λ_j s). */
function findPowerNumerator(): void {
  power.setConstant(0);
  for (let i = 0; i < ORDER; i++) {
    term.setConstant(coupling[i] * coupling[i]);
    for (let j = 0; j < ORDER; j++) if (j !== i) term.multiply(gap[j] * gap[j], pole[j]);
    power.add(term, VARIANCE_SHARES[i]);
  }
}

/**
 * Finds the filter's numerator from that of its power spectrum. Each factor 1 - t s of the power is |1 + g d|², with
 * g (1 + g) = -t. The three values of t are real, so Viète's formula gives them.
 */
function factorPowerNumerator(): void {
  const mean = -power.c1 / (3 * power.c0);
  const b = power.c2 / power.c0;
  const spread = Math.sqrt(mean * mean - b / 3);
  const skew = (2 * mean * mean * mean - mean * b - power.c3 / power.c0) / (2 * spread * spread * spread);
  const angle = Math.acos(min(max(skew, -1), 1));
  numerator.setConstant(Math.sqrt(power.c0));
  for (let k = 0; k < 3; k++) {
    const t = mean + 2 * spread * Math.cos((angle + 2 * Math.PI * k) / 3);
    numerator.multiply(1, (-2 * t) / (1 + Math.sqrt(1 - 4 * t)));
  }
}

/**
 * Finds the taps by removing the sections from the numerator one by one. At a section's zero, d = 1 - λ, the sections
 * after it contribute nothing.
 */
function findTaps(): void {
  for (let k = 0; k < ORDER; k++) {
    term.setConstant(coupling[k]);
    for (let j = k + 1; j < ORDER; j++) term.multiply(gap[j], pole[j]);
    taps[k] = numerator.at(gap[k]) / term.at(gap[k]);
    numerator.add(term, -taps[k]);
    numerator.divide(gap[k]);
  }
}

/** Takes `states` through one step, and returns the sample. */
function step(noise: f64): f64 {
  let input = noise;
  let sample: f64 = 0;
  for (let k = 0; k < ORDER; k++) {
    const state = states[k];
    states[k] = pole[k] * state + coupling[k] * input;
    input = coupling[k] * state - pole[k] * input;
    sample += taps[k] * states[k];
  }
  return sample;
}

function storeChanges(row: FilterRow, matrix: usize, input: i32, isState: bool): void {
  for (let k = 0; k < ORDER; k++) row.setEntry(matrix, input, k, states[k] - (isState && k === input ? 1 : 0));
}

/**
 * Stores one column of the row's matrices: the response, after one step and after four, to a 1 in one of the four
 * states, or in the noise of one of the four steps.
 */
function storeResponse(row: FilterRow, input: i32, isState: bool): void {
  for (let k = 0; k < ORDER; k++) states[k] = isState && k === input ? 1 : 0;
  for (let i = 0; i < 4; i++) {
    row.setEntry(isState ? SAMPLES_FROM_STATES : SAMPLES_FROM_NOISE, input, i, step(!isState && i === input ? 1 : 0));
    if (i === 0 && (isState || input === 0))
      storeChanges(row, isState ? STEP_FROM_STATES : STEP_FROM_NOISE, input, isState);
  }
  storeChanges(row, isState ? CHANGES_FROM_STATES : CHANGES_FROM_NOISE, input, isState);
}

export function designFilter(row: FilterRow, cornerPerSample: f64): void {
  for (let j = 0; j < ORDER; j++) {
    const decay = 2 * Math.PI * DECAY_RATES[j] * cornerPerSample;
    pole[j] = Math.exp(-decay);
    gap[j] = -Math.expm1(-decay);
    coupling[j] = Math.sqrt(gap[j] * (1 + pole[j]));
  }
  findPowerNumerator();
  factorPowerNumerator();
  findTaps();
  for (let input = 0; input < 4; input++) {
    storeResponse(row, input, true);
    storeResponse(row, input, false);
  }
}
