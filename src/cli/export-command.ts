import { type Command, InvalidArgumentError, Option } from "commander";
import { FORMATS, TABLES } from "../output/export/options.js";
import type { CommandContext } from "./context.js";
import type { ExportFlags } from "./export.js";

function passNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be the number of one pass, counted from 0.");
}

export function declareExport(program: Command, context: CommandContext): void {
  program
    .command("export")
    .summary("write a run's samples as Parquet, CSV, or a trace for OpenSAND or SNS3")
    .description(
      "Write a finished run's samples, another of its tables, or a comparison's table, as one file for another tool.",
    )
    .argument("<dir>", "the folder that `leofade run` or `leofade compare` wrote")
    .addOption(new Option("--format <name>", "the kind of file").choices(FORMATS).makeOptionMandatory())
    .requiredOption("--out <path>", "the file to write")
    .addOption(new Option("--table <name>", "for parquet and csv (default: samples, or comparison)").choices(TABLES))
    .option("--pass <i>", "only this pass, counted from 0 (default: all, end to end in a trace)", passNumber)
    .option("--link <name>", "only this link (default: all, or the first for a trace)")
    .option(
      "--station <name>",
      "with diversity: a name, or a number from 0 (default: all, or the main one for a trace)",
    )
    .option("--forward-downlink", "for sns3: add the third column that the user forward downlink needs")
    .option("--force", "replace the file if it exists")
    .option("--quiet", "show no progress bar or closing line; warnings still appear")
    .addHelpText(
      "after",
      `
Examples:
  leofade export runs/tampa --format parquet --out tampa.parquet
  leofade export runs/tampa --format csv --table passes --out passes.csv
  leofade export runs/sizes --format csv --out comparison.csv
  leofade export runs/tampa --format opensand --pass 17 --link "27.5 GHz" --out pass-17.txt

Use the weight column in every statistic of the samples: by default three passes in four are wet.`,
    )
    .action(async (folder: string, flags: ExportFlags) =>
      (await import("./export.js")).exportCommand(context, folder, flags),
    );
}
