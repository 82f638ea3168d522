// Declares the commands and turns errors into exit codes. A command's code is loaded only when it runs.

import { Command, CommanderError } from "commander";
import { InputError } from "../base/errors.js";
import { packageVersion } from "../package.js";
import { metres, number, repeated, setOption, shard, shardCount, wholeNumber } from "./arguments.js";
import type { ClimateFlags } from "./climate.js";
import type { CompareFlags } from "./compare.js";
import type { CommandContext, OutputStream } from "./context.js";
import { declareExport } from "./export-command.js";
import { exampleNames, printExample } from "./init.js";
import { Interrupted } from "./interrupt.js";
import type { MergeFlags } from "./merge.js";
import type { PassesFlags } from "./passes.js";
import type { ShardFlags } from "./run.js";
import { withSafeStreams } from "./safe-streams.js";
import type { SlurmFlags } from "./slurm.js";
import type { VerifyFlags } from "./verify.js";

const EXIT_FAILURE = 1;
const EXIT_BAD_INPUT = 2;
const EXIT_INTERRUPTED = 130;

const DEFAULT_HELP_WIDTH = 80;

const widthOf = ({ isTTY, columns }: OutputStream): number => (isTTY ? columns : undefined) ?? DEFAULT_HELP_WIDTH;

function rootCommand(context: CommandContext): Command {
  return new Command("leofade")
    .configureOutput({
      writeOut: (text) => context.stdout.write(text),
      writeErr: (text) => context.stderr.write(text),
      getOutHelpWidth: () => widthOf(context.stdout),
      getErrHelpWidth: () => widthOf(context.stderr),
    })
    .description("Simulate rain fading and scintillation on links to low-orbit satellites.")
    .version(packageVersion())
    .exitOverride()
    .addHelpText(
      "after",
      `
To start:
  leofade init > tampa.yaml
  leofade run tampa.yaml

Exit codes: 0 done, 2 bad input, 130 interrupted, 1 any other failure.`,
    );
}

function simulatingCommand(program: Command, name: string): Command {
  return program
    .command(name)
    .argument("<scenario>", "a YAML or JSON file; `leofade init` prints one")
    .option("--out <dir>", "the folder to write, which must be new or empty (default: runs/<scenario's name>)")
    .option(
      "--threads <n>",
      "the most worker threads; never changes a result (default: every core, within any CPU quota and memory limit)",
      wholeNumber,
    )
    .addOption(setOption())
    .option("--no-report", "leave out report.html; `leofade report` can write it later")
    .option("--force", "replace what this command wrote in the folder before, and no other files")
    .option("--json", "print all the results as JSON, in place of the table")
    .option("--quiet", "show no progress bar or closing line; results and warnings still appear");
}

function declareRun(program: Command, context: CommandContext): void {
  simulatingCommand(program, "run")
    .summary("run a campaign, print its statistics, and write Arrow files and a report")
    .description("Run a scenario's campaign, print its statistics, and write its time series, curves and report.")
    .option("--no-samples", "leave out the time series; the statistics are the same")
    .option("--resume", "finish the run in the folder, doing only what it lacks; start it if there is none")
    .option("--shard <i/n>", "run only shard i of n, counted from 0, for `leofade merge`", shard)
    .addHelpText(
      "after",
      `
Examples:
  leofade run tampa.yaml --set orbit.altitudeKm=550 --set links.0.frequencyGhz=19.7
  leofade run tampa.yaml --set campaign.linkSeconds=1e8 --no-samples --json --force
  leofade run tampa.yaml --set campaign.linkSeconds=1e9 --no-samples --out runs/long --resume`,
    )
    .action(async (file: string, flags: ShardFlags) => (await import("./run.js")).run(context, file, flags));
}

function declareCompare(program: Command, context: CommandContext): void {
  simulatingCommand(program, "compare")
    .summary("run variants of a scenario on the same passes, and show how they differ")
    .description(
      "Run a scenario with each value of some keys, on the same seed, and give the differences from the first.",
    )
    .requiredOption(
      "--vary <key=a,b,c>",
      "YAML values for a dotted key; repeat it for a grid of up to 256 variants",
      repeated,
    )
    .option("--samples", "write each variant's time series too")
    .option("--resume", "finish the comparison in the folder, doing only what it lacks; start it if there is none")
    .addHelpText(
      "after",
      `
Examples:
  leofade compare tampa.yaml --out runs/sizes --vary rain.cellScale=1,0.5,2
  leofade compare tampa.yaml --out runs/grid --vary rain.model=excell,goldhirsh --vary orbit.altitudeKm=550,1200
  leofade compare tampa.yaml --out runs/storm --vary "rain={model: excell},{model: radar, files: [storm.asc]}"`,
    )
    .action(async (file: string, flags: CompareFlags) => (await import("./compare.js")).compare(context, file, flags));
}

function declareMerge(program: Command, context: CommandContext): void {
  program
    .command("merge")
    .summary("join the shards of a campaign into one run")
    .description(
      "Join every shard of a campaign into the folder that one run would have written. The shards are only read.",
    )
    .argument("<dir...>", "the folders that `leofade run --shard` wrote, in any order")
    .requiredOption("--out <dir>", "the folder to write, which must be new or empty")
    .option("--hard-links", "link the samples in place of copying them, where the file system can")
    .option(
      "--campaign <file>",
      "for Slurm's merge job: the campaign.json that the shards, and any run in --out, must be of",
    )
    .option("--no-report", "leave out report.html; `leofade report` can write it later")
    .option("--force", "replace a run in the folder, and no other files")
    .option("--json", "print all the results as JSON, in place of the table")
    .option("--quiet", "show no progress bar or closing line; results and warnings still appear")
    .addHelpText(
      "after",
      `
Example:
  leofade run tampa.yaml --shard 0/2 --out runs/a
  leofade run tampa.yaml --shard 1/2 --out runs/b
  leofade merge runs/a runs/b --out runs/tampa`,
    )
    .action(async (folders: string[], flags: MergeFlags) =>
      (await import("./merge.js")).merge(context, folders, flags),
    );
}

function declareSlurm(program: Command, context: CommandContext): void {
  program
    .command("slurm")
    .summary("spread a campaign over a Slurm cluster")
    .description("Write a Slurm job array that runs a campaign in shards, and a job that then merges them.")
    .usage("[options] <scenario> [-- sbatch options]")
    .argument("<scenario>", "a YAML or JSON file; `leofade init` prints one")
    .argument("[sbatch options...]", "after --, for both jobs")
    .requiredOption("--shards <n>", "the number of tasks in the array", shardCount)
    .requiredOption("--out <dir>", "the folder of the merged run; the scripts, logs and shards go in its slurm/")
    .addOption(setOption())
    .option("--no-samples", "leave out the time series; the statistics are the same")
    .option("--no-report", "leave out report.html; `leofade report` can write it later")
    .option("--submit", "send the jobs; the same command later resumes what they left")
    .option("--wait", "with --submit: follow the jobs, print the statistics, and fail if a job does")
    .option("--json", "with --wait: print all the results as JSON, in place of the table")
    .option("--quiet", "show no progress; results and warnings still appear")
    .addHelpText(
      "after",
      `
Example:
  leofade slurm tampa.yaml --shards 20 --out runs/big --submit --wait -- --cpus-per-task=16 --time=30`,
    )
    .action(async (file: string, sbatchOptions: string[], flags: SlurmFlags) =>
      (await import("./slurm.js")).slurm(context, file, sbatchOptions, flags),
    );
}

function declareReport(program: Command, context: CommandContext): void {
  program
    .command("report")
    .summary("write the report.html of a run or a comparison again")
    .description(
      "Write the report.html of a finished run or comparison again. It needs no samples, and changes no other file.",
    )
    .argument("<dir>", "the folder that `leofade run` or `leofade compare` wrote")
    .addHelpText("after", "\nExample:\n  leofade report runs/tampa")
    .action(async (folder: string) => (await import("./report.js")).report(context, folder));
}

function declareVerify(program: Command, context: CommandContext): void {
  program
    .command("verify")
    .summary("check that no file of a run, shard or comparison is damaged or missing")
    .description(
      "Check every file of a finished run, shard or comparison against its checksum. It changes nothing, and exits with 2 if any is damaged or missing.",
    )
    .argument("<dir>", "the folder that `leofade run`, `merge` or `compare` wrote")
    .option("--quiet", "show no progress bar")
    .addHelpText("after", "\nExample:\n  leofade verify runs/tampa")
    .action(async (folder: string, flags: VerifyFlags) => (await import("./verify.js")).verify(context, folder, flags));
}

function declareInit(program: Command, context: CommandContext): void {
  program
    .command("init")
    .description("print a commented scenario to start from")
    .argument("[example]", `one of: ${exampleNames().join(", ")}`, "tampa-leo")
    .addHelpText("after", "\nExample:\n  leofade init > tampa.yaml")
    .action((example: string) => printExample(context, example));
}

function declarePasses(program: Command, context: CommandContext): void {
  program
    .command("passes")
    .summary("list a scenario's passes, with no weather")
    .description("List every pass of real satellites in their window, or the campaign's passes for any other orbit.")
    .argument("<scenario>", "a YAML or JSON file; `leofade init real-satellite` prints one")
    .addOption(setOption())
    .option("--json", "print a JSON list, in place of the table")
    .addHelpText("after", "\nExample:\n  leofade passes svalbard.yaml --set orbit.file=oneweb.tle --set orbit.days=1")
    .action(async (file: string, flags: PassesFlags) =>
      (await import("./passes.js")).printPasses(context, file, flags),
    );
}

function declareClimate(program: Command, context: CommandContext): void {
  program
    .command("climate")
    .summary("print the climate of a built-in site, or of any place")
    .description("Print the climate of a built-in site or, from the ITU-R maps, of any place.")
    .argument("[site...]", "one that `leofade sites` lists")
    .option("--lat <deg>", "latitude; south is negative", number)
    .option("--lon <deg>", "longitude; west is negative", number)
    .option("--altitude-m <m>", "above sea level (default: the ground, on a coarse map)", metres)
    .option("--rain-edition <n>", "of ITU-R P.837: 7, or the paper's 5 (default: 7)", number)
    .option("--json", "print JSON, with the keys of a scenario's station.climate")
    .addHelpText(
      "after",
      "\nExamples:\n  leofade climate tampa\n  leofade climate --lat 49.26 --lon -123.25 --altitude-m 90",
    )
    .action(async (words: string[], flags: ClimateFlags) =>
      (await import("./climate.js")).printClimate(context, words.join(" ") || undefined, flags),
    );
}

function declareMaps(program: Command, context: CommandContext): void {
  program
    .command("maps")
    .description("fetch the ITU-R maps, which give the climate of any place")
    .command("download")
    .description("Fetch the ITU-R maps into LEOFADE_MAPS, by default your cache folder. Maps that are there are kept.")
    .option("--url <base>", "a mirror of ITU-Rpy's itur/data folder (default: that folder on GitHub)")
    .addHelpText("after", "\nHTTPS_PROXY, HTTP_PROXY, ALL_PROXY and NO_PROXY are honoured.")
    .action(async ({ url }: { url?: string }) => (await import("./maps.js")).download(context, url));
}

function declareSites(program: Command, context: CommandContext): void {
  program
    .command("sites")
    .description("list the built-in sites, for a scenario's station.site")
    .action(async () => (await import("./sites.js")).printSites(context));
}

/** Prints the error, and returns its exit code. */
export function reportFailure(context: CommandContext, error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  withSafeStreams(context).stderr.write(`leofade: ${error instanceof Error ? error.message : String(error)}\n`);
  if (error instanceof InputError) return EXIT_BAD_INPUT;
  return error instanceof Interrupted ? EXIT_INTERRUPTED : EXIT_FAILURE;
}

/** In the order that --help lists them. */
const COMMANDS = [
  declareRun,
  declareCompare,
  declareMerge,
  declareSlurm,
  declareReport,
  declareExport,
  declareVerify,
  declareInit,
  declarePasses,
  declareClimate,
  declareMaps,
  declareSites,
];

/** Runs one command line, given without "leofade", and resolves to its exit code. It changes no state of the process. */
export async function main(args: readonly string[], context: CommandContext): Promise<number> {
  try {
    const safeContext = withSafeStreams(context);
    const program = rootCommand(safeContext);
    for (const declare of COMMANDS) declare(program, safeContext);
    await program.parseAsync(args, { from: "user" });
    return 0;
  } catch (error) {
    return reportFailure(context, error);
  }
}
