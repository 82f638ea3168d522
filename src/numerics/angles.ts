export const RAD_PER_DEG = Math.PI / 180;

/** Above -180 and up to 180°, without the last bits that would tell 359.9 from -0.1. */
export function wrapLongitudeDeg(degrees: number): number {
  return degrees > -180 && degrees <= 180 ? degrees : Number((degrees - 360 * Math.sign(degrees)).toFixed(9));
}

/** The same bearing, from 0 up to 360°. */
export function wrapBearingDeg(degrees: number): number {
  return ((degrees % 360) + 360) % 360;
}
