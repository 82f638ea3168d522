// ITU-R P.839-4: the rain height.

/** Both heights are above sea level. */
export function rainHeightKm(zeroIsothermKm: number): number {
  return zeroIsothermKm + 0.36;
}
