import { mergeShards, planMerge } from "../campaign/merge.js";
import { checkOptions } from "../campaign/options.js";
import { formatSummary } from "./summary-text.js";
import { type RunFlags, runAndPrint } from "./watched-run.js";

export interface MergeFlags extends RunFlags {
  readonly out: string;
  readonly hardLinks?: boolean;
}

export async function merge(folders: string[], flags: MergeFlags): Promise<void> {
  checkOptions(flags);
  const planned = await planMerge(folders);
  const { plan, whyNoPass } = planned;
  const warnings = [...plan.warnings, ...(whyNoPass && flags.report ? [whyNoPass] : [])];
  await runAndPrint("merge", flags, warnings, async (options) => {
    const summary = await mergeShards(planned, { ...options, hardLinks: flags.hardLinks });
    return { json: summary, text: () => formatSummary(summary, plan) };
  });
}
