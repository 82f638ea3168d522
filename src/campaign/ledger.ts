// The totals of a run in a folder, and the checkpoint that keeps them.

import { at, clamp } from "../numerics/arrays.js";
import type { Totals } from "../statistics/totals.js";
import { type Checkpoint, CheckpointWriter } from "../store/checkpoint.js";
import type { Manifest } from "../store/manifest.js";
import type { TaskResult } from "./part-runner.js";
import { spanOf } from "./parts.js";
import type { Plan } from "./plan.js";
import { emptyTotals } from "./simulate.js";

// A kill loses the work since the last save: a small share of a run's time, within these limits.
const SHARE_AT_RISK = 0.02;
const MIN_INTERVAL_MS = 500;
const MAX_INTERVAL_MS = 60_000;
/** On a slow disk, saves are spaced so that they take no more of the time than this. */
const MAX_SAVING_SHARE = 0.01;
/** Less work than this is not worth a wait for the disk. */
const DURABLE_AFTER_MS = 60_000;

export class Ledger {
  readonly totals: Totals;
  /** The first part that is not counted. */
  nextPart: number;
  private readonly writer: CheckpointWriter;
  private readonly startMs = performance.now();
  private dueMs = this.startMs + MIN_INTERVAL_MS;
  private readonly isResumed: boolean;

  constructor(
    folder: string,
    private readonly plan: Plan,
    private readonly manifest: Manifest,
    earlier: Checkpoint | undefined,
  ) {
    this.totals = emptyTotals(plan);
    this.nextPart = earlier?.nextPart ?? spanOf(plan, manifest.shard).first;
    this.writer = new CheckpointWriter(folder, manifest, earlier?.logBytes ?? 0);
    this.isResumed = earlier !== undefined;
    if (!earlier) return;
    this.totals.absorbCounts(earlier.totals);
    this.totals.addSpectra(earlier.totals.spectra);
  }

  get isDue(): boolean {
    return performance.now() >= this.dueMs;
  }

  add({ tallies, passRows }: TaskResult): void {
    this.totals.add(tallies);
    this.nextPart += passRows.length;
    const { shard } = this.manifest;
    this.writer.append(passRows.map((rows, i) => ({ passRows: rows, spectra: shard && at(tallies.spectra, i) })));
  }

  save(): void {
    const { nextPart, plan, totals } = this;
    const beganMs = performance.now();
    const ranMs = beganMs - this.startMs;
    this.writer.save(
      { nextPart, counts: plan.tallies.counts, hasRandomRain: plan.hasRandomRain, totals: totals.state() },
      ranMs > DURABLE_AFTER_MS || this.isResumed,
    );
    const intervalMs = clamp(SHARE_AT_RISK * ranMs, MIN_INTERVAL_MS, MAX_INTERVAL_MS);
    this.dueMs = beganMs + Math.max(intervalMs, (performance.now() - beganMs) / MAX_SAVING_SHARE);
  }
}
