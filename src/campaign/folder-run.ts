// Simulates what a claimed folder lacks. However that ends, the folder is left so that it can be resumed.

import type { Rows } from "../columns.js";
import { passColumns } from "../engine/pass-rows.js";
import { asRoomError } from "../errors.js";
import type { Totals } from "../statistics/totals.js";
import { type Checkpoint, readCheckpoint, removeCheckpoint } from "../store/checkpoint.js";
import { removePartialFiles } from "../store/folder.js";
import { checkIsHeld } from "../store/lock.js";
import { writeManifest } from "../store/manifest.js";
import type { PassesFile } from "../store/passes-file.js";
import type { Claimed } from "./claim.js";
import { writeElements } from "./finish.js";
import { Ledger } from "./ledger.js";
import type { RunOptions } from "./options.js";
import { partsOf, passesIn, spanOf } from "./parts.js";
import type { Plan } from "./plan.js";
import type { Pool } from "./pool.js";
import { type OnResult, runWork } from "./simulate.js";

export class FolderRun {
  private ledger: Ledger | undefined;
  private passesFile: PassesFile | undefined;

  constructor(
    readonly claimed: Claimed,
    readonly pool: Pool,
    readonly plan: Plan,
    private readonly options: RunOptions,
  ) {}

  /** Counts every part. A whole run then has its table of passes, and a shard its checkpoint. */
  async count(onResult?: OnResult): Promise<Totals> {
    const { folder, manifest, lock, begun } = this.claimed;
    if (begun) writeManifest(folder, manifest);
    writeElements(folder, this.plan);
    const earlier = begun && this.usableCheckpoint();
    const ledger = new Ledger(folder, this.plan, manifest, earlier);
    this.ledger = ledger;
    if (!manifest.shard) {
      const { PassesFile } = await import("../store/passes-file.js");
      this.passesFile = new PassesFile(folder, passColumns(this.plan.model.orbit));
      for (const { passRows } of earlier?.parts() ?? []) await this.writePasses(passRows);
    }

    await this.simulateFrom(ledger.nextPart, ledger.totals, async (result) => {
      ledger.add(result);
      await onResult?.(result);
      for (const rows of result.passRows) await this.writePasses(rows);
      if (!ledger.isDue) return;
      checkIsHeld(lock, folder);
      ledger.save();
    });
    checkIsHeld(lock, folder);
    if (manifest.shard) ledger.save();
    await this.passesFile?.finish();
    return ledger.totals;
  }

  /** Of a run whose statistics are whole. */
  async remakeSamples(done: Pick<Totals, "passes" | "samples">): Promise<void> {
    await this.simulateFrom(this.plan.parts, done, () => {});
  }

  /** Hands this run to `use`, and then lets go of the folder. */
  async with<T>(use: (run: FolderRun) => Promise<T>): Promise<T> {
    try {
      return await use(this);
    } catch (error) {
      // The error that ended the run matters more than one from tidying up.
      await this.tidy().catch(() => {});
      throw asRoomError(error, this.claimed.folder);
    } finally {
      this.claimed.lock.release();
    }
  }

  /** Called once the run is complete, so that no later failure saves a checkpoint. */
  closeLedger(): void {
    this.ledger = undefined;
  }

  /** Without one, every part is counted again. The samples are kept all the same. */
  private usableCheckpoint(): Checkpoint | undefined {
    const found = readCheckpoint(this.claimed.folder, this.claimed.manifest);
    if (!("problem" in found) && found.counts === this.plan.tallies.counts) return found;
    removeCheckpoint(this.claimed.folder);
    return undefined;
  }

  private async writePasses(rows: Rows): Promise<void> {
    this.options.signal?.throwIfAborted();
    await this.passesFile?.write(rows);
  }

  /** Parts before `nextPart` are counted, and are simulated only if their samples are lacking. */
  private simulateFrom(nextPart: number, done: Pick<Totals, "passes" | "samples">, onNew: OnResult): Promise<void> {
    const { folder, manifest, begun } = this.claimed;
    const span = spanOf(this.plan, manifest.shard);
    const lacking = new Set(begun?.lacking);
    const remade = [...lacking].filter((part) => part < nextPart).map((part) => ({ first: part, end: part + 1 }));
    const uncounted = begun ? partsOf({ first: nextPart, end: span.end }) : [];
    return runWork(this.pool, this.plan, this.options, {
      done,
      passes: passesIn(this.plan, span),
      samplesFolder: manifest.sampleParts > 0 ? folder : undefined,
      spans: [...remade, { first: nextPart, end: span.end }],
      keptParts: new Set(uncounted.filter((part) => !lacking.has(part))),
      onResult: (result) => (result.part < nextPart ? undefined : onNew(result)),
    });
  }

  private async tidy(): Promise<void> {
    await this.passesFile?.close();
    await this.pool.stop();
    if (!this.claimed.lock.isHeld()) return;
    // This comes first, because on a full disk it makes room for the checkpoint.
    await removePartialFiles(this.claimed.folder).catch(() => {});
    if (this.ledger?.totals.passes) this.ledger.save();
  }
}
