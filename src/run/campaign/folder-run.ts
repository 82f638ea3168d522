// Simulates the parts that a claimed folder lacks. However the run ends, the folder is left so that it can be resumed.

import type { Rows } from "../../base/columns/column.js";
import { passColumns } from "../../engine/pass-rows.js";
import { partsOf, passesIn, spanOf } from "../../engine/plan/parts.js";
import type { Plan } from "../../engine/plan/plan.js";
import { asRoomError } from "../../input/files/file-errors.js";
import { measuresLackingIn } from "../../measures/counting/stored-totals.js";
import type { Executor } from "../executors/executor.js";
import { type Done, type OnResult, runWork } from "../executors/simulate.js";
import { layoutOf } from "../make-plan.js";
import type { RunSettings } from "../settings.js";
import { type Checkpoint, readCheckpoint, removeCheckpoint } from "../store/checkpoint.js";
import { removePartialFiles } from "../store/folder.js";
import { checkIsHeld } from "../store/lock.js";
import { writeManifest } from "../store/manifest.js";
import type { PassesFile } from "../store/passes-file.js";
import type { Claimed } from "./claim.js";
import { writeElements } from "./finish.js";
import { Ledger } from "./ledger.js";

export class FolderRun {
  /** The checkpoint to resume from. Without one, every part is counted again, but finished samples files are kept. */
  checkpoint: Checkpoint | undefined;
  private ledger: Ledger | undefined;
  private passesFile: PassesFile | undefined;

  constructor(
    readonly claimed: Claimed,
    readonly executor: Executor,
    readonly plan: Plan,
    readonly options: RunSettings,
  ) {}

  /** Calls `use` with this run, and then releases the folder's lock. */
  async with<T>(use: (run: FolderRun) => Promise<T>): Promise<T> {
    const { folder, lock, begun } = this.claimed;
    try {
      if (begun) this.checkpoint = await this.usableCheckpoint();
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
  async count(onResult?: OnResult): Promise<Ledger> {
    const { folder, manifest, lock, begun } = this.claimed;
    if (begun) writeManifest(folder, manifest, true);
    if (!this.checkpoint) removeCheckpoint(folder);
    const ledger = new Ledger(
      folder,
      await layoutOf(this.plan),
      manifest,
      this.checkpoint,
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
      await onResult?.(result);
      for (const rows of result.passRows) await this.writePasses(rows);
    });
    checkIsHeld(lock.path);
    if (manifest.shard) ledger.save();
    await this.passesFile?.finish();
    return ledger;
  }

  /** Writes any missing or altered samples files again, for a run or shard whose parts are all counted. */
  async remakeSamples(done: Done): Promise<void> {
    await this.simulateFrom(spanOf(this.plan, this.claimed.manifest.shard).end, done, () => {});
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
    return measuresLackingIn(found.totals, await layoutOf(this.plan)).length === 0 ? found : undefined;
  }

  private async writePasses(rows: Rows): Promise<void> {
    this.options.signal?.throwIfAborted();
    await this.passesFile?.write(rows);
  }

  /**
   * Parts before `nextPart` are already counted, and are simulated again only if their samples are missing or altered.
   */
  private simulateFrom(nextPart: number, done: Done, onNew: OnResult): Promise<void> {
    const { manifest, lock, begun } = this.claimed;
    const span = spanOf(this.plan, manifest.shard);
    const lacking = new Set([...(begun?.lacking ?? []), ...(this.checkpoint?.alteredParts ?? [])]);
    const remade = [...lacking].filter((part) => part < nextPart).map((part) => ({ first: part, end: part + 1 }));
    const uncounted = begun ? partsOf({ first: nextPart, end: span.end }) : [];
    return runWork(this.executor, this.plan, this.options, {
      done,
      passes: passesIn(this.plan, span),
      samplesLock: manifest.sampleParts > 0 ? lock.path : undefined,
      spans: [...remade, { first: nextPart, end: span.end }],
      keptParts: new Set(uncounted.filter((part) => !lacking.has(part))),
      onResult: (result) => (result.part < nextPart ? undefined : onNew(result)),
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
