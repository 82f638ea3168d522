// attenuation = gas + cloud + rain + scintillation,   path gain = -(free space + attenuation)

import {
  attenuationDb,
  cloudDb,
  freeSpaceDb,
  gasDb,
  pathGainDb,
  rainDb,
  rangeDb,
  sampleCount,
  scintillationDb,
  sinElevation,
} from "./columns";
import { over, plus, read, splat, times, write } from "./lanes";
import { links } from "./links";

/** Gas and cloud are flat layers, so each is its zenith loss over sin θ (ITU-R P.676 and P.840). */
export function sumLosses(link: i32, zenithGasDb: f32, zenithCloudDb: f32): void {
  const rain = rainDb(link);
  const freeSpaceAt1Km = splat(links[link].freeSpaceDbAt1Km);
  let i = 0;
  do {
    const cosecant = over(splat(1), read(sinElevation, i));
    const gas = times(splat(zenithGasDb), cosecant);
    const cloud = times(splat(zenithCloudDb), cosecant);
    const attenuation = plus(plus(gas, cloud), plus(read(rain, i), read(scintillationDb, i)));
    const freeSpace = plus(read(rangeDb, i), freeSpaceAt1Km);
    write(gasDb, i, gas);
    write(cloudDb, i, cloud);
    write(attenuationDb, i, attenuation);
    write(freeSpaceDb, i, freeSpace);
    write(pathGainDb, i, f32x4.neg(plus(freeSpace, attenuation)));
    i += 4;
  } while (i < sampleCount);
}

export function freeSpaceDbAt(link: i32, km: f64): f64 {
  return links[link].freeSpaceDbAt1Km + 20 * Math.log10(km);
}
