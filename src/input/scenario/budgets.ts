// A link's budget, with its table of modes read and checked.

import { existsSync } from "node:fs";
import { InputError, KeyError, type KeyPath, underKey, type Warned } from "../../base/errors.js";
import { describe } from "../../base/suggest.js";
import { DVB_S2_NAME } from "../../physics/modes/dvb-s2.js";
import type { Mode } from "../../physics/modes/modes.js";
import { codePageWarnings, readTextFile } from "../text/text-file.js";
import { modesSchema } from "./budget-schema.js";
import type { Scenario } from "./schema.js";
import { checkRows, MAX_TABLE_MEGABYTES } from "./table-rows.js";

type Budget = NonNullable<Scenario["links"][number]["budget"]>;
type Acm = NonNullable<Budget["acm"]>;
type Rows = Exclude<Acm["table"], string>;

export interface ResolvedBudget extends Budget {
  acm?: Acm & { table: typeof DVB_S2_NAME | Mode[] };
}

/**
 * The tolerance on Shannon's limit, for rounded figures. Only an infinite code reaches the limit; no real mode is near.
 */
const SHANNON_SLACK_DB = 0.1;

const tableKey = (link: number): KeyPath => ["links", link, "budget", "acm", "table"];

/** Gives each row a default number and name, and refuses repeated numbers. `refuse` gets the row and key at fault. */
function completed(rows: Rows, refuse: (row: number, key: string, problem: string) => never): Mode[] {
  const modes = rows.map(({ modcod, name, bitsPerSymbol, esn0Db }, row) => {
    const number = modcod ?? row + 1;
    return { modcod: number, name: name ?? `mode ${number}`, bitsPerSymbol, esn0Db };
  });
  modes.forEach(({ modcod }, row) => {
    if (modes.findIndex((mode) => mode.modcod === modcod) === row) return;
    refuse(row, "modcod", `is ${modcod}, which an earlier mode has too. Give each its own, or give none.`);
  });
  return modes;
}

/** Warns of a mode that beats Shannon's limit: a sign of swapped columns, of Eb/N0 for Es/N0, or of uncoded bits. */
function shannonWarnings(modes: readonly Mode[]): string[] {
  const limitDb = ({ bitsPerSymbol }: Mode): number => 10 * Math.log10(2 ** bitsPerSymbol - 1);
  const mode = modes.find((one) => one.esn0Db < limitDb(one) - SHANNON_SLACK_DB);
  if (!mode) return [];
  const found = `${describe(mode.name)} carries ${mode.bitsPerSymbol} bits a symbol at ${mode.esn0Db} dB`;
  const advice = "Check that the thresholds are Es/N0, and that the bits are those left after coding.";
  return [`In a table of modes, ${found}, below Shannon's limit of ${limitDb(mode).toFixed(2)} dB. ${advice}`];
}

async function readModes(file: string): Promise<Warned<{ modes: Mode[] }>> {
  if (!existsSync(file)) {
    throw new InputError(
      `There is no file ${file}. Give the path of a CSV file, or ${DVB_S2_NAME}, which is built in.`,
    );
  }
  const { parseModeTable } = await import("../tables/mode-table.js");
  const source = await readTextFile(file, MAX_TABLE_MEGABYTES);
  const { entries, warnings } = parseModeTable(source.text, file);
  const { rows, refuse } = checkRows(entries, modesSchema, file);
  const modes = completed(rows, (row, key, problem) => refuse(`${key} ${problem}`, row));
  const names = modes.map(({ name }) => name);
  return { modes, warnings: [...warnings, ...codePageWarnings(file, source, names)] };
}

async function modesOf(table: Acm["table"], link: number): Promise<Warned<{ modes: Mode[] }>> {
  if (typeof table === "string") return underKey(tableKey(link), () => readModes(table));
  const modes = completed(table, (row, key, problem) => {
    throw new KeyError([...tableKey(link), row, key], problem);
  });
  return { modes, warnings: [] };
}

/** Checks a budget's table of modes. A file's rows replace its path, so that a stored run does not need the file. */
export async function resolveBudget(given: Budget, link: number): Promise<Warned<{ budget: ResolvedBudget }>> {
  const { acm, ...fixed } = given;
  if (!acm) return { budget: fixed, warnings: [] };
  if (acm.table === DVB_S2_NAME) return { budget: { ...fixed, acm: { ...acm, table: acm.table } }, warnings: [] };
  const { modes, warnings } = await modesOf(acm.table, link);
  return {
    budget: { ...fixed, acm: { ...acm, table: modes } },
    warnings: [...warnings, ...shannonWarnings(modes)],
  };
}
