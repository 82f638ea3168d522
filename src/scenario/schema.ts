// Every scenario key, with its range and default.

import * as z from "zod";
import { normaliseSiteName, SITE_NAMES } from "../climate/sites.js";
import { SAMPLE_COLUMN_NAMES } from "../columns.js";
import { MAX_PEAK_MM_PER_HOUR, MIN_RAIN_MM_PER_HOUR } from "../rain/field.js";
import {
  choice,
  flag,
  group,
  label,
  list,
  mustBe,
  notOneOf,
  quantity,
  quantityNotIn,
  variants,
  wholeNumber,
} from "./fields.js";

export const MAX_PASSES = 2 ** 32 - 1;
export const DEFAULT_PASSES = 3000;

const thousandth = (value: number): number => value / 1000;

const latitudeDeg = quantity(-90, 90, "°", () => "Are the latitude and longitude swapped?");
const longitudeDeg = quantity(-180, 360, "°");
const altitudeM = quantity(-500, 9000, "m");
const bearingDeg = quantity(-360, 360, "°");
const temperatureK = quantityNotIn(180, 340, "K", { "°C": (value) => value + 273.15 });
const pressureHpa = quantityNotIn(250, 1100, "hPa", { Pa: (value) => value / 100, kPa: (value) => value * 10 });
const vapourGPerM3 = quantity(0, 60, "g/m³");
const vapourKgPerM2 = quantity(0, 150, "kg/m²");
const cloudKgPerM2 = quantityNotIn(0, 10, "kg/m²", { "g/m²": thousandth });
const percent = quantity(1e-6, 100, "%");

export const climateSchema = group({
  name: label(),
  latitudeDeg,
  longitudeDeg,
  altitudeM,
  rainHeightKm: quantityNotIn(0, 8, "km", { metres: thousandth }),
  temperatureK,
  pressureHpa,
  wetRefractivity: quantity(0, 300, ""),
  rainPercent: quantity(0, 100, "%"),
  rainRates: list(group({ percent, mmPerHour: quantity(0, 2000, "mm/h") }), 0, 200, "rows"),
  cloudLiquid: list(group({ percent, kgPerM2: cloudKgPerM2 }), 1, 50, "rows"),
  waterVapour: list(group({ percent, gPerM3: vapourGPerM3, kgPerM2: vapourKgPerM2 }), 1, 50, "rows"),
});

const siteError = ({ input }: { input?: unknown }): string => notOneOf(input, SITE_NAMES);

const station = group({
  site: z
    .string({ error: siteError })
    .overwrite(normaliseSiteName)
    .refine((name) => SITE_NAMES.includes(name), { error: siteError })
    .optional(),
  latitudeDeg: latitudeDeg.optional(),
  longitudeDeg: longitudeDeg.optional(),
  altitudeM: altitudeM.optional(),
  minElevationDeg: quantity(5, 89, "°").default(10),
  antenna: group({
    diameterM: quantityNotIn(0.01, 100, "m", { centimetres: (value) => value / 100 }).default(1.2),
    efficiency: quantityNotIn(0.01, 1, "", { "per cent": (value) => value / 100 }).default(0.65),
  }).prefault({}),
  rainEdition: z.literal(7, { error: mustBe("7, the edition of P.837 that the built-in sites carry") }).default(7),
  climate: climateSchema.partial().optional(),
});

const strayAltitude = new Map([
  ["altitudeKm", 'is used only with type: circular. To change the type with --set, give the whole "orbit={ … }".'],
]);

const orbit = variants("type", [
  group({
    type: z.literal("circular"),
    altitudeKm: quantity(100, 25000, "km", (km) => {
      if (km >= 1e5) return `If that is in metres, write ${km / 1000}.`;
      return km > 25000 && "For a satellite that stays in place, use type: geostationary.";
    }),
    inclinationDeg: quantity(0, 180, "°").default(90),
  }),
  group({ type: z.literal("geostationary"), longitudeDeg }, strayAltitude),
  group(
    {
      type: z.literal("fixed"),
      elevationDeg: quantity(5, 90, "°"),
      azimuthDeg: bearingDeg.default(180),
      // Any nearer, and a low path could end inside the rain.
      rangeKm: quantityNotIn(100, 2e6, "km", { metres: thousandth }).default(38000),
    },
    strayAltitude,
  ),
]);

const link = group({
  name: label().optional(),
  frequencyGhz: quantityNotIn(4, 55, "GHz", { Hz: (value) => value / 1e9, MHz: thousandth }),
  tiltDeg: quantity(-180, 180, "°").default(45),
});

const placedCell = group({
  eastKm: quantity(-1e5, 1e5, "km"),
  northKm: quantity(-1e5, 1e5, "km"),
  peakMmPerHour: quantity(MIN_RAIN_MM_PER_HOUR, MAX_PEAK_MM_PER_HOUR, "mm/h"),
  rho0Km: quantity(0.01, 1e9, "km"),
});

const strayCells = new Map([["cells", "is used only with rain.model: cells."]]);

const rain = variants("model", [
  group({ model: z.literal("excell").default("excell") }, strayCells),
  group({ model: z.literal("goldhirsh") }, strayCells),
  group({ model: z.literal("cells"), cells: list(placedCell, 0, 10000, "cells") }),
]);

// A larger number would be rounded as it is read, and two seeds would become one.
const seedError = mustBe(
  "text, or a number of up to 15 digits",
  (value) => typeof value === "number" && "Put it in quotes.",
);
const seedNumber = z
  .number()
  .min(Number.MIN_SAFE_INTEGER, { error: seedError })
  .max(Number.MAX_SAFE_INTEGER, { error: seedError });

const campaign = group({
  passes: wholeNumber(1, MAX_PASSES).optional(),
  linkSeconds: quantity(1, 1e15, "s").optional(),
  seed: z.union([seedNumber, z.string()], { error: seedError }).default(1),
  weather: choice(["weighted", "natural", "rain", "clear"]).default("weighted"),
  sampleRateHz: quantity(0.1, 1000, "Hz").default(1),
  runSeconds: quantity(0.001, 86400, "s").default(1200),
}).refine(({ passes, linkSeconds }) => passes === undefined || linkSeconds === undefined, {
  path: ["linkSeconds"],
  error: "is given as well as campaign.passes. Keep one of the two.",
});

export const scenarioSchema = group({
  station,
  orbit,
  links: list(link, 1, 16, "links"),
  rain: rain.prefault({}),
  wind: group({
    medianKmPerHour: quantity(0, 500, "km/h").default(30),
    // biome-ignore lint/suspicious/noApproximativeNumericConstant: writing the documented 0.693 must change nothing
    sigmaLn: quantity(0, 2, "").default(0.693),
    towardDeg: bearingDeg.optional(),
  }).prefault({}),
  turbulence: group({
    heightKm: quantityNotIn(0.05, 20, "km", { metres: thousandth }).default(1),
    varyIntensity: flag().default(true),
    growInRain: flag().default(true),
    structureConstant: quantity(0, 1e-9, "m^(-2/3)", () => "It is Cn², typically 1e-15 to 1e-12.").optional(),
  }).prefault({}),
  atmosphere: group({ temperatureK, pressureHpa, vapourGPerM3, vapourKgPerM2, cloudKgPerM2 }).partial().optional(),
  campaign: campaign.prefault({}),
  statistics: group({
    fadeThresholdDb: quantity(0, 1000, "dB").default(1),
    slopeIntervalS: quantity(0.001, 3600, "s").default(2),
    marginsDb: list(quantity(0.001, 1000, "dB"), 0, 100, "margins").default(() => [3, 6, 10, 15, 20, 30]),
  }).prefault({}),
  output: group({
    columns: list(choice(SAMPLE_COLUMN_NAMES), 1, 100, "column names")
      .overwrite((names) => [...new Set(names)])
      .optional(),
  }).optional(),
});

/** A scenario as a user writes it: only `station`, `orbit` and `links` are required. */
export type ScenarioInput = z.input<typeof scenarioSchema>;

/** A checked scenario with its defaults filled in. It may be changed, and given wherever a ScenarioInput is asked for. */
export type Scenario = z.output<typeof scenarioSchema>;
