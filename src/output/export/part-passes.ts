// Finds from the table of passes which passes each part holds, and how many samples each pass has.

import { IDENTITY_COLUMNS, PASS_COLUMNS } from "../../base/columns/samples.js";
import type { StoredFile } from "../../run/store/checksums.js";
import { PASSES_FILE, partName } from "../../run/store/layout.js";
import { hasElements } from "../../run/store/manifest.js";
import { runFile } from "../../run/store/run-file.js";
import { notAsWritten, readRows } from "./rows.js";
import type { Selection } from "./selection.js";
import type { PassInfo } from "./source.js";

export interface Part {
  readonly file: StoredFile;
  readonly passes: readonly PassInfo[];
}

/** Yields every part in order or, if one pass is selected, only the part that holds it. */
export async function* selectedParts({ folder, manifest, pass }: Selection): AsyncGenerator<Part, void> {
  const { passesPerPart, scenario } = manifest;
  const first = pass === undefined ? 0 : pass - (pass % passesPerPart);
  const end = pass === undefined ? manifest.passes : Math.min(first + passesPerPart, manifest.passes);
  const file = runFile(folder, manifest, PASSES_FILE);
  const columns = [...PASS_COLUMNS, ...(hasElements(manifest) ? IDENTITY_COLUMNS : [])].filter(
    ({ name }) => name === "duration_s" || name === "satellite",
  );
  let passes: PassInfo[] = [];
  let passesRead = 0;
  for await (const { count, arrays } of readRows(file, columns)) {
    const [durationsS, satellites] = arrays as [Float64Array, string[]?];
    for (let row = Math.max(first - passesRead, 0); row < count; row++) {
      const index = passesRead + row;
      const samples = Math.round((durationsS[row] as number) * scenario.campaign.sampleRateHz);
      if (!(samples > 0)) throw notAsWritten(file.path, `pass ${index} has no length`);
      passes.push({ index, samples, satellite: satellites?.[row] });
      if (passes.length < passesPerPart && index + 1 < end) continue;
      yield { file: runFile(folder, manifest, partName(Math.floor(index / passesPerPart))), passes };
      if (index + 1 === end) return;
      passes = [];
    }
    passesRead += count;
  }
  throw notAsWritten(file.path, `it has ${passesRead} passes, and not ${manifest.passes}`);
}
