import { type CircularOrbit, circularTrack } from "./circular.js";
import type { ElementsOrbit } from "./elements.js";
import { type FixedOrbit, fixedTrack } from "./fixed.js";
import type { Track } from "./track.js";

/** A source of passes, as plain data that can go to a worker. */
export type Orbit = CircularOrbit | FixedOrbit | ElementsOrbit;

let elements: typeof import("./elements.js") | undefined;

/** Each thread calls this before it draws a track. SGP4 is loaded only where it is used, as it slows a worker's start. */
export async function loadOrbitCode({ kind }: Orbit): Promise<void> {
  if (kind === "elements") elements ??= await import("./elements.js");
}

/** `uniform` draws from the pass's geometry stream. */
export function drawTrack(orbit: Orbit, uniform: () => number, pass: number): Track {
  if (orbit.kind === "circular") return circularTrack(orbit, uniform);
  if (orbit.kind === "fixed") return fixedTrack(orbit);
  if (!elements) throw new Error("loadOrbitCode was not called in this thread.");
  return elements.elementsTrack(orbit, pass);
}
