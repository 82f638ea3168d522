// Talks to Slurm through sbatch, squeue and scancel. It needs no job accounting, which many clusters lack.

import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { errorCode } from "../../input/files/file-errors.js";
import { realPlace } from "../../input/files/real-place.js";
import { type Jobs, SUBMIT_SCRIPT } from "./scripts.js";
import { JOBS_FILE, UNSURE_FILE } from "./submit-script.js";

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
  // An earlier version's script also wrote here whatever else a site's wrapper of sbatch printed.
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
    if (existsSync(join(folder, UNSURE_FILE))) {
      const advice = "Run the same command again: it looks in the queue before it sends anything.";
      throw new Error(`The submission did not finish, and jobs may be in the queue:\n${complaint}\n${advice}`);
    }
    const isMissing = errorCode(error) === "ENOENT" || /sbatch: (command )?not found/.test(complaint);
    const cause = isMissing ? " sbatch is not installed here, or is not on the PATH." : `\n${complaint}`;
    throw new Error(`The jobs were not submitted:${cause}\nThe scripts are in ${folder}.`);
  });
  const submitted = await lastSubmitted(folder);
  if (!submitted) throw new Error(`${script} left no job numbers in ${JOBS_FILE}.`);
  return { ...submitted, notes: stderr };
}

async function squeue(options: readonly string[]): Promise<string> {
  const { stdout } = await call("squeue", [...options, "--all", "--format=%i|%T %r|%Z"]).catch((error: unknown) => {
    if (/invalid job id/i.test(complaintOf(error))) return { stdout: "" };
    throw new Error(`squeue failed: ${complaintOf(error)}`);
  });
  return stdout;
}

function entriesIn(listing: string): QueueEntry[] {
  const lines = [...listing.matchAll(/^(\d[^|\n]*)\|(\w+) ?([^|\n]*)\|(.*)$/gm)];
  return lines.map(([, id = "", state = "", reason, folder = ""]) => ({ id, state, reason, folder }));
}

/** Lists the campaign's jobs, including ended ones until Slurm forgets them some minutes later. */
export async function listJobs({ array, merge, clusterOptions }: Submitted): Promise<QueueEntry[]> {
  const options = ["--noheader", "--array", "--states=all", `--jobs=${array},${merge}`];
  return entriesIn(await squeue([...clusterOptions, ...options]));
}

/** Cancels the merge job. A failure is ignored, since the job may have ended already. */
export async function cancelMerge({ merge, clusterOptions }: Submitted): Promise<void> {
  await call("scancel", [...clusterOptions, merge]).catch(() => {});
}

/** The entries that have not ended, and whose working folder is this one. */
async function activeIn(folder: string, entries: readonly QueueEntry[]): Promise<QueueEntry[]> {
  const [active, own] = [entries.filter((entry) => !hasEnded(entry)), await realPlace(folder)];
  const paths = [...new Set(active.map((entry) => entry.folder))];
  const places = await Promise.all(paths.map((path) => realPlace(path).catch(() => path)));
  const spellings = paths.filter((_, i) => places[i] === own);
  return active.filter((entry) => spellings.includes(entry.folder));
}

/** The jobs that were last submitted from the folder, unless they have all ended. */
export async function stillQueued(folder: string): Promise<Submitted | undefined> {
  const submitted = await lastSubmitted(folder);
  if (!submitted) return undefined;
  // Job IDs are reused, on another cluster or after some time, so the job's working folder must match too.
  return (await activeIn(folder, await listJobs(submitted))).length > 0 ? submitted : undefined;
}

/**
 * Searches the user's jobs for an array of this folder whose number was never recorded, as when a submission was
 * interrupted. Returns the arguments of scancel that stop it.
 */
export async function unrecordedArray(folder: string): Promise<string[] | undefined> {
  const clusters = (await readFile(join(folder, UNSURE_FILE), "utf8").catch(() => undefined))?.trim();
  const options = [...(clusters ? [`--clusters=${clusters}`] : []), `--user=${process.getuid?.()}`];
  const listing = await squeue(options).catch((error: unknown) => {
    if (clusters === undefined) return "";
    const advice = `If none is, delete ${join(folder, UNSURE_FILE)}.`;
    throw new Error(`Nothing was sent, as earlier jobs may be in the queue. ${(error as Error).message}\n${advice}`);
  });
  for (const section of listing.split(/^(?=CLUSTER: )/m)) {
    const array = (await activeIn(folder, entriesIn(section))).find(({ id }) => id.includes("_"));
    const cluster = /^CLUSTER: (\S+)/.exec(section)?.[1] ?? clusters;
    if (array) return [...(cluster ? [`--clusters=${cluster}`] : []), array.id.replace(/_.*/, "")];
  }
  return undefined;
}
