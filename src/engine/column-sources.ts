// Where each column of the samples comes from. Those that no statistic needs are made only when they are asked for.

import type { SampleColumn } from "../base/columns/samples.js";
import { at } from "../base/numerics/arrays.js";
import { xpdTerms } from "../physics/itu/p618.js";
import type { Channel, Pass } from "./channel.js";
import type { Kernels } from "./kernels.js";

/** Fills one or more of the kernels' columns, while they hold one link at one station of one pass. */
export type Maker = (channel: Channel, pass: Pass, link: number, station: number) => void;

export type Source =
  /** The same for all of a link's rows at a station in a pass. */
  | { readonly value: (pass: Pass, link: number, station: number) => number }
  | {
      readonly address: (kernels: Kernels, link: number) => number;
      /** In order. */
      readonly makers?: readonly Maker[];
    };

/** For a column that the stations and links share. */
const once =
  (make: (channel: Channel) => void): Maker =>
  (channel, _, link, station) => {
    if (link === 0 && station === 0) make(channel);
  };

const times = once(({ kernels, model }) => kernels.writeTimes(model.sampleRateHz));
const elevations = once(({ kernels }) => kernels.writeElevations());
const azimuths = once(({ kernels }) => kernels.writeAzimuths());
const ranges = once(({ kernels, model }) => kernels.writeRanges(model.sampleRateHz));
const losses: Maker = (channel, pass, link) => channel.writeLosses(pass, link);
const pathCorners = once(({ kernels, model }) =>
  kernels.writePathCorners(model.turbulence.heightKm, model.sampleRateHz),
);
const corners: Maker = ({ kernels }, _, link) => kernels.writeLinkCorners(link);
const budget: Maker = (channel, pass, link) => channel.findBudget(pass, link);
const throughputs: Maker = ({ kernels, model }, _, link) => {
  if (at(model.links, link).budget?.hasAcm) kernels.writeThroughputs(link);
};
const dopplers: Maker = ({ kernels }, _, link) => kernels.writeDopplers(link);
const skies: Maker = (channel, pass, link) => channel.writeSkyTemperatures(pass, link);
const xpds: Maker = ({ kernels, model }, _, link) => {
  const { frequencyGhz, tiltDeg } = at(model.links, link);
  const { at1DbDb, dbPerDecade } = xpdTerms(frequencyGhz, tiltDeg);
  kernels.writeXpds(link, at1DbDb, dbPerDecade);
};

export const SOURCES: Record<SampleColumn["name"], Source> = {
  pass: { value: (pass) => pass.index },
  station: { value: (_, __, station) => station },
  link: { value: (_, link) => link },
  time_s: { address: (k) => k.timeS.value, makers: [times] },
  weight: { value: (pass) => pass.weather.weight },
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
  throughput_mbit_s: { address: (k) => k.throughputMbitPerS.value, makers: [budget, throughputs] },
  doppler_hz: { address: (k) => k.dopplerHz.value, makers: [ranges, dopplers] },
  sky_temperature_k: { address: (k) => k.skyTemperatureK.value, makers: [skies] },
  xpd_db: { address: (k) => k.xpdDb.value, makers: [xpds] },
};

/** Each is listed once, however many of the columns it fills. */
export function makersOf(names: readonly SampleColumn["name"][]): Maker[] {
  const sources = names.map((name) => SOURCES[name]);
  return [...new Set(sources.flatMap((source) => ("address" in source && source.makers) || []))];
}
