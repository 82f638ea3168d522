import { formatCount } from "../base/values.js";
import { describeCase } from "../engine/plan/describe.js";
import { type Shard, spanOf, type Workload } from "../engine/plan/parts.js";
import type { Plan } from "../engine/plan/plan.js";
import { withScenarioFile } from "../input/scenario/load.js";
import { countPasses, describeLinkTime } from "../output/text/labels.js";
import { checkOptions } from "../run/campaign/options.js";
import { runOrResume, runShard } from "../run/campaign/run-plan.js";
import type { Executor } from "../run/executors/executor.js";
import { withExecutor } from "../run/executors/with-executor.js";
import { makePlan } from "../run/make-plan.js";
import type { CommandContext } from "./context.js";
import { withSearchProgress } from "./progress.js";
import { formatSummary } from "./summary-text.js";
import { defaultFolder, type RunFlags, runAndPrint } from "./watched-run.js";

export interface ShardFlags extends RunFlags {
  readonly shard?: Shard;
}

function shareOf(workload: Workload, shard: Shard | undefined): Workload {
  const { first, end } = spanOf(workload, shard);
  return { ...workload, parts: Math.max(end - first, 1) };
}

/** Reads a scenario file and plans it. The warnings are those of both steps. */
export async function planFile(
  context: CommandContext,
  file: string,
  { set = [], quiet }: Pick<RunFlags, "set" | "quiet">,
  onWorkload?: (workload: Workload) => void,
): Promise<{ plan: Plan; warnings: readonly string[] }> {
  return withSearchProgress(context, quiet, (watch) =>
    withScenarioFile(file, set, async (scenario, warnings, written) => {
      const plan = await makePlan(scenario, { ...watch, ...written, onWorkload, partRows: context.tuning?.partRows });
      return { plan, warnings: [...warnings, ...plan.warnings] };
    }),
  );
}

async function runOn(
  context: CommandContext,
  executor: Executor,
  file: string,
  flags: ShardFlags & { readonly out: string },
): Promise<void> {
  const { shard } = flags;
  const { plan, warnings } = await planFile(context, file, flags, (workload) =>
    executor.start(shareOf(workload, shard)),
  );
  if (!shard) {
    return runAndPrint(context, "run", flags, warnings, async (options) => {
      const summary = await runOrResume(executor, plan, options);
      return { json: summary, text: () => formatSummary(summary, plan) };
    });
  }
  await runAndPrint(context, "shard", { ...flags, report: false }, warnings, async (options) => {
    const { passes, linkSeconds } = await runShard(executor, plan, shard, options);
    const size = `${countPasses(passes)} of ${formatCount(plan.passes)}, ${formatCount(linkSeconds)} s of link time`;
    const next = "`leofade merge` joins the shards, and gives the statistics.";
    const text = `${describeCase(plan)}\nShard ${shard.index}/${shard.count}: ${size}\n${describeLinkTime([plan])}\n${next}\n`;
    return { json: { shard, passes, linkSeconds }, text: () => text };
  });
}

export async function run(context: CommandContext, file: string, flags: ShardFlags): Promise<void> {
  const { shard, out = defaultFolder(file, shard && `-shard-${shard.index}-of-${shard.count}`) } = flags;
  const placed = { ...flags, out };
  checkOptions(placed);
  await withExecutor({ threads: flags.threads, tuning: context.tuning }, (executor) =>
    runOn(context, executor, file, placed),
  );
}
