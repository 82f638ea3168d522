// Talks to Slurm through sbatch, squeue and scancel. It needs no job accounting, which many clusters lack.

import { execFile } from "node:child_process";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { errorCode } from "../../input/files/file-errors.js";
import { realPlace } from "../../input/files/real-place.js";
import { JOBS_FILE, type Jobs, SUBMIT_SCRIPT } from "./scripts.js";

const ENDED = [
  "COMPLETED",
  "FAILED",
  "CANCELLED",
  "TIMEOUT",
  "NODE_FAIL",
  "OUT_OF_MEMORY",
  "BOOT_FAIL",
  "DEADLINE",
  "PREEMPTED",
];
const MAX_OUTPUT_BYTES = 2 ** 26;

/** The Slurm job IDs of a campaign's array of shards, and of its merge. */
export interface Submitted {
  readonly array: string;
  readonly merge: string;
  /** Options for squeue and scancel that select the jobs' cluster, where there are several. */
  readonly clusterOptions: readonly string[];
}

export interface QueueEntry {
  /** The job's ID as Slurm writes it: 12_3 is index 3 of job array 12. */
  readonly id: string;
  readonly state: string;
  /** Slurm's reason code for why the job is pending. */
  readonly reason?: string;
  readonly folder: string;
}

export const hasEnded = ({ state }: QueueEntry): boolean => ENDED.includes(state);

/** Whether a job is held, or asks for what the cluster cannot give or does not allow, so that waiting will not help. */
export const isStuck = ({ reason = "" }: QueueEntry): boolean =>
  /^(Partition(Config|NodeLimit|TimeLimit)|BadConstraints|Invalid|\w+NotAllowed|\w+PerJob|JobHeld)/.test(reason);

async function call(command: string, args: readonly string[]): Promise<{ stdout: string; stderr: string }> {
  // SQUEUE_ and SCANCEL_ variables would filter which jobs squeue lists and scancel cancels.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SCANCEL)_/.test(name)));
  return promisify(execFile)(command, args, { env, maxBuffer: MAX_OUTPUT_BYTES });
}

function complaintOf(error: unknown): string {
  return (error as { stderr?: string }).stderr?.trim() || (error as Error).message;
}

/** The jobs that were last submitted from the folder, if any. */
async function lastSubmitted(folder: string): Promise<Submitted | undefined> {
  const text = await readFile(join(folder, JOBS_FILE), "utf8").catch(() => "");
  // A site's own wrapper of sbatch may print more than the job's number.
  const [array, merge] = text.matchAll(/^(\d+)(?:;(\S+))?$/gm);
  if (!array?.[1] || !merge?.[1]) return undefined;
  return { array: array[1], merge: merge[1], clusterOptions: array[2] ? [`--clusters=${array[2]}`] : [] };
}

/**
 * Runs the submit script. It passes the sbatch options again, as SBATCH_ variables would override those in the scripts.
 */
export async function submit({ folder, sbatchOptions }: Jobs): Promise<Submitted & { notes: string }> {
  const script = join(folder, SUBMIT_SCRIPT);
  const { stderr } = await call("bash", [script, ...sbatchOptions]).catch((error: unknown) => {
    const complaint = complaintOf(error);
    const isMissing = errorCode(error) === "ENOENT" || /sbatch: (command )?not found/.test(complaint);
    const cause = isMissing ? " sbatch is not installed here, or is not on the PATH." : `\n${complaint}`;
    throw new Error(`The jobs were not submitted:${cause}\nThe scripts are in ${folder}.`);
  });
  const submitted = await lastSubmitted(folder);
  if (!submitted) throw new Error(`${script} left no job numbers in ${JOBS_FILE}.`);
  return { ...submitted, notes: stderr };
}

/** Lists the campaign's jobs, including ended ones until Slurm forgets them some minutes later. */
export async function listJobs({ array, merge, clusterOptions }: Submitted): Promise<QueueEntry[]> {
  const options = [
    "--noheader",
    "--array",
    "--all",
    "--states=all",
    `--jobs=${array},${merge}`,
    "--format=%i|%T %r|%Z",
  ];
  const { stdout } = await call("squeue", [...clusterOptions, ...options]).catch((error: unknown) => {
    if (/invalid job id/i.test(complaintOf(error))) return { stdout: "" };
    throw new Error(`squeue failed: ${complaintOf(error)}`);
  });
  const lines = [...stdout.matchAll(/^(\d[^|\n]*)\|(\w+) ?([^|\n]*)\|(.*)$/gm)];
  return lines.map(([, id = "", state = "", reason, folder = ""]) => ({ id, state, reason, folder }));
}

/** Cancels the merge job. A failure is ignored, since the job may have ended already. */
export async function cancelMerge({ merge, clusterOptions }: Submitted): Promise<void> {
  await call("scancel", [...clusterOptions, merge]).catch(() => {});
}

/** The jobs that were last submitted from the folder, unless they have all ended. */
export async function stillQueued(folder: string): Promise<Submitted | undefined> {
  const submitted = await lastSubmitted(folder);
  if (!submitted) return undefined;
  // Job IDs are reused, on another cluster or after some time, so the job's working folder must match too.
  const folders = new Set((await listJobs(submitted)).filter((entry) => !hasEnded(entry)).map((entry) => entry.folder));
  const places = await Promise.all([...folders].map((path) => realPlace(path).catch(() => path)));
  return places.includes(await realPlace(folder)) ? submitted : undefined;
}
