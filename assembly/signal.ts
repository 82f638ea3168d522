// The carrier's Doppler shift and its cross-polar discrimination. Only the output needs them.

import { cosecant, dopplerHz, rainDb, rangeRateKmPerS, sampleCount, xpdDb } from "./columns";
import { least, minus, most, mulAdd, over, read, splat, times, write } from "./lanes";
import { links } from "./links";
import { Vector } from "./maths";

const MOST_XPD_DB: f32 = 60;
/** cos² 60°. P.618 does not state its formula for higher elevations, so those are treated as 60°. */
const LEAST_COS2: f32 = 0.25;
const LEAST_RAIN_DB: f32 = 1e-20;
const DECADES_PER_DOUBLING: f32 = 0.30103;

/** Writes the Doppler shift, which is -(range rate) / λ to first order in v/c. Call `writeRanges` first. */
export function writeDopplers(link: i32): void {
  const hzPerKmPerS = splat(<f32>(1000 / links[link].wavelengthM));
  let i = 0;
  do {
    write(dopplerHz, i, minus(splat(0), times(read(rangeRateKmPerS, i), hzPerKmPerS)));
    i += 4;
  } while (i < sampleCount);
}

/**
 * XPD = `at1DbDb` - V log10 A - 40 log10 cos θ (ITU-R P.618-14, section 4.1). A is the rain attenuation of
 * `rainLink` in dB, V is `dbPerDecade`, and `at1DbDb` is the XPD of a level path with 1 dB of rain.
 */
export function writeXpds(rainLink: i32, at1DbDb: f32, dbPerDecade: f32): void {
  const rains = rainDb(rainLink);
  let i = 0;
  do {
    const slant = read(cosecant, i);
    const cos2 = most(minus(splat(1), over(splat(1), times(slant, slant))), splat(LEAST_COS2));
    const atElevation = mulAdd(Vector.log2(cos2), splat(-20 * DECADES_PER_DOUBLING), splat(at1DbDb));
    const doublings = Vector.log2(most(read(rains, i), splat(LEAST_RAIN_DB)));
    write(
      xpdDb,
      i,
      least(mulAdd(doublings, splat(-dbPerDecade * DECADES_PER_DOUBLING), atElevation), splat(MOST_XPD_DB)),
    );
    i += 4;
  } while (i < sampleCount);
}
