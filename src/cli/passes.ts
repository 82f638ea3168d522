import { fstatSync } from "node:fs";
import { formatCount, formatTime } from "../base/values.js";
import { describeOrbit } from "../engine/plan/describe.js";
import { orbitFactsOf } from "../engine/plan/facts.js";
import type { ListedPass } from "../engine/plan/pass-list.js";
import { withScenarioFile } from "../input/scenario/load.js";
import { countPasses } from "../output/text/labels.js";
import type { Orbit } from "../physics/orbit/orbit.js";
import { listPasses } from "../run/make-plan.js";
import type { CommandContext, OutputStream } from "./context.js";
import { print, printWarnings } from "./output.js";
import { progressBar, withSearchProgress } from "./progress.js";
import { padded, widthOf } from "./table.js";

export interface PassesFlags {
  readonly set?: string[];
  readonly json?: boolean;
}

const ROWS_AT_A_TIME = 2000;

interface Style {
  readonly opening: string;
  readonly between: string;
  readonly closing: string;
  row(pass: ListedPass): string;
}

const JSON_STYLE: Style = {
  opening: "[\n",
  between: ",\n",
  closing: "\n]\n",
  row: (pass) => `  ${JSON.stringify(pass)}`,
};

/** A list may have millions of rows, so column widths are fixed before any row is made. A negative width aligns left. */
function tableStyle(title: string, orbit: Orbit, count: number): Style {
  type Column = readonly [heading: string, width: number, cell: (pass: ListedPass) => string];
  const sets = orbit.kind === "elements" ? orbit.sets : [];
  const widest = (of: (set: (typeof sets)[number]) => unknown, least: number): number =>
    sets.reduce((most, set) => Math.max(most, widthOf(String(of(set)))), least);
  const identity: Column[] = [
    ["satellite", -widest((set) => set.OBJECT_NAME, 9), (pass) => pass.satellite ?? ""],
    ["number", widest((set) => set.NORAD_CAT_ID, 6), (pass) => String(pass.catalogNumber)],
    ["start, UTC", -19, (pass) => formatTime(Date.parse(pass.startTime ?? ""))],
  ];
  const columns: Column[] = [
    ["pass", Math.max(String(count - 1).length, 4), (pass) => String(pass.pass)],
    ...(sets.length > 0 ? identity : []),
    ["lasts s", 7, (pass) => pass.durationS.toFixed(0)],
    ["highest °", 9, (pass) => pass.maxElevationDeg.toFixed(1)],
    ["azimuth °", 10, (pass) => `${pass.startAzimuthDeg.toFixed(0)} to ${pass.endAzimuthDeg.toFixed(0).padStart(3)}`],
  ];
  const line = (cell: (column: Column) => string): string =>
    columns
      .map((column) => (column[1] < 0 ? padded(cell(column), -column[1], true) : cell(column).padStart(column[1])))
      .join("  ");
  return {
    opening: `${title}\n\n${line(([heading]) => heading)}\n`,
    between: "\n",
    closing: "\n",
    row: (pass) => line(([, , cell]) => cell(pass)),
  };
}

const isFile = ({ fd }: OutputStream): boolean => fd !== undefined && fstatSync(fd).isFile();

export async function printPasses(context: CommandContext, file: string, flags: PassesFlags): Promise<void> {
  const { list, title, warnings } = await withSearchProgress(context, false, (watch) =>
    withScenarioFile(file, flags.set ?? [], async (scenario, warnings) => {
      const list = await listPasses(scenario, watch);
      return {
        list,
        warnings,
        title: `${describeOrbit(scenario, orbitFactsOf(list.orbit))}: ${countPasses(list.count)}`,
      };
    }),
  );
  printWarnings(context, [...warnings, ...list.warnings]);

  const { count } = list;
  const style = flags.json ? JSON_STYLE : tableStyle(title, list.orbit, count);
  // The bar is shown only when the rows go to a file. On a terminal it would be mixed in with them.
  const bar = await progressBar(context.stderr, count <= 10 * ROWS_AT_A_TIME || !isFile(context.stdout));
  try {
    for (let first = 0; first < count; first += ROWS_AT_A_TIME) {
      bar?.show(first, count, () => `listing: ${formatCount(first)} of ${countPasses(count)}`);
      const rows = Array.from({ length: Math.min(ROWS_AT_A_TIME, count - first) }, (_, i) =>
        style.row(list.pass(first + i)),
      );
      if (!(await print(context, (first === 0 ? style.opening : style.between) + rows.join(style.between)))) return;
    }
    await print(context, style.closing);
  } finally {
    bar?.stop();
  }
}
