// ITU-R P.618-14: the strength of tropospheric scintillation (section 2.4.1), rain attenuation (2.2.1.1), and cross-polar
// discrimination (4.1 and 4.3).

export interface Antenna {
  readonly diameterM: number;
  readonly efficiency: number;
}

/** g(x): the share of scintillation's amplitude that is left after the dish averages over its aperture. */
export function apertureAveraging(
  frequencyGhz: number,
  sinElevation: number,
  antenna: Antenna,
  layerHeightM: number,
): number {
  // The Recommendation fixes the curvature term at its value for a layer 1 km high.
  const pathM = (2 * layerHeightM) / (Math.sqrt(sinElevation ** 2 + 2.35e-4) + sinElevation);
  const x = (1.22 * antenna.efficiency * antenna.diameterM ** 2 * frequencyGhz) / pathM;
  if (x >= 7) return 0;
  return Math.sqrt(3.86 * (x ** 2 + 1) ** (11 / 12) * Math.sin((11 / 6) * Math.atan(1 / x)) - 7.08 * x ** (5 / 6));
}

/** The standard deviation of the signal, given the aperture's averaging factor. */
export function scintillationSigmaDb(
  frequencyGhz: number,
  sinElevation: number,
  wetRefractivity: number,
  averaging: number,
): number {
  return ((3.6e-3 + 1e-4 * wetRefractivity) * frequencyGhz ** (7 / 12) * averaging) / sinElevation ** 1.2;
}

export interface RainPath {
  readonly frequencyGhz: number;
  readonly elevationDeg: number;
  readonly latitudeDeg: number;
  /** From the station up to the rain height. */
  readonly rainDepthKm: number;
  /** k R^α at the rain rate exceeded for 0.01 % of the year. */
  readonly dbPerKm: number;
}

/** A_0.01, the rain attenuation exceeded for 0.01 % of the year, for elevations of 5° or more. */
function rainDbAtOneHundredth({ frequencyGhz, elevationDeg, latitudeDeg, rainDepthKm, dbPerKm }: RainPath): number {
  const elevationRad = (elevationDeg * Math.PI) / 180;
  const groundKm = rainDepthKm / Math.tan(elevationRad);
  const horizontalFactor =
    1 / (1 + 0.78 * Math.sqrt((groundKm * dbPerKm) / frequencyGhz) - 0.38 * (1 - Math.exp(-2 * groundKm)));
  // The path leaves the rain through its side if the factor is below 1, and through its top otherwise.
  const rainKm = (rainDepthKm / Math.sin(elevationRad)) * Math.min(horizontalFactor, 1);
  const tropicalDeg = Math.max(36 - Math.abs(latitudeDeg), 0);
  const growth =
    (31 * (1 - Math.exp(-elevationDeg / (1 + tropicalDeg))) * Math.sqrt(rainKm * dbPerKm)) / frequencyGhz ** 2;
  return (dbPerKm * rainKm) / (1 + Math.sqrt(Math.sin(elevationRad)) * (growth - 0.45));
}

/** The rain attenuation exceeded for a percentage of the year, which the Recommendation gives from 0.001 to 5 %. */
export function rainAttenuationDb(path: RainPath, percent: number): number {
  const referenceDb = rainDbAtOneHundredth(path);
  const sine = Math.sin((path.elevationDeg * Math.PI) / 180);
  const tropicalDeg = 36 - Math.abs(path.latitudeDeg);
  const beta =
    percent >= 1 || tropicalDeg <= 0 ? 0 : 0.005 * tropicalDeg + (path.elevationDeg < 25 ? 1.8 - 4.25 * sine : 0);
  const exponent = 0.655 + 0.033 * Math.log(percent) - 0.045 * Math.log(referenceDb) - beta * (1 - percent) * sine;
  return referenceDb * (percent / 0.01) ** -exponent;
}

/** In rain that attenuates by A dB, XPD = at1DbDb - dbPerDecade × log10 A - 40 log10 cos θ. */
export interface XpdTerms {
  readonly at1DbDb: number;
  readonly dbPerDecade: number;
}

export const LOWEST_XPD_GHZ = 6;

/** The frequency terms of XPD: C_f and V(f). */
function xpdFrequencyTerms(ghz: number): [constantDb: number, dbPerDecade: number] {
  const decades = Math.log10(ghz);
  if (ghz < 9) return [60 * decades - 28.3, 30.8 * ghz ** -0.21];
  const constantDb = ghz < 36 ? 26 * decades + 4.1 : 35.9 * decades - 11.3;
  if (ghz < 20) return [constantDb, 12.8 * ghz ** 0.19];
  return [constantDb, ghz < 40 ? 22.6 : 13 * ghz ** 0.15];
}

/**
 * The terms of cross-polar discrimination in rain, without ice. The canting angles are those for 1 % of the time, whose
 * term is zero. Below 6 GHz, the value at 6 GHz is scaled in frequency (section 4.3), so A must then be the attenuation
 * at 6 GHz.
 */
export function xpdTerms(frequencyGhz: number, tiltDeg: number): XpdTerms {
  const ghz = Math.max(frequencyGhz, LOWEST_XPD_GHZ);
  const [constantDb, dbPerDecade] = xpdFrequencyTerms(ghz);
  const tiltDb = -10 * Math.log10(1 - 0.484 * (1 + Math.cos((4 * tiltDeg * Math.PI) / 180)));
  return { at1DbDb: constantDb + tiltDb - 20 * Math.log10(frequencyGhz / ghz), dbPerDecade };
}
