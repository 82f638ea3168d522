// Says what each Arrow file of a finished run should be.

import type { Column } from "../../base/columns/column.js";
import { SAMPLE_COLUMNS } from "../../base/columns/samples.js";
import { passColumns } from "../../engine/pass-rows.js";
import { type StoredFile, storedFile } from "./checksums.js";
import { fileOfTable, PASSES_FILE, SAMPLES_FOLDER } from "./layout.js";
import { curveTablesOf, type Manifest } from "./manifest.js";

function columnsOf(manifest: Manifest, name: string): readonly Column[] | undefined {
  if (name === PASSES_FILE) return passColumns(manifest.scenario);
  if (!name.startsWith(SAMPLES_FOLDER))
    return curveTablesOf(manifest).find((one) => fileOfTable(one) === name)?.columns;
  return SAMPLE_COLUMNS.filter((column) => manifest.scenario.output.columns.includes(column.name));
}

/** `name` is the file's path within the folder. Without a checksum, the file is at least held to its columns. */
export function runFile(folder: string, manifest: Manifest, name: string): StoredFile {
  const file = storedFile(folder, manifest, name);
  return file.checksum === undefined ? { ...file, columns: columnsOf(manifest, name) } : file;
}
