// Reads rain rates off the patch, for the column of the rate at the station and for the report's map.

import { CHECKED } from "../checked/flag";
import { rainRateMmPerHour, sampleCount } from "../columns";
import { counting, minus, most, mulAdd, splat, times, write } from "../lanes";
import { Scratch } from "../memory";
import { windEastKmPerSample, windNorthKmPerSample } from "../wind";
import { bilinear, northOf, rowBytes, sidesAt, squaresAt, westOf, xAt, yAt } from "./patch";

const pixelRates = new Scratch();

/** The rain rate at four places, by bilinear interpolation. It is NaN beyond the patch. */
function rateAt(eastKm: v128, northKm: v128): v128 {
  const x = xAt(eastKm);
  const y = yAt(northKm);
  const across = minus(x, westOf(x));
  const down = minus(y, northOf(y));
  const squares = squaresAt(westOf(x), northOf(y));
  const a = i32x4.extract_lane(squares, 0);
  const b = i32x4.extract_lane(squares, 1);
  const c = i32x4.extract_lane(squares, 2);
  const d = i32x4.extract_lane(squares, 3);
  const below = rowBytes();
  const rate = bilinear(
    sidesAt(a, b),
    sidesAt(c, d),
    sidesAt(a + below, b + below),
    sidesAt(c + below, d + below),
    across,
    down,
  );
  const fromMiddle = most(f32x4.abs(minus(across, splat(0.5))), f32x4.abs(minus(down, splat(0.5))));
  return v128.bitselect(splat(NaN), most(rate, splat(0)), f32x4.gt(fromMiddle, splat(0.5)));
}

/** Writes the rain rate at the station, as the wind carries the patch past it. */
export function writePatchGauge(): void {
  const eastKmPerSample = splat(<f32>-windEastKmPerSample);
  const northKmPerSample = splat(<f32>-windNorthKmPerSample);
  let i = 0;
  do {
    const elapsed = counting(i);
    write(
      rainRateMmPerHour,
      i,
      inline.always(rateAt(times(elapsed, eastKmPerSample), times(elapsed, northKmPerSample))),
    );
    i += 4;
  } while (i < sampleCount);
}

/** Maps the patch's rain rates. The arguments and the result are those of `mapRain` in rain/map.ts. */
export function mapPatch(westKm: f32, northKm: f32, sideKm: f32, pixels: i32): usize {
  if (CHECKED) assert((pixels & 3) === 0, "The pixels along a side must be a multiple of four");
  const pixelKm = sideKm / <f32>pixels;
  pixelRates.reserve((<usize>(pixels * pixels)) << 2);
  for (let row = 0; row < pixels; row++) {
    const rowKm = splat(northKm - (<f32>row + 0.5) * pixelKm);
    for (let column = 0; column < pixels; column += 4) {
      const eastKm = mulAdd(counting(column), splat(pixelKm), splat(westKm + 0.5 * pixelKm));
      write(pixelRates.start, row * pixels + column, inline.always(rateAt(eastKm, rowKm)));
    }
  }
  return pixelRates.start;
}
