// A track is the ground beneath the part of the path that is below the top of the rain. The rain moves with the wind,
// so in the rain's frame the station drifts upwind.

import { eastPerUp, northPerUp } from "../columns";
import { most, over, plus, root, splat, squares, times } from "../lanes";
import { allocate } from "../memory";
import { slantScale } from "../path/slant";
import { windEastKmPerSample, windNorthKmPerSample } from "../wind";

/** These two give an exactly vertical path a track to integrate along: a very short one, heading north. */
const NUDGE: f32 = 1e-18;
const LEAST_COTANGENT: f32 = 1e-6;

export let rainDepthKm: f32 = 0;

export function setRainDepth(km: f32): void {
  rainDepthKm = km;
}

function gather(column: usize, samples: v128): v128 {
  const addresses = i32x4.add(i32x4.shl(samples, 2), i32x4.splat(<i32>column));
  const first = v128.load32_zero(i32x4.extract_lane(addresses, 0));
  const second = v128.load32_lane(i32x4.extract_lane(addresses, 1), first, 1);
  const third = v128.load32_lane(i32x4.extract_lane(addresses, 2), second, 2);
  return v128.load32_lane(i32x4.extract_lane(addresses, 3), third, 3);
}

/** The tracks of any four samples, one in each lane. `towardEast` and `towardNorth` make a unit vector. */
@unmanaged
export class Tracks {
  stationEastKm: v128;
  stationNorthKm: v128;
  towardEast: v128;
  towardNorth: v128;
  lengthKm: v128;
  cotangent: v128;

  /** Computes the tracks of four samples. The station's place is measured from where it was at `originSample`. */
  @inline lay(samples: v128, originSample: i32): void {
    const east = inline.always(gather(eastPerUp, samples));
    const north = plus(inline.always(gather(northPerUp, samples)), splat(NUDGE));
    const cot2 = squares(east, north);
    const cotangent = root(cot2);
    const perCotangent = over(splat(1), cotangent);
    const elapsed = f32x4.convert_i32x4_s(i32x4.sub(samples, i32x4.splat(originSample)));
    this.stationEastKm = times(elapsed, splat(<f32>-windEastKmPerSample));
    this.stationNorthKm = times(elapsed, splat(<f32>-windNorthKmPerSample));
    this.towardEast = times(east, perCotangent);
    this.towardNorth = times(north, perCotangent);
    this.cotangent = most(cotangent, splat(LEAST_COTANGENT));
    this.lengthKm = times(this.cotangent, inline.always(slantScale(rainDepthKm, splat(1), plus(cot2, splat(1)))));
  }

  /** cos²θ */
  @inline cosine2(): v128 {
    const cot2 = times(this.cotangent, this.cotangent);
    return over(cot2, plus(cot2, splat(1)));
  }
}

export function newTracks(): Tracks {
  return changetype<Tracks>(allocate(offsetof<Tracks>()));
}
