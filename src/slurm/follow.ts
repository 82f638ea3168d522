// Watches a campaign's jobs until they have all ended.

import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { clamp } from "../numerics/arrays.js";
import { cancelMerge, hasEnded, listJobs, type QueueEntry, type Submitted } from "./queue.js";
import { type Jobs, MERGE_LOG, shardLog } from "./scripts.js";

// A long wait asks seldom, to spare the cluster's controller.
const POLL_SHARE = 0.1;
const MIN_POLL_MS = 500;
const MAX_POLL_MS = 30_000;
/** A busy or restarting controller may not answer for a while. */
const MOST_FAILED_POLLS = 20;
const MOST_NAMED = 5;

export interface Standing {
  readonly done: number;
  readonly failed: number;
  readonly running: number;
  readonly waiting: number;
}

const hasFailed = (entry: QueueEntry): boolean => hasEnded(entry) && entry.state !== "COMPLETED";

async function describeFailure(folder: string, { id, state }: QueueEntry): Promise<string> {
  const [, index] = id.split("_");
  const log = join(folder, index === undefined ? MERGE_LOG : shardLog(index));
  const heading = `  ${index === undefined ? "the merge" : `shard ${index}`} (job ${id}): ${state}`;
  const text = await readFile(log, "utf8").catch(() => undefined);
  if (text === undefined) return heading;
  const said = text.split("\n").findLast((line) => line.startsWith("leofade: "));
  return `${heading}. Its log is ${log}${said ? `\n    ${said}` : ""}`;
}

async function failure(folder: string, failed: readonly QueueEntry[]): Promise<Error> {
  const lines = await Promise.all(failed.slice(0, MOST_NAMED).map((entry) => describeFailure(folder, entry)));
  if (failed.length > MOST_NAMED) lines.push(`  and ${failed.length - MOST_NAMED} more`);
  const advice = "What was done is kept. Mend the cause, then run the same command to resume.";
  return new Error(`${failed.length === 1 ? "A job" : "Jobs"} failed:\n${lines.join("\n")}\n${advice}`);
}

/** Rejects if a job failed, once no shard is left running. */
export async function follow(
  { folder, shards }: Jobs,
  submitted: Submitted,
  signal: AbortSignal,
  onStanding: (standing: Standing) => void,
): Promise<void> {
  const startMs = performance.now();
  // Kept here, because Slurm forgets them.
  const failures = new Map<string, QueueEntry>();
  for (let failedPolls = 0; ; ) {
    const entries = await listJobs(submitted).catch((error: unknown) => {
      signal.throwIfAborted();
      if (++failedPolls > MOST_FAILED_POLLS) throw error;
    });
    if (entries) {
      failedPolls = 0;
      const merge = entries.find(({ id }) => id === submitted.merge);
      const tasks = entries.filter((entry) => entry !== merge);
      for (const task of tasks) {
        if (hasFailed(task)) failures.set(task.id, task);
        else failures.delete(task.id);
      }
      const active = tasks.filter((task) => !hasEnded(task));
      const waiting = active.filter(({ state }) => state === "PENDING").length;
      const failed = failures.size;
      onStanding({ done: shards - active.length - failed, failed, running: active.length - waiting, waiting });
      if (active.length === 0 && failed > 0) {
        await cancelMerge(submitted);
        throw await failure(folder, [...failures.values()]);
      }
      if (active.length === 0 && merge && hasFailed(merge)) throw await failure(folder, [merge]);
      if (active.length === 0 && (!merge || hasEnded(merge))) return;
    }
    const pauseMs = clamp(POLL_SHARE * (performance.now() - startMs), MIN_POLL_MS, MAX_POLL_MS);
    await setTimeout(pauseMs, undefined, { signal }).catch(() => signal.throwIfAborted());
  }
}
