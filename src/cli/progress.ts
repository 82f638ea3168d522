import { SingleBar } from "cli-progress";
import type { Progress } from "../campaign/options.js";
import { formatCount } from "../statistics/labels.js";

/** A bar with the rate and the time left. It uses no colour. */
export class ProgressBar {
  private readonly bar: SingleBar;
  private readonly startMs = performance.now();

  constructor(stream: NodeJS.WriteStream) {
    this.bar = new SingleBar({
      format: "[{bar}] {percentage}%  {done} passes  {rate} link s/s  {left} left",
      barsize: 20,
      stream,
      clearOnComplete: true,
      // Cut long lines; the default turns the terminal's wrapping off, which a killed run would leave so.
      linewrap: true,
    });
  }

  show({ passesDone, passes, linkSecondsDone }: Progress): void {
    if (passesDone === 0) {
      this.bar.start(passes, 0, { done: 0, rate: "?", left: "?" });
      return;
    }
    const elapsedS = (performance.now() - this.startMs) / 1000;
    const leftS = (elapsedS * (passes - passesDone)) / passesDone;
    this.bar.update(passesDone, {
      done: formatCount(passesDone),
      rate: formatCount(linkSecondsDone / elapsedS),
      left: leftS < 120 ? `${Math.ceil(leftS)} s` : `${formatCount(leftS / 60)} min`,
    });
  }

  stop(): void {
    this.bar.stop();
  }
}
