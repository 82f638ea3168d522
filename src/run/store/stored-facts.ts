// Checks the facts in a manifest before they are used, since the file may have been edited.

import { join } from "node:path";
import * as z from "zod";
import { InputError } from "../../base/errors.js";
import type { Facts } from "../../engine/plan/facts.js";
import { MANIFEST_FILE } from "./layout.js";
import type { Manifest } from "./manifest.js";
import { hasElements } from "./manifest.js";

const mode = z.object({ modcod: z.number(), name: z.string(), bitsPerSymbol: z.number(), esn0Db: z.number() });

const budget = z.object({
  losslessDb: z.number(),
  receiverTemperatureK: z.number().optional(),
  symbolRateMbaud: z.number(),
  modes: z.array(mode),
  hasAcm: z.boolean(),
  marginDb: z.number(),
  delaySamples: z.number(),
});

const factsSchema: z.ZodType<Facts> = z.object({
  weather: z.enum(["weighted", "natural", "rain", "clear"]),
  odds: z.object({ wetProbability: z.number(), wetShare: z.number(), wetWeight: z.number(), dryWeight: z.number() }),
  rain: z.object({ falls: z.enum(["sometimes", "always", "never"]), canFade: z.boolean(), isRandom: z.boolean() }),
  orbit: z.object({
    passesPerDay: z.number().nullable(),
    meanPassS: z.number(),
    cyclePasses: z.number().optional(),
    satellites: z.object({ count: z.number(), firstName: z.string(), startMs: z.number() }).optional(),
    longestPassS: z.number().positive().optional(),
    meanSampledPassS: z.number().positive().optional(),
    meanInView: z.number().min(1).optional(),
  }),
  stations: z.array(z.object({ eastKm: z.number(), northKm: z.number() })),
  bandEdgesDeg: z.array(z.number()).min(2),
  links: z.array(
    z.object({
      leastPathLossDb: z.number(),
      budget: budget.optional(),
      clearSkyDb: z.number().optional(),
      p618Db: z.number().optional(),
    }),
  ),
});

function agree({ links, stations, orbit, weather, rain }: Facts, { scenario }: Manifest): boolean {
  return (
    links.length === scenario?.links?.length &&
    links.every((link, i) => Boolean(link.budget) === Boolean(scenario.links[i]?.budget)) &&
    (rain.falls === "always" || weather === scenario.campaign?.weather) &&
    stations.length === 1 + (scenario.diversity?.length ?? 0) &&
    Boolean(orbit.satellites) === hasElements({ scenario })
  );
}

/** A manifest's facts, once checked. undefined for a run made up to version 1.0.0, which stored none. */
export function storedFacts(folder: string, manifest: Manifest): Facts | undefined {
  const { facts } = manifest;
  if (facts === undefined) return undefined;
  if (factsSchema.safeParse(facts, { jitless: true }).success && agree(facts, manifest)) return facts;
  throw new InputError(
    `${join(folder, MANIFEST_FILE)} is damaged: its facts are incomplete, or are not those of its scenario.`,
  );
}
