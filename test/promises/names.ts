// The names in what leofade writes and prints. Add to these lists, and never take from them.

import { words } from "./support.js";

/** Dotted paths, sorted, as `keysOf` gives them. */
const keys = (own, groups = {}) =>
  [
    ...words(own),
    ...Object.entries(groups).flatMap(([key, inner]) => [key, ...inner.map((path) => `${key}.${path}`)]),
  ].sort();

const exceedance = keys("percent rainDb attenuationDb attenuationLowDb attenuationHighDb pathLossDb");
const outage = keys("marginDb percent lowPercent highPercent");
const budget = keys(
  `availabilityPercent availabilityLowPercent availabilityHighPercent gigabytesPerPass gigabytesPerDay
  lowGigabytesPerDay highGigabytesPerDay meanMbitPerS delayS`,
  { esn0: keys("percent esn0Db"), modes: keys("modcod name percent") },
);

/** With ACM and further stations. */
export const SUMMARY = keys("passes linkSeconds passesPerDay weather conditional slopeIntervalS", {
  links: keys("name frequencyGhz", {
    exceedance,
    outage,
    fadeSlope: keys("percent risingDbPerS fallingDbPerS"),
    fadeDuration: keys("marginDb fadesPerHour meanS cutShortPerHour cutShortMeanS"),
    elevationBands: keys("minElevationDeg maxElevationDeg timePercent", { exceedance, outage }),
    budget,
    diversity: keys("percent rainDb attenuationDb attenuationLowDb attenuationHighDb gainDb"),
    diversityBudget: budget,
    margin: keys(`availabilityPercent attenuationDb attenuationLowDb attenuationHighDb clearSkyDb p618Db
      diversityAttenuationDb`),
  }),
});

/** Over every orbit and rain model. The scenario's own keys are the schema's. */
export const MANIFEST = keys(
  `formatVersion complete product version passes passesPerPart sampleParts warnings elementsSha256 gridsSha256
  scenario checksums manifestChecksum`,
  { rain: keys("wetProbability cellsPerKm2 rainRateErrorPercent p0 kappa rStarMmPerHour") },
);

export const ELEMENTS = keys(`OBJECT_NAME NORAD_CAT_ID EPOCH MEAN_MOTION ECCENTRICITY INCLINATION RA_OF_ASC_NODE
  ARG_OF_PERICENTER MEAN_ANOMALY BSTAR`);

export const COMPARISON_MANIFEST = keys(
  "formatVersion complete product version title keys warnings scenariosSha256 checksums manifestChecksum",
  {
    variants: keys("name values folder paired"),
  },
);

export const COMPARISON = keys("warnings", {
  variants: keys("name values folder paired linkSecondsPerSecond", {
    figures: keys("link statistic percent marginDb value low high difference differenceLow differenceHigh"),
    summary: SUMMARY,
  }),
});

export const STATISTICS = keys(`attenuation_db rain_db path_loss_db rising_db_s falling_db_s outage_percent esn0_db
  availability_percent gigabytes_per_pass gigabytes_per_day diversity_attenuation_db diversity_gain_db
  diversity_esn0_db diversity_availability_percent diversity_gigabytes_per_pass diversity_gigabytes_per_day
  fade_margin_db diversity_fade_margin_db`);

export const SHARD = keys("passes linkSeconds", { shard: keys("index count") });

export const PASS = keys("pass durationS maxElevationDeg startAzimuthDeg endAzimuthDeg");
export const REAL_PASS = [...PASS, ...keys("satellite catalogNumber startTime")].sort();

export const CLIMATE = keys(
  "name latitudeDeg longitudeDeg altitudeM rainHeightKm temperatureK pressureHpa wetRefractivity rainPercent",
  {
    rainRates: keys("percent mmPerHour"),
    cloudLiquid: keys("percent kgPerM2"),
    waterVapour: keys("percent gPerM3 kgPerM2"),
  },
);

/** In order, as name:type. A bare name has the usual type. */
const columns = (usual, text) => words(text).map((name) => (name.includes(":") ? name : `${name}:${usual}`));

/** Of a run that has them all. */
export const COLUMNS = {
  "samples/part-000000.arrow": columns(
    "Float32",
    `pass:Uint32 station:Uint8 link:Uint8 time_s:Float64 weight elevation_deg azimuth_deg range_km range_rate_km_s
    rain_rate_mm_h free_space_db gas_db cloud_db rain_db scintillation_db attenuation_db path_gain_db
    scintillation_sigma_db corner_hz esn0_db modcod:Uint8 throughput_mbit_s doppler_hz sky_temperature_k xpd_db`,
  ),
  "passes.arrow": columns(
    "Float32",
    `pass:Uint32 weight wet:Bool duration_s:Float64 max_elevation_deg wind_km_h wind_toward_deg cloud_kg_m2
    vapour_kg_m2 satellite:Utf8 catalog_number:Uint32 start_time:Timestamp<MILLISECOND,UTC>`,
  ),
  "exceedance.arrow": columns(
    "Float64",
    `link:Uint8 band:Uint8 min_elevation_deg max_elevation_deg percent rain_db rain_low_db rain_high_db attenuation_db
    attenuation_low_db attenuation_high_db path_loss_db path_loss_low_db path_loss_high_db conditional:Bool`,
  ),
  "fade_slope.arrow": columns(
    "Float64",
    `link:Uint8 percent rising_db_s rising_low_db_s rising_high_db_s falling_db_s falling_low_db_s falling_high_db_s
    conditional:Bool`,
  ),
  "fade_duration.arrow": columns(
    "Float64",
    `link:Uint8 margin_db cut_short:Bool duration_s fades_per_hour fades_percent time_percent passes:Uint32
    conditional:Bool`,
  ),
  "spectrum.arrow": columns("Float64", "link:Uint8 frequency_hz rain_db2_hz scintillation_db2_hz conditional:Bool"),
  "diversity.arrow": columns(
    "Float64",
    `link:Uint8 percent rain_db rain_low_db rain_high_db attenuation_db attenuation_low_db attenuation_high_db gain_db
    conditional:Bool`,
  ),
};

/** With one varied key of numbers, and one of text. */
export const COMPARISON_COLUMNS = columns(
  "Float64",
  `variant:Uint32 name:Utf8 rain.cellScale rain.profile:Utf8 link:Uint8 statistic:Utf8 unit:Utf8 percent margin_db
  value low high difference difference_low difference_high paired:Bool conditional:Bool`,
);
