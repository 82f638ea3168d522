import { join } from "node:path";
import type { RecordBatch, Table } from "apache-arrow";
import { InputError } from "../../base/errors.js";
import type { Summary } from "../../measures/results/summary.js";
import { checkChecksum, checksumOfJson, DamagedFile, storedFile } from "./checksums.js";
import { PASSES_FILE, partName, SAMPLES_FOLDER, SUMMARY_FILE } from "./layout.js";
import { hasCurves, type Manifest, readFinishedManifest, readJsonFile, withTodaysKeys } from "./manifest.js";
import { readRecordBatches } from "./read-record-batches.js";
import { runFile } from "./run-file.js";
import { describeShard } from "./sameness.js";

/** A finished run's folder. Each file is checked as it is read, and a damaged one throws an InputError. */
export interface Run {
  readonly manifest: Manifest;
  /** The summary as it was written. Version 0.1 had no intervals, `fadeDuration` or `elevationBands`. */
  readonly summary: Summary;
  /** Reads passes.arrow, which has one row for each pass. */
  passes(): Promise<Table>;
  /** Every sample in order, with one record batch in memory at a time. */
  samples(): AsyncGenerator<RecordBatch, void, undefined>;
}

/** @internal Reads a finished run's summary, and checks it against its checksum or, with none, its shape. */
export async function readSummary(folder: string, manifest: Manifest): Promise<Summary> {
  const file = storedFile(folder, manifest, SUMMARY_FILE);
  const summary = (await readJsonFile(file.path)) as Summary;
  if (file.checksum !== undefined) {
    checkChecksum(file, checksumOfJson(summary));
    return summary;
  }
  const key = (await import("./summary-shape.js")).misshapenKey(summary, hasCurves(manifest));
  if (key !== undefined) throw new DamagedFile(file.path, `its ${key || "content"} is missing or of the wrong kind`);
  if (summary.passes !== manifest.passes || summary.links.length !== manifest.scenario.links.length) {
    throw new DamagedFile(file.path, "it is not the summary of the run in its manifest");
  }
  return summary;
}

async function readPasses(folder: string, manifest: Manifest): Promise<Table> {
  const { Table } = await import("./arrow.js");
  const file = runFile(folder, manifest, PASSES_FILE);
  const recordBatches: RecordBatch[] = [];
  for await (const recordBatch of readRecordBatches(file)) recordBatches.push(recordBatch);
  const table = new Table(recordBatches);
  if (table.numRows === manifest.passes) return table;
  throw new DamagedFile(file.path, `it has ${table.numRows} passes, and not ${manifest.passes}`);
}

/** @internal Refuses samples whose number of rows is not that of the summary's link time. */
export function checkSampleRows(
  folder: string,
  { manifest, summary }: Omit<Run, "passes" | "samples">,
  rows: number,
): void {
  const { links, diversity = [], campaign } = manifest.scenario;
  const wanted = Math.round(summary.linkSeconds * campaign.sampleRateHz) * links.length * (1 + diversity.length);
  if (rows === wanted) return;
  throw new DamagedFile(join(folder, SAMPLES_FOLDER), `its files have ${rows} rows, and the summary has ${wanted}`);
}

/**
 * Opens the folder that a campaign wrote.
 * @throws InputError if it holds no run, an unfinished or damaged one, a shard, or one in a newer format.
 */
export async function openRun(folder: string): Promise<Run> {
  const manifest = await readFinishedManifest(folder);
  if (manifest.shard) {
    throw new InputError(
      `${folder} holds only ${describeShard(manifest)}. Join the shards with \`leofade merge\` first.`,
    );
  }
  const summary = await readSummary(folder, manifest);
  // The caller gets copies, since it may change them, as when it runs the manifest's scenario with another seed.
  return {
    manifest: withTodaysKeys(structuredClone(manifest)),
    summary: structuredClone(summary),
    passes: () => readPasses(folder, manifest),
    async *samples() {
      if (manifest.sampleParts === 0) throw new InputError(`The run in ${folder} was made without samples.`);
      let rows = 0;
      for (let part = 0; part < manifest.sampleParts; part++) {
        for await (const recordBatch of readRecordBatches(runFile(folder, manifest, partName(part)))) {
          rows += recordBatch.numRows;
          yield recordBatch;
        }
      }
      checkSampleRows(folder, { manifest, summary }, rows);
    },
  };
}
