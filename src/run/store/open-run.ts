import { join } from "node:path";
import type { RecordBatch, Table } from "apache-arrow";
import { InputError } from "../../base/errors.js";
import type { Summary } from "../../measures/results/summary.js";
import { PASSES_FILE, partFile, SUMMARY_FILE } from "./layout.js";
import { type Manifest, readJsonFile, readManifest, withItsVersion } from "./manifest.js";
import { readRecordBatches } from "./read-record-batches.js";
import { describeShard } from "./sameness.js";

/** A finished run's folder. */
export interface Run {
  readonly manifest: Manifest;
  /** The summary as it was written. Version 0.1 had no intervals, `fadeDuration` or `elevationBands`. */
  readonly summary: Summary;
  /** Reads passes.arrow, which has one row for each pass. */
  passes(): Promise<Table>;
  /** Every sample in order, with one record batch in memory at a time. */
  samples(): AsyncGenerator<RecordBatch, void, undefined>;
}

/**
 * Opens the folder that a campaign wrote.
 * @throws InputError if it holds no run, an unfinished one, a shard, or one in a newer format.
 */
export async function openRun(folder: string): Promise<Run> {
  const manifest = await readManifest(folder);
  if (!manifest.complete) {
    const cause = "it was stopped, it failed, or it is still going";
    throw new InputError(
      `The run in ${folder} is incomplete: ${cause}. \`leofade run --resume\` finishes one${withItsVersion(manifest)}.`,
    );
  }
  if (manifest.shard) {
    throw new InputError(
      `${folder} holds only ${describeShard(manifest)}. Join the shards with \`leofade merge\` first.`,
    );
  }
  return {
    manifest,
    summary: (await readJsonFile(join(folder, SUMMARY_FILE))) as Summary,
    async passes() {
      const { Table } = await import("./arrow.js");
      const recordBatches: RecordBatch[] = [];
      for await (const recordBatch of readRecordBatches(join(folder, PASSES_FILE))) recordBatches.push(recordBatch);
      return new Table(recordBatches);
    },
    async *samples() {
      if (manifest.sampleParts === 0) throw new InputError(`The run in ${folder} was made without samples.`);
      for (let part = 0; part < manifest.sampleParts; part++) yield* readRecordBatches(partFile(folder, part));
    },
  };
}
