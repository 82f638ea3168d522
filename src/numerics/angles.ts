export const RAD_PER_DEG = Math.PI / 180;

/** The same bearing, from 0 up to 360°. */
export function wrapBearingDeg(degrees: number): number {
  return ((degrees % 360) + 360) % 360;
}
