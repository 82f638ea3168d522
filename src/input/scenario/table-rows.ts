// Checks the rows of a user's CSV table against the same schema as rows written in the scenario.

import type * as z from "zod";
import { InputError } from "../../base/errors.js";
import { at } from "../../base/numerics/arrays.js";

export const MAX_TABLE_MEGABYTES = 1;

interface CheckedRows<Row> {
  readonly rows: Row[];
  /** Reports a fault that the caller finds later, naming the file and the row's line. */
  readonly refuse: (problem: string, row: number) => never;
}

export function checkRows<Entry extends { readonly line: number }>(
  entries: readonly Entry[],
  schema: z.ZodType,
  file: string,
): CheckedRows<Omit<Entry, "line">> {
  const refuse = (problem: string, row: unknown): never => {
    throw new InputError(`${file}${typeof row === "number" ? `, line ${at(entries, row).line}` : ""}: ${problem}`);
  };
  const rows = entries.map(({ line, ...row }) => row);
  const [issue] = schema.safeParse(rows).error?.issues ?? [];
  if (issue) refuse(`${String(issue.path[1] ?? "the table")} ${issue.message}`, issue.path[0]);
  return { rows, refuse };
}
