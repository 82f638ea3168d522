// attenuation = gas + cloud + rain + scintillation,   path gain = -(free space + attenuation)
// Gas and cloud are flat layers, so each is its zenith loss over sin θ (ITU-R P.676 and P.840).

import {
  attenuationDb,
  cloudDb,
  cosecant,
  freeSpaceDb,
  gasDb,
  pathGainDb,
  rainDb,
  rangeDb,
  sampleCount,
  scintillationDb,
} from "./columns";
import { mulAdd, plus, read, splat, times, write } from "./lanes";
import { links } from "./links";

/** Writes `attenuationDb` for a link, once its rain and scintillation are known. */
export function sumLosses(link: i32, zenithGasDb: f32, zenithCloudDb: f32): void {
  const rain = rainDb(link);
  const layersDb = splat(zenithGasDb + zenithCloudDb);
  let i = 0;
  do {
    write(attenuationDb, i, mulAdd(layersDb, read(cosecant, i), plus(read(rain, i), read(scintillationDb, i))));
    i += 4;
  } while (i < sampleCount);
}

/** Writes the columns of gas, cloud, free-space loss and path gain, which only the output needs. */
export function writeLosses(link: i32, zenithGasDb: f32, zenithCloudDb: f32): void {
  const freeSpaceAt1Km = splat(links[link].freeSpaceDbAt1Km);
  let i = 0;
  do {
    const slant = read(cosecant, i);
    const freeSpace = plus(read(rangeDb, i), freeSpaceAt1Km);
    write(gasDb, i, times(splat(zenithGasDb), slant));
    write(cloudDb, i, times(splat(zenithCloudDb), slant));
    write(freeSpaceDb, i, freeSpace);
    write(pathGainDb, i, f32x4.neg(plus(freeSpace, read(attenuationDb, i))));
    i += 4;
  } while (i < sampleCount);
}

export function freeSpaceDbAt(link: i32, km: f64): f64 {
  return links[link].freeSpaceDbAt1Km + 20 * Math.log10(km);
}
