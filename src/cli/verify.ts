import { InputError } from "../base/errors.js";
import { formatCount } from "../base/values.js";
import { type Verdict, verifyFolder } from "../run/campaign/verify.js";
import { withItsVersion } from "../run/store/manifest.js";
import type { CommandContext } from "./context.js";
import { interruptSignal } from "./interrupt.js";
import { progressBar } from "./progress.js";

export interface VerifyFlags {
  readonly quiet?: boolean;
}

/** The advice for the faults that have none of their own. */
function howToMend({ kind, manifest }: Verdict): string {
  const restore = "Restore what is damaged or missing from a copy";
  if (!manifest) return `${restore}.`;
  const version = withItsVersion(manifest);
  if (kind === "comparison") {
    return `${restore}, or repeat the \`leofade compare\` command${version || " with --resume"}.`;
  }
  const shard = manifest.shard ? ` --shard ${manifest.shard.index}/${manifest.shard.count}` : "";
  const resume = `\`leofade run SCENARIO --out DIR${shard} --resume\` and the options that the run had`;
  // Versions up to 1.0 make a file again only if it is missing or cut off.
  return version ? `${restore}. Or delete it, and then,${version}, use ${resume}.` : `${restore}, or use ${resume}.`;
}

export async function verify(context: CommandContext, folder: string, { quiet }: VerifyFlags): Promise<void> {
  const signal = interruptSignal(context, `Interrupted. Not all of ${folder} was checked.`);
  const bar = await progressBar(context.stderr, quiet);
  const onProgress = (done: number, parts: number): void => bar?.show(done, parts, () => `${formatCount(done)} parts`);
  const verdict = await verifyFolder(folder, { signal, onProgress }).finally(() => bar?.stop());
  const { files, lacksChecksums, isFull } = verdict.findings;
  const faults = [...verdict.findings.faults.values()];
  if (faults.length > 0) {
    const count = faults.length === 1 ? "a fault" : `${isFull ? "at least " : ""}${formatCount(faults.length)} faults`;
    const lines = faults.map(({ problem, advice }) => `  ${problem}.${advice ? ` ${advice}.` : ""}`);
    const closing = faults.some(({ advice }) => !advice) ? [howToMend(verdict)] : [];
    throw new InputError([`${folder} has ${count}:`, ...lines, ...closing].join("\n"));
  }
  const state = lacksChecksums
    ? "whole and well formed. It has no checksums, which began in leofade 1.1, so a changed value would go unseen"
    : "as they were written";
  context.stdout.write(`${folder}: all ${formatCount(files)} files are ${state}.\n`);
}
