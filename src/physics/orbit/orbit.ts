import { type CircularOrbit, circularTrack } from "./circular.js";
import type { ElementsOrbit } from "./elements.js";
import { type FixedOrbit, fixedTrack } from "./fixed.js";
import type { Track } from "./track.js";

/** A source of passes, as plain data that can go to a worker. */
export type Orbit = CircularOrbit | FixedOrbit | ElementsOrbit;

let elements: typeof import("./elements.js") | undefined;

/** Each thread must call this before `drawTrack`. SGP4 is loaded only if it is needed, as it slows a worker's start. */
export async function loadOrbitCode({ kind }: Orbit): Promise<void> {
  if (kind === "elements") elements ??= await import("./elements.js");
}

/** The track of one pass. `uniform` draws from the pass's random stream for geometry. */
export function drawTrack(orbit: Orbit, uniform: () => number, pass: number): Track {
  if (orbit.kind === "circular") return circularTrack(orbit, uniform);
  if (orbit.kind === "fixed") return fixedTrack(orbit);
  if (!elements) throw new Error("loadOrbitCode was not called in this thread.");
  return elements.elementsTrack(orbit, pass);
}
