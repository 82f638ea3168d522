// Integrates the rain along the tracks of chosen knots. The knots wait in a queue, four to a quad, and each stage of
// the work runs over the whole queue: see quads.ts.

import { splat } from "../lanes";
import { links } from "../links";
import { writeAttenuations } from "./attenuation";
import { nearCellsAt } from "./blocks";
import { findChords } from "./chords";
import { overlapsAdd } from "./field";
import { layPanels } from "./panels";
import { profileStrongest, profileSum } from "./profile";
import { QUEUE_QUADS, quadAt, setWetQuad } from "./quads";
import { cutsOf, missesOf, rainOf, setKnots } from "./series";
import { samplesFrom, windowFirst } from "./window";

let quadCount: i32 = 0;

/**
 * Queues four knots, for the links whose bits are set. They are every `spacing`th knot from `firstKnot`, in a series
 * whose knots are 2^shift samples apart.
 */
export function queueKnots(firstKnot: i32, spacing: i32, shift: i32, linkBits: i32): void {
  if (quadCount === QUEUE_QUADS) integrateQueue();
  const quad = quadAt(quadCount++);
  quad.firstKnot = firstKnot;
  quad.knotSpacing = spacing;
  quad.linkBits = linkBits;
  quad.sample = windowFirst + (firstKnot << shift);
  quad.lay(samplesFrom(quad.sample, spacing << shift), windowFirst);
}

/** Finds each quad's chords. Quads that meet no rain get 0 dB, and the rest are listed as wet. Returns their number. */
function cutCells(): i32 {
  let wetCount = 0;
  let chordCount = 0;
  for (let q = 0; q < quadCount; q++) {
    const quad = quadAt(q);
    quad.firstChord = chordCount;
    const firstCell = nearCellsAt(quad.sample, 0);
    const endCell = nearCellsAt(quad.sample, 1);
    inline.always(findChords(quad, firstCell, endCell));
    chordCount = quad.endChord;
    if (chordCount > quad.firstChord) {
      setWetQuad(wetCount++, quad);
      continue;
    }
    for (let link = 0; link < links.length; link++) {
      if (quad.isFor(link)) setKnots(rainOf(link), quad.firstKnot, quad.knotSpacing, splat(0));
    }
  }
  return wetCount;
}

function integrateWetQuads(wetCount: i32): void {
  layPanels(wetCount);
  if (overlapsAdd) profileSum(wetCount);
  else profileStrongest(wetCount);
  for (let link = 0; link < links.length; link++) writeAttenuations(link, wetCount);
}

/** Stores each queued knot's nearest miss, and the cells that its track cuts, for doubts.ts to read. */
function noteFeatures(link: i32): void {
  for (let q = 0; q < quadCount; q++) {
    const quad = quadAt(q);
    if (!quad.isFor(link)) continue;
    setKnots(missesOf(link), quad.firstKnot, quad.knotSpacing, quad.missKm2);
    setKnots(cutsOf(link), quad.firstKnot, quad.knotSpacing, quad.cuts);
  }
}

export function integrateQueue(): void {
  const wetCount = cutCells();
  if (wetCount > 0) integrateWetQuads(wetCount);
  for (let link = 0; link < links.length; link++) noteFeatures(link);
  quadCount = 0;
}
