// Simulates the parts that a claimed folder lacks. However the run ends, the folder is left so that it can be resumed.

import type { Rows } from "../../base/columns/column.js";
import { passColumns } from "../../engine/pass-rows.js";
import { partsOf, passesIn, spanOf } from "../../engine/plan/parts.js";
import type { Plan } from "../../engine/plan/plan.js";
import { asRoomError } from "../../input/files/file-errors.js";
import type { BatchBins } from "../../measures/counting/batch-bins.js";
import { measuresLackingIn } from "../../measures/counting/stored-totals.js";
import type { Executor } from "../executors/executor.js";
import { type Done, type OnResult, runWork } from "../executors/simulate.js";
import { layoutOf } from "../make-plan.js";
import type { RunSettings } from "../settings.js";
import { type Checkpoint, readCheckpoint, removeCheckpoint } from "../store/checkpoint.js";
import { completed } from "../store/checksums.js";
import { removePartialFiles } from "../store/folder.js";
import { PASSES_FILE, partName } from "../store/layout.js";
import { checkIsHeld } from "../store/lock.js";
import { digestOf, type Manifest, writeManifest } from "../store/manifest.js";
import type { PassesFile } from "../store/passes-file.js";
import { damagedParts } from "../store/wholeness.js";
import type { Claimed } from "./claim.js";
import { writeElements } from "./finish.js";
import { Ledger } from "./ledger.js";

/** What a comparison gathers from a variant's run, beyond its totals. */
export interface Gathering {
  /** Gets the counts of every part, even of those that were counted before a resume. */
  readonly bins: BatchBins;
  /** Sees only the parts that are simulated now. */
  readonly onResult: OnResult;
}

export class FolderRun {
  /** The checkpoint to resume from. Without one, every part is counted again, but finished samples files are kept. */
  checkpoint: Checkpoint | undefined;
  /** The checksum that each samples file, and at last passes.arrow, should have. */
  readonly checksums: Record<string, string> = {};
  private ledger: Ledger | undefined;
  private passesFile: PassesFile | undefined;

  constructor(
    readonly claimed: Claimed,
    readonly executor: Executor,
    readonly plan: Plan,
    readonly options: RunSettings,
    private readonly gathering?: Gathering,
  ) {}

  /** Calls `use` with this run, and then releases the folder's lock. */
  async with<T>(use: (run: FolderRun) => Promise<T>): Promise<T> {
    const { folder, lock, begun } = this.claimed;
    try {
      if (begun) this.checkpoint = await this.usableCheckpoint();
      Object.assign(this.checksums, this.checkpoint?.checksums, begun?.isFinished && begun.earlier.checksums);
      await writeElements(folder, this.plan);
      return await use(this);
    } catch (error) {
      // The error that ended the run matters more than one from tidying up.
      await this.tidy().catch(() => {});
      checkIsHeld(lock.path);
      throw asRoomError(error, folder);
    } finally {
      lock.release();
    }
  }

  /** Counts the remaining parts. An unsharded run then has its passes.arrow, and a shard has its final checkpoint. */
  async count(): Promise<Ledger> {
    const { folder, manifest, lock, begun } = this.claimed;
    if (begun) writeManifest(folder, manifest, true);
    if (!this.checkpoint) removeCheckpoint(folder);
    const ledger = new Ledger(
      folder,
      await layoutOf(this.plan),
      manifest,
      this.checkpoint,
      this.gathering?.bins,
      this.options.tuning?.checkpointIntervalMs,
    );
    this.ledger = ledger;
    if (!manifest.shard) {
      const { PassesFile } = await import("../store/passes-file.js");
      this.passesFile = new PassesFile(folder, passColumns(this.plan.scenario));
      for (const { passRows } of this.checkpoint?.parts() ?? []) await this.writePasses(passRows);
    }

    await this.simulateFrom(ledger.nextPart, ledger.totals, async (result) => {
      checkIsHeld(lock.path);
      ledger.add(result);
      if (ledger.isDue) ledger.save();
      await this.gathering?.onResult(result);
      for (const rows of result.passRows) await this.writePasses(rows);
    });
    checkIsHeld(lock.path);
    if (manifest.shard) ledger.save();
    if (this.passesFile) this.checksums[PASSES_FILE] = await this.passesFile.finish();
    return ledger;
  }

  /** Writes any missing or damaged samples files again, for a finished run or shard with the manifest `earlier`. */
  async remakeSamples(earlier: Manifest, done: Done): Promise<void> {
    await this.simulateFrom(spanOf(this.plan, earlier.shard).end, done, () => {});
    // Another version of Node may have made a part with other last bits.
    const mended = completed(earlier, this.checksums);
    if (mended.manifestChecksum !== earlier.manifestChecksum) writeManifest(this.claimed.folder, mended, true);
  }

  /** Called once the run is complete, so that no later failure saves a checkpoint. */
  closeLedger(): void {
    this.ledger = undefined;
  }

  /**
   * Reads the checkpoint. One that lacks a measure is ignored, because counting the passes again gives every measure.
   */
  private async usableCheckpoint(): Promise<Checkpoint | undefined> {
    const found = readCheckpoint(this.claimed.folder, this.claimed.manifest, this.plan);
    if ("problem" in found) return undefined;
    const layout = await layoutOf(this.plan);
    // A comparison's bins have no names, so they are of use only in the layout that they were counted in.
    if (this.gathering && !(found.bins && digestOf(found.totals.histograms) === digestOf(layout.histograms))) return;
    return measuresLackingIn(found.totals, layout).length === 0 ? found : undefined;
  }

  private async writePasses(rows: Rows): Promise<void> {
    this.options.signal?.throwIfAborted();
    await this.passesFile?.write(rows);
  }

  /**
   * Parts before `nextPart` are already counted, and are simulated again only if their samples are missing or damaged.
   * A later part's file has no checksum on record, so it is held against the samples as they are counted.
   */
  private async simulateFrom(nextPart: number, done: Done, onNew: OnResult): Promise<void> {
    const { folder, manifest, lock, begun } = this.claimed;
    const span = spanOf(this.plan, manifest.shard);
    const withSamples = manifest.sampleParts > 0;
    const counted = withSamples ? partsOf({ first: span.first, end: nextPart }) : [];
    const damaged = await damagedParts(folder, counted, this.checksums, this.options.signal);
    const lacking = new Set(begun?.lacking);
    const uncounted = begun ? partsOf({ first: nextPart, end: span.end }) : [];
    await runWork(this.executor, this.plan, this.options, {
      done,
      passes: passesIn(this.plan, span),
      samplesLock: withSamples ? lock.path : undefined,
      spans: [...damaged.map((part) => ({ first: part, end: part + 1 })), { first: nextPart, end: span.end }],
      keptParts: new Set(uncounted.filter((part) => !lacking.has(part))),
      onResult: (result) => {
        for (const [part, checksum] of result.checksums ?? []) this.checksums[partName(part)] = checksum;
        return result.part < nextPart ? undefined : onNew(result);
      },
    });
  }

  private async tidy(): Promise<void> {
    await this.passesFile?.close();
    await this.executor.stop();
    checkIsHeld(this.claimed.lock.path);
    // Partial files are removed before the save, because on a full disk that makes room for the checkpoint.
    await removePartialFiles(this.claimed.folder).catch(() => {});
    if (this.ledger?.totals.passes) this.ledger.save();
  }
}
