import type { Climate } from "../climate/climate.js";
import { SAMPLE_COLUMN_NAMES, type SampleColumn } from "../columns.js";
import { KeyError, type Warned } from "../errors.js";
import { describe } from "../input/suggest.js";
import type { Memo } from "../memo.js";
import { RAIN } from "./rain-schema.js";
import { DEFAULT_PASSES, type Scenario } from "./schema.js";
import { stationClimate } from "./station.js";
import { withLateDefaults } from "./variants.js";

type NamedLink = Scenario["links"][number] & { name: string };

/**
 * A scenario with the defaults that depend on other keys filled in as well.
 * `loadScenario` leaves these out, so that a program can change a site or a frequency and have the rest follow.
 */
export interface ResolvedScenario extends Scenario {
  station: Scenario["station"] & { climate: Climate };
  links: NamedLink[];
  output: { columns: SampleColumn["name"][] };
}

function nameLinks(links: Scenario["links"]): NamedLink[] {
  const taken = new Set<string>();
  links.forEach(({ name }, i) => {
    if (name === undefined) return;
    if (taken.has(name))
      throw new KeyError(["links", i, "name"], `${describe(name)} is also another link's. Rename one.`);
    taken.add(name);
  });
  return links.map(({ name: chosen, ...link }) => {
    let name = chosen ?? `${link.frequencyGhz} GHz`;
    for (let copy = 2; chosen === undefined && taken.has(name); copy++) name = `${link.frequencyGhz} GHz (${copy})`;
    taken.add(name);
    return { name, ...link };
  });
}

export async function resolveScenario(
  { $schema, ...scenario }: Scenario,
  memo: Memo,
): Promise<Warned<{ scenario: ResolvedScenario }>> {
  const { station, campaign } = scenario;
  const links = nameLinks(scenario.links);
  const { minElevationDeg, antenna, ...place } = station;
  const { climate, warnings } = await memo(["climate", place], () => stationClimate(station));
  const hasLength = campaign.passes !== undefined || campaign.linkSeconds !== undefined;
  const resolved = {
    ...scenario,
    station: { ...station, climate },
    links,
    rain: withLateDefaults(RAIN, scenario.rain),
    campaign: hasLength ? campaign : { ...campaign, passes: DEFAULT_PASSES },
    output: { columns: scenario.output?.columns ?? [...SAMPLE_COLUMN_NAMES] },
  };
  return { scenario: resolved, warnings };
}
