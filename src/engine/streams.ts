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

/** The geometry of each pass, which needs no weather. Like a pass's other streams, it reads the key at each call. */
export function trackSource(kernels: Kernels, model: Pick<ChannelModel, "key" | "orbit">): (pass: number) => Track {
  const stream = kernels.GEOMETRY_STREAM.value;
  return (pass) => drawTrack(model.orbit, openStream(kernels, model.key, pass, stream), pass);
}
