// A radar grid may have no position where some pass's path fits. Simulating the first passes and the windiest ones
// finds that before anything is written.

import { Channel } from "../channel.js";
import type { ChannelModel } from "../model.js";

const FIRST_PASSES = 200;
const FIRST_PASSES_PER_GRID = 8;
const WINDIEST_PASSES = 50;
const MOST_WINDS_DRAWN = 2 ** 20;

/** Passes with more samples than this, on average, are tried at a lower sample rate. */
const MOST_SAMPLES = 1500;

function windiest(channel: Channel, passes: number): number[] {
  let found: { index: number; kmPerHour: number }[] = [];
  for (let index = 0; index < Math.min(passes, MOST_WINDS_DRAWN); index++) {
    const kmPerHour = channel.weather(index).windKmPerHour;
    if (kmPerHour <= (found[WINDIEST_PASSES - 1]?.kmPerHour ?? 0)) continue;
    found = [...found, { index, kmPerHour }].sort((a, b) => b.kmPerHour - a.kmPerHour).slice(0, WINDIEST_PASSES);
  }
  return found.map(({ index }) => index);
}

/** @throws KeyError if a grid has no position for a trial pass, as the campaign itself would. */
export function tryPasses(module: WebAssembly.Module, model: ChannelModel, passes: number): void {
  if (model.rain.kind !== "grids") return;
  const sampleRateHz = Math.min(model.sampleRateHz, MOST_SAMPLES / model.orbit.meanPassS);
  const channel = new Channel(module, { ...model, sampleRateHz, links: [] }, false);
  const first = Math.min(passes, Math.max(FIRST_PASSES, FIRST_PASSES_PER_GRID * model.rain.grids.length));
  for (let index = 0; index < first; index++) channel.simulate(index, []);
  for (const index of windiest(channel, passes)) if (index >= first) channel.simulate(index, []);
}
