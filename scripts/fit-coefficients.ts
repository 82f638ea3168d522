// Prints the constants of assembly/maths.ts, and of deepening.ts and filter-design.ts in assembly/scintillation/:
// npm run coefficients

import jStat from "jstat";
import { Matrix, solve } from "ml-matrix";
import { at, logSpaced, sum } from "../src/base/numerics/arrays.js";
import { deepening } from "../test/reference/deepening.js";

type Errors = (parameters: number[]) => number[];

/** Minimises the largest error: Gauss-Newton steps under Lawson's weights, which grow where the error is large. */
function minimax(errorsOf: Errors, start: number[]): { parameters: number[]; worst: number } {
  let parameters = start;
  let weights = errorsOf(start).map(() => 1);
  for (let round = 0; round < 400; round++) {
    const errors = errorsOf(parameters);
    const nudged = parameters.map((_, j) => errorsOf(parameters.with(j, at(parameters, j) + 1e-6)));
    const rows = errors.map((error, i) => nudged.map((n) => (Math.sqrt(at(weights, i)) * (at(n, i) - error)) / 1e-6));
    const wanted = Matrix.columnVector(errors.map((error, i) => -Math.sqrt(at(weights, i)) * error));
    const step = solve(new Matrix(rows), wanted, true).to1DArray();
    const damping = Math.min(1, 0.2 / Math.hypot(...step));
    parameters = parameters.map((value, j) => value + damping * at(step, j));
    if (round < 100) continue;
    weights = errorsOf(parameters).map((error, i) => at(weights, i) * Math.abs(error));
    const total = sum(weights);
    weights = weights.map((weight) => weight / total);
  }
  return { parameters, worst: Math.max(...errorsOf(parameters).map(Math.abs)) };
}

function report(name: string, values: number[], worst: number): void {
  console.log(`${name}\n  ${values.map((value) => value.toPrecision(8)).join(", ")}\n  worst ${worst.toPrecision(2)}`);
}

function fitPolynomial(
  name: string,
  terms: number,
  from: number,
  to: number,
  error: (x: number, p: (x: number) => number) => number,
): void {
  const xs = Array.from({ length: 401 }, (_, i) => from + ((to - from) * i) / 400);
  const errorsOf: Errors = (c) => xs.map((x) => error(x, (y) => c.reduceRight((total, term) => total * y + term, 0)));
  const { parameters, worst } = minimax(errorsOf, new Array<number>(terms).fill(0));
  report(name, parameters, worst);
}

fitPolynomial("exp2Rough: 2^f = 1 + f p(f)", 3, 0, 1, (f, p) => (1 + f * p(f)) / 2 ** f - 1);
fitPolynomial("exp2: 2^f = 1 + f p(f)", 5, 0, 1, (f, p) => (1 + f * p(f)) / 2 ** f - 1);
fitPolynomial("log2: log2(1 + m) = m p(m)", 7, Math.SQRT1_2 - 1, Math.SQRT2 - 1, (m, p) => m * p(m) - Math.log2(1 + m));
fitPolynomial("atan: atan(t) = t p(t²)", 8, 0, 1, (t, p) => t * p(t * t) - Math.atan(t));
fitPolynomial("sinPi: sin(πx) = x p(x²)", 4, 0, 0.5, (x, p) => x * p(x * x) - Math.sin(Math.PI * x));

// P.1853's factor C on a unit loss S is 1 up to the onset, and is held from the loss that is exceeded for 0.001 %.
const STEP = 1e-4;
const UNIT_LOSSES = Array.from({ length: 8 / STEP }, (_, i) => i * STEP);
const onset = UNIT_LOSSES.findLast((loss) => deepening(loss) === 1) ?? Number.NaN;
const held = -jStat.normal.inv(1e-5, 0, 1);
const meanLoss =
  STEP * sum(UNIT_LOSSES.map((s) => (s * (deepening(s) - 1) * Math.exp(-(s ** 2) / 2)) / Math.sqrt(2 * Math.PI)));
report("ONSET, HELD_FROM and MEAN_UNIT_LOSS", [onset, held, meanLoss], STEP);
fitPolynomial("deepen: C = 1 + t p(t)", 4, 0, held - onset, (t, p) => (1 + t * p(t)) / deepening(onset + t) - 1);

// Fits four poles and three zeros to the scintillation spectrum at unit variance, 2√π Γ(4/3)/Γ(5/6) (1 + w²)^(-4/3).
const SPECTRUM_AT_ZERO = 2.8043642;
const FREQUENCIES = [0, ...logSpaced(0.05, 150, 200)];

/** The autocorrelation's decay rates and their shares of the variance, from the logarithms of the poles and zeros. */
function decayShares(logs: number[]): { rates: number[]; shares: number[] } {
  const rates = logs.slice(0, 4).map(Math.exp);
  const zeros = logs.slice(4).map(Math.exp);
  const residues = rates.map((rate, i) => {
    const above = zeros.reduce((product, zero) => product * (zero ** 2 - rate ** 2), 1);
    const below = rates.reduce((product, other, j) => (j === i ? product : product * (other ** 2 - rate ** 2)), rate);
    return above / below;
  });
  return { rates, shares: residues.map((residue) => residue / sum(residues)) };
}

const spectrumErrorsDb: Errors = (logs) => {
  const { rates, shares } = decayShares(logs);
  return FREQUENCIES.map((w) => {
    const power = sum(rates.map((rate, i) => (2 * rate * at(shares, i)) / (rate ** 2 + w ** 2)));
    // The band that holds the power matters most: the error may grow in proportion to w beyond 30.
    return (10 * Math.log10(power / (SPECTRUM_AT_ZERO * (1 + w ** 2) ** (-4 / 3)))) / Math.max(1, w / 30);
  });
};

const spectrumFit = minimax(spectrumErrorsDb, [1.05, 2.5, 10, 50, 4, 16, 90].map(Math.log));
const { rates, shares } = decayShares(spectrumFit.parameters);
report("DECAY_RATES, then VARIANCE_SHARES (error in dB)", [...rates, ...shares], spectrumFit.worst);
