// ITU-R P.839-4: the rain height.

/** The rain height from the height of the 0 °C isotherm. Both are above sea level. */
export function rainHeightKm(zeroIsothermKm: number): number {
  return zeroIsothermKm + 0.36;
}
