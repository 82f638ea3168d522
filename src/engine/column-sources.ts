// Where each samples column comes from. A column that no statistic needs is computed only when it is asked for.

import type { SampleColumn } from "../base/columns/samples.js";
import { at } from "../base/numerics/arrays.js";
import type { Channel } from "./channel.js";
import type { Kernels } from "./kernels.js";
import type { Series } from "./pass.js";
import type { Receiver } from "./receiver.js";

/** Fills one or more of the kernels' columns for a series. */
export type Maker = (series: Series, channel: Channel, receiver: Receiver) => void;

export type Source =
  /** One value for every row of a series. */
  | { readonly value: (series: Series) => number }
  | {
      readonly address: (kernels: Kernels, link: number) => number;
      /** What must run, in this order, before the column is read. */
      readonly makers?: readonly Maker[];
    };

/** Wraps the maker of a column that all stations and links share, so that it runs only for a pass's first series. */
const once =
  (make: (channel: Channel) => void): Maker =>
  ({ link, station }, channel) => {
    if (link === 0 && station === 0) make(channel);
  };

const times = once(({ kernels, model }) => kernels.writeTimes(model.sampleRateHz));
const elevations = once(({ kernels }) => kernels.writeElevations());
const azimuths = once(({ kernels }) => kernels.writeAzimuths());
const ranges = once(({ kernels, model }) => kernels.writeRanges(model.sampleRateHz));
const losses: Maker = ({ link, zenithGasDb, zenithCloudDb }, { kernels }) =>
  kernels.writeLosses(link, zenithGasDb, zenithCloudDb);
const pathCorners = once(({ kernels, model }) =>
  kernels.writePathCorners(model.turbulence.heightKm, model.sampleRateHz),
);
const corners: Maker = ({ link }, { kernels }) => kernels.writeLinkCorners(link);
const budget: Maker = (series, _, receiver) => receiver.receive(series);
const throughputs: Maker = (series, _, receiver) => {
  const reception = receiver.receive(series);
  if (reception) receiver.writeThroughputs(reception);
};
const dopplers: Maker = ({ link }, { kernels }) => kernels.writeDopplers(link);
const skies: Maker = ({ link, zenithGasDb, zenithCloudDb }, { kernels }) =>
  kernels.writeSkyTemperatures(link, zenithGasDb + zenithCloudDb);
const xpds: Maker = ({ link }, { kernels, xpd }) => {
  const { rainLink, at1DbDb, dbPerDecade } = at(xpd.sources, link);
  kernels.writeXpds(rainLink, at1DbDb, dbPerDecade);
};

export const SOURCES: Record<SampleColumn["name"], Source> = {
  pass: { value: ({ pass }) => pass.index },
  station: { value: ({ station }) => station },
  link: { value: ({ link }) => link },
  time_s: { address: (k) => k.timeS.value, makers: [times] },
  weight: { value: ({ pass }) => pass.weather.weight },
  elevation_deg: { address: (k) => k.elevationDeg.value, makers: [elevations] },
  azimuth_deg: { address: (k) => k.azimuthDeg.value, makers: [azimuths] },
  range_km: { address: (k) => k.rangeKm.value, makers: [ranges] },
  range_rate_km_s: { address: (k) => k.rangeRateKmPerS.value, makers: [ranges] },
  rain_rate_mm_h: { address: (k) => k.rainRateMmPerHour.value },
  free_space_db: { address: (k) => k.freeSpaceDb.value, makers: [losses] },
  gas_db: { address: (k) => k.gasDb.value, makers: [losses] },
  cloud_db: { address: (k) => k.cloudDb.value, makers: [losses] },
  rain_db: { address: (k, link) => k.rainDb(link) },
  scintillation_db: { address: (k) => k.scintillationDb.value },
  attenuation_db: { address: (k) => k.attenuationDb.value },
  path_gain_db: { address: (k) => k.pathGainDb.value, makers: [losses] },
  scintillation_sigma_db: { address: (k) => k.scintillationSigmaDb.value },
  corner_hz: { address: (k) => k.cornerHz.value, makers: [pathCorners, corners] },
  esn0_db: { address: (k) => k.esn0Db.value, makers: [budget] },
  modcod: { address: (k) => k.modcod.value, makers: [budget] },
  throughput_mbit_s: { address: (k) => k.throughputMbitPerS.value, makers: [throughputs] },
  doppler_hz: { address: (k) => k.dopplerHz.value, makers: [ranges, dopplers] },
  sky_temperature_k: { address: (k) => k.skyTemperatureK.value, makers: [skies] },
  xpd_db: { address: (k) => k.xpdDb.value, makers: [xpds] },
};

/** The makers that some columns need. Each is listed once, however many of the columns it fills. */
export function makersOf(names: readonly SampleColumn["name"][]): Maker[] {
  const sources = names.map((name) => SOURCES[name]);
  return [...new Set(sources.flatMap((source) => ("address" in source && source.makers) || []))];
}
