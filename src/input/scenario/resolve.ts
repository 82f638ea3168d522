import { DEFAULT_AVAILABILITY_PERCENT } from "../../base/availability.js";
import { MAIN_STATION, type SampleColumn } from "../../base/columns/samples.js";
import { KeyError, type Warned } from "../../base/errors.js";
import { withLateDefaults } from "../../base/keys/variants.js";
import type { Memo } from "../../base/memo.js";
import { DEFAULT_PASSES } from "../../base/pass-counts.js";
import { describe } from "../../base/suggest.js";
import type { Climate } from "../../physics/climate/climate.js";
import { RAIN } from "../../physics/rain/models.js";
import { type ResolvedBudget, resolveBudget } from "./budgets.js";
import { columnsToWrite } from "./output-columns.js";
import type { Scenario } from "./schema.js";
import { stationClimate } from "./station.js";

type Named<T> = T & { name: string };

type ResolvedLink = Named<Scenario["links"][number]> & { budget?: ResolvedBudget };

/**
 * A scenario with the defaults that depend on other keys filled in as well.
 * `loadScenario` leaves these out, so that a program can change a site or a frequency and have the rest follow.
 */
export interface ResolvedScenario extends Scenario {
  station: Scenario["station"] & { climate: Climate };
  links: ResolvedLink[];
  diversity?: Named<NonNullable<Scenario["diversity"]>[number]>[];
  output: { columns: SampleColumn["name"][] };
}

const OWNERS = { links: "link", diversity: "station" };

/** Gives each unnamed item its default name, numbered if that is taken. Refuses a name that the user gave twice. */
function withNames<T extends { name?: string }>(
  key: keyof typeof OWNERS,
  items: readonly T[],
  usualName: (item: T, index: number) => string,
): Named<T>[] {
  const taken = new Set(key === "diversity" ? [MAIN_STATION] : []);
  items.forEach(({ name }, i) => {
    if (name === undefined) return;
    if (taken.has(name))
      throw new KeyError([key, i, "name"], `${describe(name)} is also another ${OWNERS[key]}'s. Rename one.`);
    taken.add(name);
  });
  return items.map((item, i) => {
    const { name: chosen, ...rest } = item;
    let name = chosen ?? usualName(item, i);
    for (let copy = 2; chosen === undefined && taken.has(name); copy++) name = `${usualName(item, i)} (${copy})`;
    taken.add(name);
    return { name, ...rest } as Named<T>;
  });
}

async function resolveLinks(given: Scenario["links"]): Promise<Warned<{ links: ResolvedLink[] }>> {
  const links: ResolvedLink[] = [];
  const warnings: string[] = [];
  for (const { budget, ...link } of withNames("links", given, ({ frequencyGhz }) => `${frequencyGhz} GHz`)) {
    const resolved = budget && (await resolveBudget(budget, links.length));
    links.push(resolved ? { ...link, budget: resolved.budget } : link);
    warnings.push(...(resolved?.warnings ?? []));
  }
  return { links, warnings: [...new Set(warnings)] };
}

/** Completes a checked scenario with its climate, tables of modes, names, output columns and remaining defaults. */
export async function resolveScenario(
  { $schema, diversity = [], ...scenario }: Scenario,
  memo: Memo,
): Promise<Warned<{ scenario: ResolvedScenario }>> {
  const { station, turbulence, campaign, statistics } = scenario;
  const { links, warnings: linkWarnings } = await resolveLinks(scenario.links);
  const { minElevationDeg, antenna, ...place } = station;
  const { climate, warnings } = await memo(["climate", place], () => stationClimate(station));
  const hasLength = campaign.passes !== undefined || campaign.linkSeconds !== undefined;
  const resolved = {
    ...scenario,
    station: { ...station, climate },
    links,
    rain: withLateDefaults(RAIN, scenario.rain),
    turbulence: { ...turbulence, deepenFades: turbulence.deepenFades ?? true },
    campaign: hasLength ? campaign : { ...campaign, passes: DEFAULT_PASSES },
    statistics: { ...statistics, availabilityPercent: statistics.availabilityPercent ?? DEFAULT_AVAILABILITY_PERCENT },
    ...(diversity.length > 0 && { diversity: withNames("diversity", diversity, (_, i) => `station ${i + 1}`) }),
    output: { columns: columnsToWrite({ ...scenario, diversity }) },
  };
  return { scenario: resolved, warnings: [...warnings, ...linkWarnings] };
}
