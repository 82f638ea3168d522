// Generates a campaign's Slurm scripts. They all run in one folder, and name their files relative to it.

import { dirname } from "node:path";
import { InputError } from "../../base/errors.js";
import { describe } from "../../base/suggest.js";
import { SUBMIT_BODY } from "./submit-script.js";

export const SLURM_FOLDER = "slurm";
export const SCENARIO_FILE = "scenario.json";
export const CAMPAIGN_FILE = "campaign.json";
export const SHARDS_FOLDER = "shards";
export const LOGS_FOLDER = "logs";
export const SUBMIT_SCRIPT = "submit.sh";
export const MERGE_LOG = `${LOGS_FOLDER}/merge.log`;

/** The word that begins a log line each time a job starts, which marks where the latest attempt begins. */
export const ATTEMPT_MARK = "Starting";

export const shardLog = (index: string): string => `${LOGS_FOLDER}/shard-${index}.log`;

/**
 * The sbatch options that the user may not pass, each with the reason. sbatch takes the start of a long option for the
 * whole, and lets short options follow those that have no value.
 */
const OWN_OPTIONS: readonly [RegExp, string][] = [
  [/^(--ar(r|ra|ray)?(=|$)|-[HOQsv]*a)/, "--shards sets the array"],
  [/^(--wait$|-[HOQsv]*W)/, "put --wait before the --"],
  [/^(--ch(d|di|dir)?(=|$)|-[HOQsv]*D)/, "the jobs work in the folder of their scripts"],
  [/^(--wr(a|ap)?(=|$)|--te(s|st|st-|st-o|st-on|st-only)?$|--(help|usage|version)$|-[hV]$)/, "the jobs would not run"],
];

/** Drops --quiet, which does nothing but keep sbatch from telling a job's number. */
export const withoutQuiet = (options: readonly string[]): string[] =>
  options.filter((option) => !/^(-Q|--qu(i|ie|iet)?)$/.test(option));

export interface Jobs {
  /** The absolute path of the scripts' folder, which is inside the merged run's folder. */
  readonly folder: string;
  /** The command line that starts leofade, word by word. */
  readonly command: readonly string[];
  readonly shards: number;
  readonly withSamples: boolean;
  readonly withReport: boolean;
  readonly sbatchOptions: readonly string[];
}

const isPlain = (word: string): boolean => /^[\w@%+=:,./-]+$/.test(word);

/** Quotes a word for bash, if it needs quoting. */
export function shellWord(word: string): string {
  return isPlain(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Quotes a word for an #SBATCH line. sbatch expands nothing there, and a backslash escapes even within quotes. */
function directiveWord(word: string): string {
  return isPlain(word) ? word : `"${word.replace(/["\\]/g, "\\$&")}"`;
}

/** Refuses a folder or an sbatch option that the scripts cannot hold, or that conflicts with their own options. */
export function checkJobs({ folder, sbatchOptions }: Jobs): void {
  const broken = [folder, ...sbatchOptions].find((word) => /[\n\r]/.test(word));
  if (broken) throw new InputError(`${describe(broken)} has a line break, which a Slurm script cannot hold.`);
  const [first = "-"] = sbatchOptions;
  if (!first.startsWith("-")) {
    throw new InputError(`${describe(first)} is not an option of sbatch. Give one scenario, and its options after --.`);
  }
  for (const option of sbatchOptions) {
    const own = OWN_OPTIONS.find(([pattern]) => pattern.test(option));
    if (own) throw new InputError(`${describe(option)} cannot be passed to sbatch: ${own[1]}.`);
  }
}

/** Whether the script must open its own log: Slurm reads % and \ in a log's path as a pattern, even in the folder. */
const opensOwnLog = ({ folder }: Jobs): boolean => /[%\\]/.test(folder);

/**
 * The #SBATCH lines: one for each option, with any separate value on the same line. The user's come last, and so win.
 */
function directives(jobs: Jobs, own: readonly string[], log: string): string {
  const output = `--output=${opensOwnLog(jobs) ? "/dev/null" : log}`;
  return [...own, `--chdir=${jobs.folder}`, output, "--open-mode=append", "--requeue", ...jobs.sbatchOptions]
    .map((word) => `${word.startsWith("-") ? "\n#SBATCH" : ""} ${directiveWord(word)}`)
    .join("");
}

const opening = ({ folder }: Jobs): string => `set -euo pipefail\ncd ${shellWord(folder)}`;

function jobOpening(jobs: Jobs, log: string): string {
  const redirection = opensOwnLog(jobs) ? `\nexec >>"${log}" 2>&1` : "";
  return `${opening(jobs)}${redirection}\nleofade=(${jobs.command.map(shellWord).join(" ")})`;
}

function shardScript(jobs: Jobs): string {
  const { shards, withSamples } = jobs;
  const own = ["--job-name=leofade", `--array=0-${shards - 1}`];
  return `#!/bin/bash${directives(jobs, own, shardLog("%a"))}

# Each task runs one shard of the campaign. A task that is requeued, or submitted again, goes on where it stopped.
${jobOpening(jobs, shardLog("$SLURM_ARRAY_TASK_ID"))}

shard=$SLURM_ARRAY_TASK_ID
threads=\${SLURM_CPUS_PER_TASK:-\${SLURM_CPUS_ON_NODE:-1}}
echo "${ATTEMPT_MARK} shard $shard/${shards} on $HOSTNAME, with --threads $threads"
exec "\${leofade[@]}" run ${SCENARIO_FILE} --shard "$shard/${shards}" --out "${SHARDS_FOLDER}/$shard" \\
  --threads "$threads" --resume${withSamples ? "" : " --no-samples"}
`;
}

function mergeScript(jobs: Jobs): string {
  const { shards, withReport } = jobs;
  return `#!/bin/bash${directives(jobs, ["--job-name=leofade-merge"], MERGE_LOG)}

# Joins the shards into the folder above this one. ${SUBMIT_SCRIPT} makes it wait until every shard has succeeded.
${jobOpening(jobs, MERGE_LOG)}

echo "${ATTEMPT_MARK} the merge on $HOSTNAME"
exec "\${leofade[@]}" merge ${SHARDS_FOLDER}/{0..${shards - 1}} --out ${shellWord(dirname(jobs.folder))} \\
  --campaign ${CAMPAIGN_FILE} --hard-links${withReport ? "" : " --no-report"}
`;
}

function submitScript(jobs: Jobs): string {
  return `#!/bin/bash
# Sends the array of shards, and the merge that depends on it. Any arguments go to sbatch, for both.
${opening(jobs)}

${SUBMIT_BODY}`;
}

/** The text of each script, by file name. */
export function scriptsOf(jobs: Jobs): Record<string, string> {
  return { "shard.sh": shardScript(jobs), "merge.sh": mergeScript(jobs), [SUBMIT_SCRIPT]: submitScript(jobs) };
}
