import { type Command, Option } from "commander";

export function declareExport(program: Command): void {
  program
    .command("export")
    .description("write a run's samples for another tool")
    .argument("<dir>", "the folder of a finished run")
    .addOption(new Option("--format <name>").choices(["parquet", "csv", "opensand", "sns3"]).makeOptionMandatory())
    .requiredOption("--out <path>", "the file to write");
}
