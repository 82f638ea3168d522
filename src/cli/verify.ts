import { InputError } from "../base/errors.js";
import { formatCount } from "../base/values.js";
import { verifyFolder } from "../run/campaign/verify.js";
import { howToMend } from "../run/store/checksums.js";
import type { CommandContext } from "./context.js";
import { interruptSignal } from "./interrupt.js";
import { progressBar } from "./progress.js";

export interface VerifyFlags {
  readonly quiet?: boolean;
}

export async function verify(context: CommandContext, folder: string, { quiet }: VerifyFlags): Promise<void> {
  const signal = interruptSignal(context, `Interrupted. Not all of ${folder} was checked.`);
  const bar = await progressBar(context.stderr, quiet);
  const onProgress = (done: number, parts: number): void => bar?.show(done, parts, () => `${formatCount(done)} parts`);
  const { files, faults, hasChecksums } = await verifyFolder(folder, { signal, onProgress }).finally(() => bar?.stop());
  if (faults.size > 0) {
    const heading = `${folder} has ${faults.size === 1 ? "a fault" : `${formatCount(faults.size)} faults`}:`;
    const lines = Array.from(faults.values(), (fault) => `  ${fault.replace(/\.?$/, ".")}`);
    throw new InputError([heading, ...lines, howToMend([...faults.keys()])].join("\n"));
  }
  const count = `${folder}: all ${formatCount(files)} files`;
  context.stdout.write(
    hasChecksums
      ? `${count} are as they were written.\n`
      : `${count} are whole and well formed. It has no checksums, which began in leofade 1.1, so a changed value would go unseen.\n`,
  );
}
