import type { Channel } from "../src/engine/channel.js";
import type { Plan } from "../src/engine/plan/plan.js";
import { Counter } from "../src/measures/counting/counter.js";
import { layOutCounts } from "../src/measures/counting/lay-out.js";
import { MEASURES } from "../src/measures/list.js";
import { spectra } from "../src/measures/spectra.js";

/** A long campaign takes spectra from few of its passes, so a benchmark of a few passes leaves them out unless it asks. */
export function counterFor(channel: Channel, plan: Plan, withSpectra: boolean): Counter {
  const measures = MEASURES.filter(({ id }) => withSpectra || id !== spectra.id);
  return new Counter(channel, layOutCounts(plan, channel.kernels, measures));
}
