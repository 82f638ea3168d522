import { escapeControls } from "../base/suggest.js";
import { formatCount } from "../base/values.js";
import type { SearchWatch } from "../engine/plan/elements.js";
import type { Progress } from "../run/executors/watch.js";
import type { CommandContext, OutputStream } from "./context.js";
import { rawStreamOf } from "./safe-streams.js";

/** A bar with the time left. It uses no colour, and appears at the first call of `show`. */
export interface ProgressBar {
  /** `detail` returns the text that describes the work done and its rate. */
  show(done: number, total: number, detail: (elapsedS: number) => string): void;
  /** Clears the bar's line, so that a message can take its place. */
  clear(): void;
  stop(): void;
}

/** Resolves to undefined if `quiet` is set or the stream is not a terminal. */
export async function progressBar(stream: OutputStream, quiet = false): Promise<ProgressBar | undefined> {
  if (quiet || !stream.isTTY) return undefined;
  const { SingleBar } = await import("cli-progress");
  const terminal = rawStreamOf(stream);
  const bar = new SingleBar({
    format: "[{bar}] {percentage}%  {detail}  {left} left",
    barsize: 20,
    stream: terminal,
    clearOnComplete: true,
    // Truncates long lines. The default turns off the terminal's line wrapping, and a killed run would leave it off.
    linewrap: true,
  });
  let first: { timeMs: number; done: number } | undefined;
  return {
    show(done, total, detail) {
      const isFirst = first === undefined;
      first ??= { timeMs: performance.now(), done };
      const elapsedS = (performance.now() - first.timeMs) / 1000;
      const leftS = (elapsedS * (total - done)) / (done - first.done);
      const left = leftS < 120 ? `${Math.ceil(leftS)} s` : `${formatCount(leftS / 60)} min`;
      const words = { detail: escapeControls(detail(elapsedS)), left: done > first.done ? left : "?" };
      if (isFirst) bar.start(total, done, words);
      else bar.update(done, words);
    },
    clear: () => void terminal.write("\r\x1b[K"),
    stop: () => bar.stop(),
  };
}

/** `linkSecondsBefore` is the link time simulated before the run was resumed. The rate leaves it out. */
export function showCampaign(
  bar: ProgressBar,
  { passesDone, passes, linkSecondsDone }: Progress,
  linkSecondsBefore = 0,
): void {
  bar.show(passesDone, passes, (elapsedS) => {
    const rate =
      linkSecondsDone > linkSecondsBefore ? formatCount((linkSecondsDone - linkSecondsBefore) / elapsedS) : "?";
    return `${formatCount(passesDone)} passes  ${rate} link s/s`;
  });
}

/** Runs `work`, with a progress bar if it makes a long search for real satellites' passes. */
export async function withSearchProgress<T>(
  context: CommandContext,
  quiet: boolean | undefined,
  work: (watch: SearchWatch) => Promise<T>,
): Promise<T> {
  const bar = await progressBar(context.stderr, quiet);
  const onSearch = (done: number, total: number): void =>
    bar?.show(done, total, () => `finding passes: ${formatCount(done)} of ${formatCount(total)} satellites`);
  return work({ onSearch }).finally(() => bar?.stop());
}
