// Which columns a scenario's samples have.

import {
  type PlannedColumn,
  SAMPLE_COLUMN_NAMES,
  SAMPLE_COLUMNS,
  type SampleColumn,
} from "../../base/columns/samples.js";
import { KeyError } from "../../base/errors.js";
import { at } from "../../base/numerics/arrays.js";
import type { Scenario } from "./schema.js";

type Name = SampleColumn["name"];
type Link = Scenario["links"][number];

const ON_REQUEST: readonly Name[] = ["doppler_hz", "sky_temperature_k", "xpd_db"];

const BUDGET = { key: "budget", isIn: ({ budget }: Link): boolean => budget !== undefined };
const ACM = { key: "budget.acm", isIn: ({ budget }: Link): boolean => budget?.acm !== undefined };
const NEEDS: Partial<Record<Name, typeof BUDGET>> = { esn0_db: BUDGET, modcod: ACM, throughput_mbit_s: ACM };

function linkHasColumn(link: Link, name: Name): boolean {
  return NEEDS[name]?.isIn(link) ?? true;
}

/** The sample columns to write: those in `output.columns`, or by default the usual ones for the scenario's features. */
export function columnsToWrite({ links, diversity, output }: Pick<Scenario, "links" | "diversity" | "output">): Name[] {
  const hasValues = (name: Name): boolean => links.some((link) => linkHasColumn(link, name));
  if (!output?.columns) {
    const isUsual = (name: Name): boolean => (name === "station" ? !!diversity?.length : !ON_REQUEST.includes(name));
    return SAMPLE_COLUMN_NAMES.filter((name) => isUsual(name) && hasValues(name));
  }
  output.columns.forEach((name, i) => {
    if (hasValues(name)) return;
    const problem = `${name} needs a link with a ${NEEDS[name]?.key}. Add one, or leave the column out.`;
    throw new KeyError(["output", "columns", i], problem);
  });
  return output.columns;
}

/** Describes each column, with the links that lack it. Their rows hold null in a float column, and 0 in `modcod`. */
export function describeColumns(names: readonly Name[], links: readonly Link[]): PlannedColumn[] {
  return names.map((name) => {
    const column = at(SAMPLE_COLUMNS, SAMPLE_COLUMN_NAMES.indexOf(name));
    const lackingLinks = links.flatMap((link, i) => (linkHasColumn(link, name) ? [] : i));
    return { ...column, lackingLinks, nullable: column.type === "float32" && lackingLinks.length > 0 };
  });
}
