import { readScenarioFile } from "../input/scenario/load.js";
import { checkOptions } from "../run/campaign/options.js";
import { planComparison } from "../run/compare/plan-comparison.js";
import { runComparison } from "../run/compare/run-comparison.js";
import { parseAxis } from "../run/compare/variants.js";
import { formatComparison } from "./comparison-text.js";
import type { CommandContext } from "./context.js";
import { withSearchProgress } from "./progress.js";
import { defaultFolder, type RunFlags, runAndPrint } from "./watched-run.js";

export interface CompareFlags extends RunFlags {
  readonly vary: string[];
}

export async function compare(context: CommandContext, file: string, flags: CompareFlags): Promise<void> {
  checkOptions(flags);
  const axes = flags.vary.map(parseAxis);
  const source = await readScenarioFile(file, flags.set ?? []);
  const comparison = await withSearchProgress(context, flags.quiet, (watch) =>
    planComparison(source, axes, { ...watch, partRows: context.tuning?.partRows }),
  );
  const { warnings } = comparison;
  await runAndPrint(
    context,
    "comparison",
    { ...flags, out: flags.out ?? defaultFolder(file) },
    warnings,
    async (options) => {
      const variants = await runComparison(comparison, options);
      return { json: { variants, warnings }, text: () => formatComparison(comparison, variants) };
    },
  );
}
