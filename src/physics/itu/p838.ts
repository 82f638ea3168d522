// ITU-R P.838-3: the specific attenuation of rain, k R^α in dB/km.

interface Regression {
  /** Rows of a_j, b_j, c_j. */
  readonly terms: readonly (readonly [number, number, number])[];
  readonly slope: number;
  readonly intercept: number;
}

const LOG_K_HORIZONTAL: Regression = {
  terms: [
    [-5.3398, -0.10008, 1.13098],
    [-0.35351, 1.2697, 0.454],
    [-0.23789, 0.86036, 0.15354],
    [-0.94158, 0.64552, 0.16817],
  ],
  slope: -0.18961,
  intercept: 0.71147,
};

const LOG_K_VERTICAL: Regression = {
  terms: [
    [-3.80595, 0.56934, 0.81061],
    [-3.44965, -0.22911, 0.51059],
    [-0.39902, 0.73042, 0.11899],
    [0.50167, 1.07319, 0.27195],
  ],
  slope: -0.16398,
  intercept: 0.63297,
};

const ALPHA_HORIZONTAL: Regression = {
  terms: [
    [-0.14318, 1.82442, -0.55187],
    [0.29591, 0.77564, 0.19822],
    [0.32177, 0.63773, 0.13164],
    [-5.3761, -0.9623, 1.47828],
    [16.1721, -3.2998, 3.4399],
  ],
  slope: 0.67849,
  intercept: -1.95537,
};

const ALPHA_VERTICAL: Regression = {
  terms: [
    [-0.07771, 2.3384, -0.76284],
    [0.56727, 0.95545, 0.54039],
    [-0.20238, 1.1452, 0.26809],
    [-48.2991, 0.791669, 0.116226],
    [48.5833, 0.791459, 0.116479],
  ],
  slope: -0.053739,
  intercept: 0.83433,
};

/** Equations 2 and 3. */
function evaluate({ terms, slope, intercept }: Regression, frequencyGhz: number): number {
  const logF = Math.log10(frequencyGhz);
  return terms.reduce((sum, [a, b, c]) => sum + a * Math.exp(-(((logF - b) / c) ** 2)), slope * logF + intercept);
}

export interface RainCoefficients {
  readonly k: number;
  readonly alpha: number;
}

/** Equations 4 and 5. A tilt of 0° is horizontal polarisation, 90° vertical and 45° circular. */
export function rainCoefficients(frequencyGhz: number, elevationDeg: number, tiltDeg: number): RainCoefficients {
  const kH = 10 ** evaluate(LOG_K_HORIZONTAL, frequencyGhz);
  const kV = 10 ** evaluate(LOG_K_VERTICAL, frequencyGhz);
  const kAlphaH = kH * evaluate(ALPHA_HORIZONTAL, frequencyGhz);
  const kAlphaV = kV * evaluate(ALPHA_VERTICAL, frequencyGhz);
  const q = Math.cos((elevationDeg * Math.PI) / 180) ** 2 * Math.cos((tiltDeg * Math.PI) / 90);
  const k = (kH + kV + (kH - kV) * q) / 2;
  return { k, alpha: (kAlphaH + kAlphaV + (kAlphaH - kAlphaV) * q) / (2 * k) };
}
