// The paths of the files that a scenario names.

import { resolve } from "node:path";
import { DVB_S2_NAME } from "../../physics/modes/dvb-s2.js";
import type { Scenario } from "./schema.js";

type Link = Scenario["links"][number];

function modesFileOf({ budget }: Link): string | undefined {
  const table = budget?.acm?.table;
  return typeof table === "string" && table !== DVB_S2_NAME ? table : undefined;
}

function anchorLink(link: Link, folder: string): Link {
  const [{ budget }, file] = [link, modesFileOf(link)];
  if (!budget?.acm || file === undefined) return link;
  return { ...link, budget: { ...budget, acm: { ...budget.acm, table: resolve(folder, file) } } };
}

/** The CSV files that a scenario names, by dotted key. A resolved scenario holds their rows in place of the paths. */
export type TableFiles = Readonly<Record<string, string>>;

export function tableFilesOf({ station, links }: Scenario): TableFiles {
  const keys = [
    ["station.climate.rainRates", station.climate?.rainRates],
    ...links.map((link, i) => [`links.${i}.budget.acm.table`, modesFileOf(link)]),
  ];
  return Object.fromEntries(keys.filter(([, file]) => typeof file === "string"));
}

/** Makes the path of each file that a scenario names absolute, resolving it against `folder`. */
export function anchorPaths(scenario: Scenario, folder: string): Scenario {
  const { station, orbit, links, rain } = scenario;
  const rainRates = station.climate?.rainRates;
  return {
    ...scenario,
    station:
      typeof rainRates === "string"
        ? { ...station, climate: { ...station.climate, rainRates: resolve(folder, rainRates) } }
        : station,
    orbit: orbit.type === "elements" ? { ...orbit, file: resolve(folder, orbit.file) } : orbit,
    links: links.map((link) => anchorLink(link, folder)),
    rain: "files" in rain ? { ...rain, files: rain.files.map((file) => resolve(folder, file)) } : rain,
  };
}

/**
 * Points the scenario at a run's own element file. That holds only the chosen satellites, so `satellites` is dropped.
 */
export function withStoredElements<S extends Scenario>(scenario: S, file: string): S {
  if (scenario?.orbit?.type !== "elements") return scenario;
  const { satellites, ...orbit } = scenario.orbit;
  return { ...scenario, orbit: { ...orbit, file } };
}
