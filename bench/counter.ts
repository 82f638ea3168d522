import type { Channel } from "../src/engine/channel.js";
import type { Plan } from "../src/engine/plan/plan.js";
import { Counter } from "../src/measures/counting/counter.js";
import { layOutCounts } from "../src/measures/counting/place-counts.js";
import { MEASURES } from "../src/measures/list.js";
import { spectra } from "../src/measures/spectra.js";

/**
 * Creates a counter for benchmarks. Spectra are optional, because a long campaign takes them from few of its passes.
 */
export function counterFor(channel: Channel, plan: Plan, withSpectra: boolean): Counter {
  const measures = MEASURES.filter(({ id }) => withSpectra || id !== spectra.id);
  return new Counter(channel, layOutCounts(plan, channel.kernels, measures));
}
