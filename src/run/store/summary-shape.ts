// The shape of summary.json in a run that has no checksums, and whose file may therefore have been edited unseen.

import * as z from "zod";

const figure = z.number().nullable();

const figures = (names: string): Record<string, typeof figure> =>
  Object.fromEntries(names.split(" ").map((name) => [name, figure]));

/** A list whose rows are each a number named `key`, and the named figures. */
const rows = (key: string, names: string) => z.array(z.object({ [key]: z.number(), ...figures(names) }));

const exceedance = rows("percent", "rainDb attenuationDb attenuationLowDb attenuationHighDb pathLossDb").min(1);
const outage = rows("marginDb", "percent lowPercent highPercent");

const budget = z.object({
  ...figures("availabilityPercent availabilityLowPercent availabilityHighPercent"),
  ...figures("gigabytesPerPass gigabytesPerDay lowGigabytesPerDay highGigabytesPerDay meanMbitPerS delayS"),
  oneAntennaGigabytesPerDay: figure.optional(),
  esn0: rows("percent", "esn0Db"),
  modes: z.array(z.object({ modcod: z.number(), name: z.string(), percent: figure })),
});

const firstLink = z.object({
  name: z.string(),
  frequencyGhz: z.number(),
  exceedance: rows("percent", "rainDb attenuationDb pathLossDb").min(1),
  outage: rows("marginDb", "percent"),
  fadeSlope: rows("percent", "risingDbPerS fallingDbPerS"),
});

const band = z.object({
  minElevationDeg: z.number(),
  maxElevationDeg: z.number(),
  timePercent: z.number(),
  exceedance,
  outage,
});

const link = firstLink.extend({
  exceedance,
  outage,
  fadeDuration: rows("marginDb", "fadesPerHour meanS cutShortPerHour cutShortMeanS"),
  elevationBands: z.array(band).min(1),
  margin: z
    .object({
      availabilityPercent: z.number(),
      ...figures("attenuationDb attenuationLowDb attenuationHighDb clearSkyDb p618Db"),
      diversityAttenuationDb: figure.optional(),
    })
    .optional(),
  budget: budget.optional(),
  diversity: rows("percent", "rainDb attenuationDb attenuationLowDb attenuationHighDb gainDb").optional(),
  diversityBudget: budget.optional(),
});

/** The dotted key of the first value that is missing or of the wrong kind, if any. Version 0.1 had no intervals. */
export function misshapenKey(summary: unknown, hasIntervals: boolean): string | undefined {
  const shape = z.object({
    passes: z.number(),
    linkSeconds: z.number().positive(),
    passesPerDay: figure,
    weather: z.enum(["weighted", "natural", "rain", "clear"]),
    conditional: z.boolean(),
    slopeIntervalS: z.number(),
    links: z.array(hasIntervals ? link : firstLink),
  });
  return shape.safeParse(summary, { jitless: true }).error?.issues[0]?.path.join(".");
}
