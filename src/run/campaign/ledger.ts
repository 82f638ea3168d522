// Keeps the running totals of a run that has a folder, and decides when to save them as a checkpoint.

import { at, clamp } from "../../base/numerics/arrays.js";
import { spanOf } from "../../engine/plan/parts.js";
import type { BatchBins } from "../../measures/counting/batch-bins.js";
import type { CountLayout } from "../../measures/counting/layout.js";
import type { TaskResult } from "../../measures/counting/part-runner.js";
import { nameSums } from "../../measures/counting/stored-totals.js";
import { Totals } from "../../measures/counting/totals.js";
import { type Checkpoint, CheckpointWriter } from "../store/checkpoint.js";
import type { Manifest } from "../store/manifest.js";
import { digestOf } from "../store/manifest.js";

// A killed run loses the work since its last save. So the interval between saves is this share of the time run so far,
// kept within the limits below.
const SHARE_AT_RISK = 0.02;
const MIN_INTERVAL_MS = 500;
const MAX_INTERVAL_MS = 60_000;
/** On a slow disk, saves are spaced out so that they take at most this share of the time. */
const MAX_SAVING_SHARE = 0.01;
/** A run shorter than this has too little to lose to be worth waiting for fsync. */
const DURABLE_AFTER_MS = 60_000;

export class Ledger {
  readonly totals: Totals;
  /** The first part that is not counted. */
  nextPart: number;
  private readonly writer: CheckpointWriter;
  private readonly startMs = performance.now();
  private dueMs: number;
  private readonly isResumed: boolean;

  constructor(
    folder: string,
    layout: CountLayout,
    private readonly manifest: Manifest,
    earlier: Checkpoint | undefined,
    private readonly bins?: BatchBins,
    private readonly fixedIntervalMs?: number,
  ) {
    this.dueMs = this.startMs + (fixedIntervalMs ?? MIN_INTERVAL_MS);
    this.totals = new Totals(layout);
    this.nextPart = earlier?.nextPart ?? spanOf(layout.run, manifest.shard).first;
    this.writer = new CheckpointWriter(folder, manifest, earlier?.logBytes ?? 0);
    this.isResumed = earlier !== undefined;
    if (!earlier) return;
    this.totals.addStoredCounts(earlier.totals);
    this.totals.addStoredSums(earlier.totals.sums);
    bins?.addStored(earlier.bins ?? []);
  }

  get isDue(): boolean {
    return performance.now() >= this.dueMs;
  }

  /** Whether the run has enough work to lose that its files should be flushed to disk. */
  get isDurable(): boolean {
    return this.isResumed || performance.now() - this.startMs > DURABLE_AFTER_MS;
  }

  add({ part, counts, passRows, checksums }: TaskResult): void {
    const { shard } = this.manifest;
    const records = passRows.map((rows, i) => ({
      passRows: rows,
      checksum: checksums?.get(part + i),
      sums: shard && nameSums(this.totals.layout, at(counts.partSums, i)),
    }));
    this.totals.add(counts);
    this.bins?.add(counts);
    this.nextPart += records.length;
    this.writer.append(records);
  }

  save(): void {
    const { nextPart, manifest, totals } = this;
    const beganMs = performance.now();
    const ranMs = beganMs - this.startMs;
    const snapshot = { nextPart, factsSha256: digestOf(manifest.facts), totals: totals.toStored() };
    this.writer.save({ ...snapshot, bins: this.bins?.state() }, this.isDurable);
    const intervalMs = clamp(SHARE_AT_RISK * ranMs, MIN_INTERVAL_MS, MAX_INTERVAL_MS);
    const savingMs = performance.now() - beganMs;
    this.dueMs = beganMs + (this.fixedIntervalMs ?? Math.max(intervalMs, savingMs / MAX_SAVING_SHARE));
  }
}
