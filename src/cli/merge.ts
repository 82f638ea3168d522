import { mergeShards, planMerge } from "../run/campaign/merge.js";
import { checkOptions } from "../run/campaign/options.js";
import { heldRun } from "../run/slurm/held-run.js";
import { type Manifest, readVersionedFile } from "../run/store/manifest.js";
import type { CommandContext } from "./context.js";
import { formatSummary } from "./summary-text.js";
import { type RunFlags, runAndPrint } from "./watched-run.js";

export interface MergeFlags extends RunFlags {
  readonly out: string;
  readonly hardLinks?: boolean;
  readonly campaign?: string;
}

export async function merge(context: CommandContext, folders: string[], flags: MergeFlags): Promise<void> {
  checkOptions(flags);
  const campaign = flags.campaign === undefined ? undefined : await readVersionedFile<Manifest>(flags.campaign, "run");
  const planned = await planMerge(folders, { campaign, withReport: flags.report });
  if (campaign) await heldRun(flags.out, campaign);
  const force = flags.force || campaign !== undefined;
  const { run, whyNoPass } = planned;
  const warnings = [...planned.warnings, ...(whyNoPass ? [whyNoPass] : [])];
  await runAndPrint(context, "merge", flags, warnings, async (options) => {
    const summary = await mergeShards(planned, { ...options, force, hardLinks: flags.hardLinks });
    return { json: summary, text: () => formatSummary(summary, run) };
  });
}
