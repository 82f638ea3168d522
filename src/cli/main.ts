#!/usr/bin/env node
// Declares the commands and turns errors into exit codes. Each command loads only what it needs.

import { Command, CommanderError, InvalidArgumentError } from "commander";
import { errorCode, InputError } from "../errors.js";
import { packageVersion } from "../package.js";
import { exampleNames, printExample } from "./init.js";
import { Interrupted } from "./interrupt.js";
import type { RunFlags } from "./run.js";

const EXIT_FAILURE = 1;
const EXIT_BAD_INPUT = 2;
const EXIT_INTERRUPTED = 130;

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number, 1 or more.");
  return Number(text);
}

const program = new Command("leofade")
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

program
  .command("run")
  .summary("run a campaign, print its statistics, and write Arrow files and a report")
  .description("Run a scenario's campaign, print its statistics, and write its time series, curves and report.")
  .argument("<scenario>", "a YAML or JSON file; `leofade init` prints one")
  .option("--out <dir>", "the folder to write, which must be new or empty (default: runs/<scenario's name>)")
  .option("--threads <n>", "worker threads; never changes a result (default: every core)", wholeNumber)
  .option(
    "--set <key=value>",
    "change a dotted key to a YAML value, or remove it with null; may be repeated",
    (text: string, earlier: string[] = []) => [...earlier, text],
  )
  .option("--no-samples", "leave out the time series; the statistics are the same")
  .option("--no-report", "leave out report.html; `leofade report` can write it later")
  .option("--force", "replace an earlier run's files in the folder, and no others")
  .option("--json", "print the whole summary as JSON, in place of the table")
  .option("--quiet", "show no progress bar or closing line; results and warnings still appear")
  .addHelpText(
    "after",
    `
Examples:
  leofade run tampa.yaml --set orbit.altitudeKm=550 --set links.0.frequencyGhz=19.7
  leofade run tampa.yaml --set campaign.linkSeconds=1e8 --no-samples --json --force`,
  )
  .action(async (file: string, flags: RunFlags) => (await import("./run.js")).run(file, flags));

program
  .command("report")
  .summary("write a run's report.html again")
  .description("Write a finished run's report.html again. It needs no samples, and changes no other file.")
  .argument("<dir>", "the folder that `leofade run` wrote")
  .addHelpText("after", "\nExample:\n  leofade report runs/tampa")
  .action(async (folder: string) => (await import("./report.js")).report(folder));

program
  .command("init")
  .description("print a commented scenario to start from")
  .argument("[example]", `one of: ${exampleNames().join(", ")}`, "tampa-leo")
  .addHelpText("after", "\nExample:\n  leofade init > tampa.yaml")
  .action(printExample);

program
  .command("sites")
  .description("list the built-in sites, for a scenario's station.site")
  .action(async () => (await import("./sites.js")).printSites());

function exitCodeFor(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  process.stderr.write(`leofade: ${error instanceof Error ? error.message : String(error)}\n`);
  if (error instanceof InputError) return EXIT_BAD_INPUT;
  return error instanceof Interrupted ? EXIT_INTERRUPTED : EXIT_FAILURE;
}

// A reader such as `head` may leave early.
process.stdout.on("error", (error) => {
  if (errorCode(error) !== "EPIPE") process.exitCode = exitCodeFor(error);
});

await program.parseAsync().catch((error: unknown) => {
  process.exitCode = exitCodeFor(error);
});
