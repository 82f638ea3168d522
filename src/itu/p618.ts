// ITU-R P.618-14, section 2.4.1: the strength of tropospheric scintillation.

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
