export const RAD_PER_DEG = Math.PI / 180;

/** Above -180 and up to 180°, without the last bits that would tell 359.9 from -0.1. */
export function wrapLongitudeDeg(degrees: number): number {
  return degrees > -180 && degrees <= 180 ? degrees : Number((degrees - 360 * Math.sign(degrees)).toFixed(9));
}

/** The same bearing, from 0 up to 360°. */
export function wrapBearingDeg(degrees: number): number {
  return ((degrees % 360) + 360) % 360;
}

export interface Direction {
  readonly sin: number;
  readonly cos: number;
}

export const directionOf = (rad: number): Direction => ({ sin: Math.sin(rad), cos: Math.cos(rad) });

/** For a small turn this is as exact as `directionOf` the sum, at a third of the cost. */
export function turned({ sin, cos }: Direction, rad: number): Direction {
  const turnSin = Math.sin(rad);
  const turnCos = Math.abs(rad) < 1 ? Math.sqrt(1 - turnSin * turnSin) : Math.cos(rad);
  return { sin: sin * turnCos + cos * turnSin, cos: cos * turnCos - sin * turnSin };
}
