// Where each column of the samples comes from. Those that no statistic needs are made only when they are asked for.

import type { SampleColumn } from "../columns.js";
import type { Channel, Pass } from "./channel.js";
import type { Kernels } from "./kernels.js";

/** Fills one or more of the kernels' columns, while they hold one link of one pass. */
export type Maker = (channel: Channel, pass: Pass, link: number) => void;

export type Source =
  /** The same for all of a link's rows in a pass. */
  | { readonly value: (pass: Pass, link: number) => number }
  | { readonly address: (kernels: Kernels, link: number) => number; readonly make?: Maker };

/** For a column that the links share. */
const once =
  (make: (channel: Channel) => void): Maker =>
  (channel, _, link) => {
    if (link === 0) make(channel);
  };

const times = once(({ kernels, model }) => kernels.writeTimes(model.sampleRateHz));
const elevations = once(({ kernels }) => kernels.writeElevations());
const azimuths = once(({ kernels }) => kernels.writeAzimuths());
const ranges = once(({ kernels, model }) => kernels.writeRanges(model.sampleRateHz));
const losses: Maker = (channel, pass, link) => channel.writeLosses(pass, link);
const corners: Maker = ({ kernels, model }, _, link) => {
  if (link === 0) kernels.writePathCorners(model.turbulence.heightKm, model.sampleRateHz);
  kernels.writeLinkCorners(link);
};

export const SOURCES: Record<SampleColumn["name"], Source> = {
  pass: { value: (pass) => pass.index },
  link: { value: (_, link) => link },
  time_s: { address: (k) => k.timeS.value, make: times },
  weight: { value: (pass) => pass.weather.weight },
  elevation_deg: { address: (k) => k.elevationDeg.value, make: elevations },
  azimuth_deg: { address: (k) => k.azimuthDeg.value, make: azimuths },
  range_km: { address: (k) => k.rangeKm.value, make: ranges },
  range_rate_km_s: { address: (k) => k.rangeRateKmPerS.value, make: ranges },
  rain_rate_mm_h: { address: (k) => k.rainRateMmPerHour.value },
  free_space_db: { address: (k) => k.freeSpaceDb.value, make: losses },
  gas_db: { address: (k) => k.gasDb.value, make: losses },
  cloud_db: { address: (k) => k.cloudDb.value, make: losses },
  rain_db: { address: (k, link) => k.rainDb(link) },
  scintillation_db: { address: (k) => k.scintillationDb.value },
  attenuation_db: { address: (k) => k.attenuationDb.value },
  path_gain_db: { address: (k) => k.pathGainDb.value, make: losses },
  scintillation_sigma_db: { address: (k) => k.scintillationSigmaDb.value },
  corner_hz: { address: (k) => k.cornerHz.value, make: corners },
};

/** Each is listed once, however many of the columns it fills. */
export function makersOf(names: readonly SampleColumn["name"][]): Maker[] {
  const sources = names.map((name) => SOURCES[name]);
  return [...new Set(sources.flatMap((source) => ("address" in source && source.make) || []))];
}
