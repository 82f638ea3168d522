// ITU-R P.835-6: the standard atmosphere.

const EARTH_RADIUS_KM = 6356.766;

/** The total pressure at a height below 11 km. */
export function standardPressureHpa(heightKm: number): number {
  const geopotentialKm = (EARTH_RADIUS_KM * heightKm) / (EARTH_RADIUS_KM + heightKm);
  return 1013.25 * (1 - (6.5 * geopotentialKm) / 288.15) ** (34.1632 / 6.5);
}
