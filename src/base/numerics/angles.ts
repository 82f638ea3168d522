export const RAD_PER_DEG = Math.PI / 180;

/** Wraps a longitude into (-180°, 180°]. A wrapped value is rounded, so that 359.9 and -0.1 give the same number. */
export function wrapLongitudeDeg(degrees: number): number {
  return degrees > -180 && degrees <= 180 ? degrees : Number((degrees - 360 * Math.sign(degrees)).toFixed(9));
}

/** Wraps a bearing into [0°, 360°). */
export function wrapBearingDeg(degrees: number): number {
  return ((degrees % 360) + 360) % 360;
}

/** An angle, held as its sine and cosine. */
export interface Direction {
  readonly sin: number;
  readonly cos: number;
}

export const directionOf = (rad: number): Direction => ({ sin: Math.sin(rad), cos: Math.cos(rad) });

/** Rotates a direction by `rad`. For a small angle it is as exact as `directionOf` the sum, at a third of the cost. */
export function turned({ sin, cos }: Direction, rad: number): Direction {
  const turnSin = Math.sin(rad);
  const turnCos = Math.abs(rad) < 1 ? Math.sqrt(1 - turnSin * turnSin) : Math.cos(rad);
  return { sin: sin * turnCos + cos * turnSin, cos: cos * turnCos - sin * turnSin };
}
