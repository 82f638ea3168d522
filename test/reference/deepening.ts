// ITU-R P.1853's deepening of scintillation's fades, straight from its formulas.

import jStat from "jstat";

/** P.618's a(p): the fade that is exceeded for `percent` of the time, in units of σ. */
export function fadeFactor(percent: number): number {
  const l = Math.log10(percent);
  return -0.061 * l ** 3 + 0.072 * l ** 2 - 1.71 * l + 3;
}

function enhancementFactor(percent: number): number {
  const l = Math.log10(percent);
  return -0.0597 * l ** 3 - 0.0835 * l ** 2 - 1.258 * l + 2.672;
}

/** C, by which a Gaussian loss of unit variance is multiplied. */
export function deepening(unitLoss: number): number {
  const percent = Math.max(100 * jStat.normal.cdf(-unitLoss, 0, 1), 0.001);
  return percent > 45 ? 1 : Math.max(fadeFactor(percent) / enhancementFactor(percent), 1);
}
