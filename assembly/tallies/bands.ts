// Cuts a pass into stretches that each stay in one band of elevation.

import { CHECKED } from "../checked/flag";
import { cosecant, sampleCount } from "../columns";
import { read, splat } from "../lanes";
import { Scratch } from "../memory";

/**
 * 1 / sin θ at each band's lower border, and then 0, which lies beyond the zenith. The first entry is infinite, so that
 * the first band also takes any sample below it.
 */
const borders: f32[] = [Infinity, 0];

export let bandCount: i32 = 1;

@unmanaged
export class Stretch {
  first: i32;
  end: i32;
  band: i32;
}

const stretches = new Scratch();
export let stretchCount: i32 = 0;

export function stretchAt(index: i32): Stretch {
  return changetype<Stretch>(stretches.start + <usize>index * offsetof<Stretch>());
}

export function assertStretches(): void {
  assert(stretchCount > 0 && stretchAt(stretchCount - 1).end === sampleCount, "The stretches do not cover the pass");
}

/** The row for the whole pass in a histogram of peaks. It follows the rows of the bands. */
export function wholePassRow(bands: i32): i32 {
  return bands;
}

/** Adds a band above the others, given the sine of its lowest elevation. Add the borders in rising order. */
export function addBandBorder(sine: f64): void {
  if (CHECKED) {
    assert(bandCount < 32, "A set of bands must fit the bits of an int32");
    assert(<f32>(1 / sine) <= borders[bandCount - 1], "The borders must rise");
  }
  borders[bandCount++] = <f32>(1 / sine);
  borders.push(0);
}

/** The first sample from `first` on that lies outside a band, or the end of the pass. */
function stretchEnd(first: i32, band: i32): i32 {
  const lowest = splat(borders[band]);
  const highest = splat(borders[band + 1]);
  let i = first;
  do {
    const slant = read(cosecant, i);
    const outside = i32x4.bitmask(v128.or(f32x4.gt(slant, lowest), f32x4.le(slant, highest)));
    if (outside) return min(i + ctz(outside), sampleCount);
    i += 4;
  } while (i < sampleCount);
  return sampleCount;
}

export function findStretches(): void {
  stretchCount = 0;
  for (let first = 0; first < sampleCount; ) {
    const slant = load<f32>(cosecant + ((<usize>first) << 2));
    let band = 0;
    for (let border = 1; border < bandCount; border++) band += <i32>(slant <= borders[border]);
    stretches.reserve(<usize>(stretchCount + 1) * offsetof<Stretch>());
    const stretch = stretchAt(stretchCount++);
    stretch.first = first;
    stretch.band = band;
    first = stretchEnd(first, band);
    stretch.end = first;
  }
}
