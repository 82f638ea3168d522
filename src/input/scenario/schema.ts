// Every scenario key, with its range and default.

import * as z from "zod";
import { DEFAULT_AVAILABILITY_PERCENT } from "../../base/availability.js";
import { SAMPLE_COLUMN_NAMES } from "../../base/columns/samples.js";
import {
  choice,
  filePath,
  flag,
  group,
  label,
  lateDefault,
  list,
  mustBe,
  notOneOf,
  quantity,
  quantityNotIn,
  utcTime,
  wholeNumber,
} from "../../base/keys/fields.js";
import { type Kinds, variants } from "../../base/keys/variants.js";
import { MAX_PASSES } from "../../base/pass-counts.js";
import { MOST_VAPOUR } from "../../physics/climate/climate.js";
import { RAIN } from "../../physics/rain/models.js";
import { MAX_CATALOG_NUMBER } from "../elements/element-set.js";
import { normaliseSiteName, SITE_NAMES } from "../sites.js";
import { budgetSchema } from "./budget-schema.js";

const thousandth = (value: number): number => value / 1000;

const latitudeDeg = quantity(-90, 90, "°", () => "Are the latitude and longitude swapped?").describe(
  "North is positive",
);
const longitudeDeg = quantity(-180, 360, "°").describe("East is positive");
const altitudeM = quantity(-500, 9000, "m").describe("Above sea level");
const bearingDeg = quantity(-360, 360, "°").describe("From north through east");
const temperatureK = quantityNotIn(180, 340, "K", { "°C": (value) => value + 273.15 });
const pressureHpa = quantityNotIn(250, 1100, "hPa", { Pa: (value) => value / 100, kPa: (value) => value * 10 });
const vapourGPerM3 = quantity(0, MOST_VAPOUR.gPerM3, "g/m³");
const vapourKgPerM2 = quantity(0, MOST_VAPOUR.kgPerM2, "kg/m²");
const cloudKgPerM2 = quantityNotIn(0, 10, "kg/m²", { "g/m²": thousandth });
const percent = quantity(1e-6, 100, "%").describe("The share of the year for which the value is exceeded");

export const rainRatesSchema = list(group({ percent, mmPerHour: quantity(0, 2000, "mm/h") }), 0, 200, "rows");

export const climateSchema = group({
  name: label(),
  latitudeDeg,
  longitudeDeg,
  altitudeM,
  rainHeightKm: quantityNotIn(0, 8, "km", { metres: thousandth }).describe("Above sea level"),
  temperatureK,
  pressureHpa: pressureHpa.describe("The total pressure at the station"),
  wetRefractivity: quantity(0, 300, "").describe("The median N_wet"),
  rainPercent: quantity(0, 100, "%").describe("The share of the year with any rain"),
  rainRates: z
    .union([rainRatesSchema, filePath("a CSV file")], {
      error: mustBe("a list of { percent, mmPerHour }, or the path of a CSV file"),
    })
    .describe("Rows, or a CSV file of percent and mm/h"),
  cloudLiquid: list(group({ percent, kgPerM2: cloudKgPerM2 }), 1, 50, "rows"),
  waterVapour: list(group({ percent, gPerM3: vapourGPerM3, kgPerM2: vapourKgPerM2 }), 1, 50, "rows"),
});

const siteError = ({ input }: { input?: unknown }): string =>
  `${notOneOf(input, SITE_NAMES)} For any other place, give its latitude and longitude.`;

export const stationSchema = group({
  site: z
    .string({ error: siteError })
    .overwrite(normaliseSiteName)
    .refine((name) => SITE_NAMES.includes(name), { error: siteError })
    .meta({ description: "A built-in site, in place of a position", examples: [...SITE_NAMES] })
    .optional(),
  latitudeDeg: latitudeDeg.optional(),
  longitudeDeg: longitudeDeg.optional(),
  altitudeM: altitudeM.optional(),
  minElevationDeg: quantity(5, 89, "°").describe("The mask").default(10),
  antenna: group({
    diameterM: quantityNotIn(0.01, 100, "m", { centimetres: (value) => value / 100 }).default(1.2),
    efficiency: quantityNotIn(0.01, 1, "", { "per cent": (value) => value / 100 }).default(0.65),
  }).prefault({}),
  rainEdition: z
    .literal([7, 5], {
      error: mustBe("7 or 5", (value) => value === 6 && "Edition 6 has the rain rates of edition 5."),
    })
    .describe("Of ITU-R P.837; 5 is the paper's")
    .default(7),
  climate: climateSchema
    .partial()
    .describe("Any keys of `leofade climate --json`, in place of the place's own")
    .optional(),
});

const satelliteError = mustBe("a name or a catalogue number, or a list of them");
const satellite = z.union([z.string().min(1, { error: satelliteError }), wholeNumber(0, MAX_CATALOG_NUMBER)], {
  error: satelliteError,
});

const ORBIT = variants("orbit", "type", [
  group({
    type: z.literal("circular"),
    altitudeKm: quantity(100, 25000, "km", (km) => {
      if (km >= 1e5) return `If that is in metres, write ${km / 1000}.`;
      return km > 25000 && "For a satellite that stays in place, use type: geostationary.";
    }),
    inclinationDeg: quantity(0, 180, "°").default(90),
  }),
  group({ type: z.literal("geostationary"), longitudeDeg }),
  group({
    type: z.literal("fixed"),
    elevationDeg: quantity(5, 90, "°"),
    azimuthDeg: bearingDeg.default(180),
    // At a shorter range, a path at low elevation could end inside the rain.
    rangeKm: quantityNotIn(100, 2e6, "km", { metres: thousandth }).default(38000),
  }),
  group({
    type: z.literal("elements"),
    file: filePath("a TLE or OMM file").describe("TLE, or OMM as JSON, CSV, XML or KVN"),
    satellites: z
      .union([list(satellite, 1, 100_000, "satellites"), satellite], { error: satelliteError })
      .describe("Names or catalogue numbers; by default, all")
      .optional(),
    start: utcTime().describe("In UTC; by default, the satellites' newest epoch").optional(),
    days: quantity(0.001, 60, "days", (days) => days > 60 && "A longer campaign goes round the same passes.")
      .describe("The length of the window in which passes are found")
      .default(7),
    ignoreChecksums: lateDefault(flag().describe("Takes TLE lines whose checksums are wrong"), false),
  }),
]);

const link = group({
  name: label().optional(),
  frequencyGhz: quantityNotIn(4, 55, "GHz", { Hz: (value) => value / 1e9, MHz: thousandth }),
  tiltDeg: quantity(-180, 180, "°").describe("Polarisation: 0 horizontal, 90 vertical, 45 circular").default(45),
  budget: budgetSchema.describe("For Es/N0, availability and throughput").optional(),
});

const furtherStation = group(
  {
    name: label().optional(),
    eastKm: quantity(-1e6, 1e6, "km").describe("From the main station; 0 if only northKm is given").optional(),
    northKm: quantity(-1e6, 1e6, "km").describe("From the main station; 0 if only eastKm is given").optional(),
    latitudeDeg: latitudeDeg.optional(),
    longitudeDeg: longitudeDeg.optional(),
  },
  new Map([
    ["westKm", "is not a known key. Give a negative eastKm."],
    ["southKm", "is not a known key. Give a negative northKm."],
  ]),
);

export const SECTIONS_WITH_KINDS: readonly Kinds[] = [ORBIT, RAIN];

// A number beyond the safe integers would be rounded when parsed, so two different seeds could become one.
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
  linkSeconds: quantity(1, 1e15, "s").describe("In place of passes").optional(),
  seed: z.union([seedNumber, z.string()], { error: seedError }).default(1),
  weather: choice(["weighted", "natural", "rain", "clear"])
    .describe("weighted: 3 passes in 4 are wet, and weights restore the average year")
    .default("weighted"),
  sampleRateHz: quantity(0.1, 1000, "Hz").default(1),
  runSeconds: quantity(0.001, 86400, "s")
    .describe("A satellite that stays up longer is cut into runs of this length")
    .default(1200),
}).refine(({ passes, linkSeconds }) => passes === undefined || linkSeconds === undefined, {
  path: ["linkSeconds"],
  error: "is given as well as campaign.passes. Keep one of the two.",
});

export const scenarioSchema = group({
  $schema: z
    .string({ error: mustBe("text") })
    .describe("For editors; it changes nothing")
    .optional(),
  station: stationSchema,
  orbit: ORBIT.schema,
  links: list(link, 1, 16, "links"),
  rain: RAIN.schema.prefault({}),
  wind: group({
    medianKmPerHour: quantity(0, 500, "km/h").default(30),
    // biome-ignore lint/suspicious/noApproximativeNumericConstant: writing the documented 0.693 must change nothing
    sigmaLn: quantity(0, 2, "").describe("σ of ln speed; 0 for a steady wind").default(0.693),
    towardDeg: bearingDeg.optional(),
  }).prefault({}),
  turbulence: group({
    heightKm: quantityNotIn(0.05, 20, "km", { metres: thousandth })
      .describe("The top of the turbulent layer")
      .default(1),
    varyIntensity: flag().describe("Draws a factor on σ for each pass").default(true),
    growInRain: flag().describe("Raises σ in rain fades").default(true),
    deepenFades: lateDefault(flag().describe("Makes fades deeper than enhancements, as ITU-R P.1853 does"), true),
    structureConstant: quantity(0, 1e-9, "m^(-2/3)", () => "It is Cn², typically 1e-15 to 1e-12.")
      .describe("Cn², in place of P.618's σ")
      .optional(),
  }).prefault({}),
  atmosphere: group({ temperatureK, pressureHpa, vapourGPerM3, vapourKgPerM2, cloudKgPerM2 })
    .partial()
    .describe("Pins these for every pass")
    .optional(),
  diversity: list(furtherStation, 0, 8, "stations")
    .describe("Further stations within 50 km, under the same rain field")
    .optional(),
  campaign: campaign.prefault({}),
  statistics: group({
    fadeThresholdDb: quantity(0, 1000, "dB")
      .describe("Slopes count where the rain attenuation is above this")
      .default(1),
    slopeIntervalS: quantity(0.001, 3600, "s").default(2),
    marginsDb: list(quantity(0.001, 1000, "dB"), 0, 100, "margins")
      .describe("Over free space")
      .default(() => [3, 6, 10, 15, 20, 30]),
    availabilityPercent: lateDefault(
      quantity(
        50,
        99.999,
        "%",
        (percent) => percent > 0 && percent < 1 && "It is the time that the link is up, such as 99.9.",
      ).describe("The share of link time for which the closing sentence gives the margin"),
      DEFAULT_AVAILABILITY_PERCENT,
    ),
  }).prefault({}),
  output: group({
    columns: list(choice(SAMPLE_COLUMN_NAMES), 1, 100, "column names")
      .overwrite((names) => [...new Set(names)])
      .describe("The sample columns to write")
      .optional(),
  }).optional(),
});

/** A scenario as a user writes it: only `station`, `orbit` and `links` are required. */
export type ScenarioInput = z.input<typeof scenarioSchema>;

/** A checked scenario with its defaults filled in. It may be changed, and given wherever a ScenarioInput is asked for. */
export type Scenario = z.output<typeof scenarioSchema>;
