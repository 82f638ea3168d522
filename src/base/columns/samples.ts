// The columns of the samples and of the passes. Their names and types are part of format 1.

import { column } from "./column.js";

/** The name of station 0 in tables, charts and exports. */
export const MAIN_STATION = "main";

const PASS = column("pass", "uint32", "1", "Number of the pass, from 0");
export const LINK = column("link", "uint8", "1", "Place of the link in the scenario's list, from 0");
const WEIGHT = column("weight", "float32", "1", "Weight of the pass, to be used in every statistic");

export const SAMPLE_COLUMNS = [
  PASS,
  column("station", "uint8", "1", "0 for the main station; from 1, those of the scenario's diversity list"),
  LINK,
  column("time_s", "float64", "s", "Time from the start of the pass"),
  WEIGHT,
  column("elevation_deg", "float32", "deg", "Elevation of the satellite"),
  column("azimuth_deg", "float32", "deg", "Azimuth of the satellite, from north through east"),
  column("range_km", "float32", "km", "Distance to the satellite"),
  column("range_rate_km_s", "float32", "km/s", "Rate of change of the range, positive going away"),
  column("rain_rate_mm_h", "float32", "mm/h", "Rain rate at the station"),
  column("free_space_db", "float32", "dB", "Free-space loss"),
  column("gas_db", "float32", "dB", "Loss to oxygen and water vapour"),
  column("cloud_db", "float32", "dB", "Loss to cloud and fog"),
  column("rain_db", "float32", "dB", "Loss to rain"),
  column("scintillation_db", "float32", "dB", "Loss to scintillation, negative for an enhancement"),
  column("attenuation_db", "float32", "dB", "Gas + cloud + rain + scintillation"),
  column("path_gain_db", "float32", "dB", "-(free space + attenuation)"),
  column(
    "scintillation_sigma_db",
    "float32",
    "dB",
    "Standard deviation of the scintillation, before fades are deepened",
  ),
  column("corner_hz", "float32", "Hz", "Corner frequency of the scintillation's spectrum"),
  column("esn0_db", "float32", "dB", "Energy of a symbol over the density of the noise"),
  column("modcod", "uint8", "1", "Number of the mode that ACM chose; 0 for none"),
  column("throughput_mbit_s", "float32", "Mbit/s", "Data carried; 0 where Es/N0 is below the chosen mode's threshold"),
  column("doppler_hz", "float32", "Hz", "Doppler shift of the carrier, positive coming closer"),
  column("sky_temperature_k", "float32", "K", "Noise temperature of the sky along the path"),
  column("xpd_db", "float32", "dB", "Cross-polar discrimination in rain, at most 60"),
] as const;

export const PASS_COLUMNS = [
  PASS,
  WEIGHT,
  column("wet", "bool", "1", "Whether the pass has a rain field; its path may still miss every cell"),
  column("duration_s", "float64", "s", "Number of samples over the sample rate"),
  column("max_elevation_deg", "float32", "deg", "Highest elevation among the samples"),
  column("wind_km_h", "float32", "km/h", "Wind speed"),
  column("wind_toward_deg", "float32", "deg", "Bearing that the wind blows toward, from north through east"),
  column("cloud_kg_m2", "float32", "kg/m2", "Column of cloud liquid"),
  column("vapour_kg_m2", "float32", "kg/m2", "Column of water vapour"),
] as const;

/** Extra columns of passes.arrow, after `PASS_COLUMNS`, in a run on real satellites. */
export const IDENTITY_COLUMNS = [
  column("satellite", "utf8", "1", "Name of the satellite, or its catalogue number if it has none"),
  column("catalog_number", "uint32", "1", "Number of the satellite in the catalogue"),
  column("start_time", "timestamp", "ms", "Time of the first sample, in UTC"),
] as const;

export type SampleColumn = (typeof SAMPLE_COLUMNS)[number];
/** A samples column that a scenario writes. `lackingLinks` lists the links that have no values for it. */
export type PlannedColumn = SampleColumn & { readonly lackingLinks?: readonly number[] };
export type PassColumn = (typeof PASS_COLUMNS)[number];

export const SAMPLE_COLUMN_NAMES: readonly SampleColumn["name"][] = SAMPLE_COLUMNS.map(({ name }) => name);
