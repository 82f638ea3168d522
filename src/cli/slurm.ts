import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../base/errors.js";
import type { Summary } from "../measures/results/summary.js";
import { packageFile } from "../package.js";
import { startingManifest } from "../run/campaign/claim.js";
import { checkOptions } from "../run/campaign/options.js";
import { follow, type Obstacle, type Standing } from "../run/slurm/follow.js";
import { finishedSummary } from "../run/slurm/held-run.js";
import { prepareJobs } from "../run/slurm/prepare.js";
import { type Submitted, stillQueued, submit, unrecordedArray } from "../run/slurm/queue.js";
import { isHold } from "../run/slurm/reasons.js";
import {
  CAMPAIGN_FILE,
  checkJobs,
  type Jobs,
  SLURM_FOLDER,
  SUBMIT_SCRIPT,
  shellWord,
  withoutQuiet,
} from "../run/slurm/scripts.js";
import { REPORT_FILE } from "../run/store/layout.js";
import { openRun } from "../run/store/open-run.js";
import type { CommandContext } from "./context.js";
import { interruptSignal } from "./interrupt.js";
import { printWarnings } from "./output.js";
import { planFile } from "./run.js";
import { formatSummary } from "./summary-text.js";
import type { RunFlags } from "./watched-run.js";

export interface SlurmFlags extends RunFlags {
  readonly shards: number;
  readonly out: string;
  readonly submit?: boolean;
  readonly wait?: boolean;
}

type Note = (text: string) => void;

function cancelCommand({ array, merge, clusterOptions }: Submitted): string {
  return `\`${["scancel", ...clusterOptions, array, merge].join(" ")}\``;
}

function describeObstacle({ job, reason }: Obstacle, submitted: Submitted): string {
  const release = [
    "scontrol",
    ...submitted.clusterOptions,
    "release",
    job === "merge" ? submitted.merge : submitted.array,
  ];
  const remedy = isHold(reason)
    ? `A held job waits until you or an administrator run \`${release.join(" ")}\`.`
    : `To change the jobs' options, run ${cancelCommand(submitted)}, and submit them again.`;
  return `Slurm cannot start the ${job} as things are. Its reason is ${reason}. ${remedy}`;
}

/** Submits the jobs, unless this folder's earlier jobs are still in the queue. With --wait it then returns those. */
async function submitOnce(
  context: CommandContext,
  jobs: Jobs,
  { out, wait }: SlurmFlags,
  note: Note,
  wasPrepared: boolean,
): Promise<Submitted> {
  const earlier = await stillQueued(jobs.folder);
  if (earlier) {
    const found = `The jobs of ${out} are still in the queue`;
    if (!wait)
      throw new InputError(`${found}. Add --wait to follow them, or stop them with ${cancelCommand(earlier)}.`);
    note(`${found}, as ${earlier.array} and ${earlier.merge}, so none was submitted.`);
    return earlier;
  }
  const stray = wasPrepared && (await unrecordedArray(jobs.folder));
  if (stray) {
    const found = `Shards of ${out} are still in the queue, as job ${stray.at(-1)}, from a submission that did not finish`;
    throw new InputError(
      `${found}. Let them end, or stop them with \`scancel ${stray.join(" ")}\`. Then run this command again.`,
    );
  }
  const submitted = await submit(jobs);
  context.stderr.write(submitted.notes);
  const sent = `Submitted the shards as job ${submitted.array}, and their merge as job ${submitted.merge}.`;
  if (wait) note(sent);
  else context.stdout.write(`${sent} The run will be in ${out}.\n`);
  return submitted;
}

async function waitFor(context: CommandContext, jobs: Jobs, submitted: Submitted, note: Note): Promise<void> {
  const toGoOn = `The same command follows them again, and ${cancelCommand(submitted)} stops them.`;
  let last = "";
  const warned = new Set<string>();
  const show = ({ ended, obstacles, ...rest }: Standing): void => {
    const warnings = obstacles
      .map((obstacle) => describeObstacle(obstacle, submitted))
      .filter((text) => !warned.has(text));
    printWarnings(context, warnings);
    for (const text of warnings) warned.add(text);
    const others = Object.entries(rest).flatMap(([name, count]) => (count > 0 ? `, ${count} ${name}` : []));
    const line = `Shards: ${ended} of ${jobs.shards} ended${others.join("")}.`;
    if (line !== last) note(line);
    last = line;
  };
  await follow(jobs, submitted, interruptSignal(context, `Interrupted. The jobs go on. ${toGoOn}`), show);
}

export async function slurm(
  context: CommandContext,
  file: string,
  givenOptions: string[],
  flags: SlurmFlags,
): Promise<void> {
  checkOptions(flags);
  if (flags.wait && !flags.submit) throw new InputError("--wait follows the jobs that --submit sends. Give both.");
  if (flags.json && !flags.wait) throw new InputError("--json prints the results, so it needs --submit and --wait.");
  const { out, shards, samples = true, report } = flags;
  const command = [process.execPath, fileURLToPath(packageFile("dist/cli/main.js"))];
  const folder = resolve(out, SLURM_FOLDER);
  const sbatchOptions = withoutQuiet(givenOptions);
  const jobs: Jobs = { folder, command, shards, withSamples: samples, withReport: report, sbatchOptions };
  checkJobs(jobs);
  const { plan, warnings } = await planFile(context, file, flags);
  const note: Note = (text) => void (flags.quiet || context.stderr.write(`${text}\n`));

  const printResults = (summary: Summary): void => {
    context.stdout.write(flags.json ? `${JSON.stringify(summary, null, 2)}\n` : formatSummary(summary, plan));
    const page = join(out, REPORT_FILE);
    note(`The run is in ${out}.${existsSync(page) ? ` The charts are in ${page}.` : ""}`);
  };

  const campaign = startingManifest(plan, samples);
  const finished = await finishedSummary(out, campaign, plan);
  // The merge may still be writing the report.
  if (finished && !(flags.wait && (await stillQueued(folder)))) {
    note("This campaign is already complete, so no job is needed.");
    return printResults(finished);
  }

  const wasPrepared = existsSync(join(folder, CAMPAIGN_FILE));
  const { lock, edited } = await prepareJobs(jobs, plan, campaign);
  printWarnings(context, [
    ...warnings,
    ...(shards > plan.parts
      ? [`Only ${plan.parts} of the ${shards} shards have any work in so small a campaign.`]
      : []),
    ...edited.map((name) => `${join(folder, name)} has been edited, so it is kept. Delete it to have it written anew.`),
  ]);
  const submitted = await (flags.submit
    ? submitOnce(context, jobs, flags, note, wasPrepared)
    : Promise.resolve(undefined)
  ).finally(lock.release);
  if (!submitted) {
    const scripts = join(out, SLURM_FOLDER);
    const send = `bash ${shellWord(join(scripts, SUBMIT_SCRIPT))}`;
    context.stdout.write(`Wrote shard.sh and merge.sh in ${scripts}. To send them, add --submit, or run:\n  ${send}\n`);
  }
  if (!submitted || !flags.wait) return;

  await waitFor(context, jobs, submitted, note);
  const { summary } = await openRun(out).catch((error: unknown) => {
    throw new Error(`The jobs have ended, but left no whole run. ${(error as Error).message}`);
  });
  printResults(summary);
}
