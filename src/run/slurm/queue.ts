// Talks to Slurm through its own commands. It needs no accounting, which many clusters lack.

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

export interface Submitted {
  readonly array: string;
  readonly merge: string;
  /** Chooses their cluster, where there are several. */
  readonly clusterOptions: readonly string[];
}

export interface QueueEntry {
  /** As Slurm writes it: 12_3 is task 3 of array 12. */
  readonly id: string;
  readonly state: string;
  /** Why it waits, in Slurm's own word. */
  readonly reason?: string;
  readonly folder: string;
}

export const hasEnded = ({ state }: QueueEntry): boolean => ENDED.includes(state);

/** It asks for what the cluster cannot give or does not allow, so waiting for other jobs to end will not help. */
export const isStuck = ({ reason = "" }: QueueEntry): boolean =>
  /^(Partition(Config|NodeLimit|TimeLimit)|BadConstraints|Invalid|\w+NotAllowed|\w+PerJob|JobHeld)/.test(reason);

async function call(command: string, args: readonly string[]): Promise<{ stdout: string; stderr: string }> {
  // These would filter what squeue lists, or what scancel reaches.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SCANCEL)_/.test(name)));
  return promisify(execFile)(command, args, { env, maxBuffer: MAX_OUTPUT_BYTES });
}

function complaintOf(error: unknown): string {
  return (error as { stderr?: string }).stderr?.trim() || (error as Error).message;
}

/** The jobs that were last sent from the folder, if any were. */
async function lastSubmitted(folder: string): Promise<Submitted | undefined> {
  const text = await readFile(join(folder, JOBS_FILE), "utf8").catch(() => "");
  // A site's own wrapper of sbatch may print more than the job's number.
  const [array, merge] = text.matchAll(/^(\d+)(?:;(\S+))?$/gm);
  if (!array?.[1] || !merge?.[1]) return undefined;
  return { array: array[1], merge: merge[1], clusterOptions: array[2] ? [`--clusters=${array[2]}`] : [] };
}

/** The options are in the scripts too, but there the environment's SBATCH_ variables would override them. */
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

/** Slurm forgets a job some minutes after it ends. */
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

/** The job may have ended already, so a failure is no news. */
export async function cancelMerge({ merge, clusterOptions }: Submitted): Promise<void> {
  await call("scancel", [...clusterOptions, merge]).catch(() => {});
}

/** The jobs that were last sent from the folder, unless they have all ended. */
export async function stillQueued(folder: string): Promise<Submitted | undefined> {
  const submitted = await lastSubmitted(folder);
  if (!submitted) return undefined;
  // Job numbers are used again, on another cluster or after some time, so the folder must match too.
  const folders = new Set((await listJobs(submitted)).filter((entry) => !hasEnded(entry)).map((entry) => entry.folder));
  const places = await Promise.all([...folders].map((path) => realPlace(path).catch(() => path)));
  return places.includes(await realPlace(folder)) ? submitted : undefined;
}
