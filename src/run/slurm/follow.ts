// Watches a campaign's jobs until they have all ended.

import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { clamp } from "../../base/numerics/arrays.js";
import { readManifest } from "../store/manifest.js";
import { cancelMerge, hasEnded, listJobs, type QueueEntry, type Submitted } from "./queue.js";
import { isRunning, unusualReason } from "./reasons.js";
import { ATTEMPT_MARK, type Jobs, MERGE_LOG, SHARDS_FOLDER, shardLog } from "./scripts.js";

// The pause between polls is this share of the time waited so far, to spare the cluster's controller.
const POLL_SHARE = 0.1;
const MIN_POLL_MS = 500;
const MAX_POLL_MS = 30_000;
/** A busy or restarting controller may not answer for a while. */
const MOST_FAILED_POLLS = 20;
const MOST_NAMED = 5;

/** The number of shards in each state. `ended` includes `failed`. */
export interface Standing {
  readonly ended: number;
  readonly failed: number;
  readonly running: number;
  readonly waiting: number;
  readonly obstacles: readonly Obstacle[];
}

/** A reason, other than ordinary waiting, for which Slurm does not run a job. */
export interface Obstacle {
  readonly job: "shards" | "merge";
  readonly reason: string;
}

function obstaclesOf(job: Obstacle["job"], entries: readonly QueueEntry[], hasRun: boolean): Obstacle[] {
  const reasons = new Set(entries.flatMap((entry) => unusualReason(entry, hasRun) ?? []));
  return [...reasons].map((reason) => ({ job, reason }));
}

const hasFailed = (entry: QueueEntry): boolean => hasEnded(entry) && entry.state !== "COMPLETED";

async function describeFailure(folder: string, { id, state }: QueueEntry): Promise<string> {
  const [, index] = id.split("_");
  const log = join(folder, index === undefined ? MERGE_LOG : shardLog(index));
  const heading = `  ${index === undefined ? "the merge" : `shard ${index}`} (job ${id}): ${state}`;
  const text = await readFile(log, "utf8").catch(() => undefined);
  if (text === undefined) return heading;
  const attempt = text.slice(text.lastIndexOf(`\n${ATTEMPT_MARK} `) + 1).split("\n");
  // Skip the message "Interrupted": the job's state already says why.
  const said = attempt.find((line) => /^leofade: (?!Interrupted)/.test(line));
  return `${heading}. Its log is ${log}${said ? `\n    ${said}` : ""}`;
}

/** Finds unfinished shards from their manifests, since a shard cancelled while pending leaves no trace in the queue. */
async function unfinishedShards({ folder, shards }: Jobs, { array }: Submitted): Promise<QueueEntry[]> {
  const unfinished: QueueEntry[] = [];
  for (let index = 0; index < shards; index++) {
    const manifest = await readManifest(join(folder, SHARDS_FOLDER, String(index))).catch(() => undefined);
    if (!manifest?.complete) unfinished.push({ id: `${array}_${index}`, state: "left the queue unfinished", folder });
  }
  return unfinished;
}

async function failure(folder: string, failed: readonly QueueEntry[]): Promise<Error> {
  const lines = await Promise.all(failed.slice(0, MOST_NAMED).map((entry) => describeFailure(folder, entry)));
  if (failed.length > MOST_NAMED) lines.push(`  and ${failed.length - MOST_NAMED} more`);
  const advice = "What was done is kept. Mend the cause, then run the same command to resume.";
  return new Error(`${failed.length === 1 ? "A job" : "Jobs"} failed:\n${lines.join("\n")}\n${advice}`);
}

/** Polls the queue until all the jobs have ended. If one failed, it rejects, but only once no shard is left running. */
export async function follow(
  jobs: Jobs,
  submitted: Submitted,
  signal: AbortSignal,
  onStanding: (standing: Standing) => void,
): Promise<void> {
  const { folder, shards } = jobs;
  const startMs = performance.now();
  // Failures are remembered here, because Slurm forgets a job some minutes after it ends.
  const failures = new Map<string, QueueEntry>();
  let hasRun = false;
  for (let failedPolls = 0; ; ) {
    const entries = await listJobs(submitted).catch((error: unknown) => {
      signal.throwIfAborted();
      if (++failedPolls > MOST_FAILED_POLLS) throw error;
    });
    if (entries) {
      failedPolls = 0;
      const merge = entries.find(({ id }) => id === submitted.merge);
      const shardJobs = entries.filter((entry) => entry !== merge);
      for (const job of shardJobs) {
        if (hasFailed(job)) failures.set(job.id, job);
        else failures.delete(job.id);
      }
      const active = shardJobs.filter((job) => !hasEnded(job));
      const [failed, running] = [failures.size, active.filter(isRunning).length];
      hasRun ||= running > 0 || active.length < shardJobs.length;
      // Once a shard has failed, the merge is not meant to start.
      const mergeJobs = merge && !hasEnded(merge) && failed === 0 ? [merge] : [];
      const obstacles = [...obstaclesOf("shards", active, hasRun), ...obstaclesOf("merge", mergeJobs, false)];
      onStanding({ ended: shards - active.length, failed, running, waiting: active.length - running, obstacles });
      if (active.length === 0 && failed > 0) {
        await cancelMerge(submitted);
        throw await failure(folder, [...failures.values()]);
      }
      if (active.length === 0 && merge && hasFailed(merge)) {
        const causes = merge.state === "CANCELLED" ? await unfinishedShards(jobs, submitted) : [];
        throw await failure(folder, [...causes, merge]);
      }
      if (active.length === 0 && (!merge || hasEnded(merge))) return;
    }
    const pauseMs = clamp(POLL_SHARE * (performance.now() - startMs), MIN_POLL_MS, MAX_POLL_MS);
    await setTimeout(pauseMs, undefined, { signal }).catch(() => signal.throwIfAborted());
  }
}
