// Opens the kernels' random streams, which depend only on the campaign's key, the pass and the stream's number.

import { drawTrack } from "../physics/orbit/orbit.js";
import type { Track } from "../physics/orbit/track.js";
import type { Kernels } from "./kernels.js";
import type { ChannelModel } from "./model.js";

/** Selects a pass, and returns one of its streams of uniform draws. */
export function openStream(kernels: Kernels, key: ChannelModel["key"], pass: number, stream: number): () => number {
  kernels.selectPass(key[0], key[1], pass);
  kernels.openStream(stream);
  return kernels.uniform;
}

/**
 * Returns a function that draws the geometry of a pass, which needs no weather. It reads `model.key` at each call, as a
 * pass's other streams do, so the key may be changed between calls.
 */
export function trackSource(kernels: Kernels, model: Pick<ChannelModel, "key" | "orbit">): (pass: number) => Track {
  const stream = kernels.GEOMETRY_STREAM.value;
  return (pass) => drawTrack(model.orbit, openStream(kernels, model.key, pass, stream), pass);
}
