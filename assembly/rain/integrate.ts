// Integrates the rain along the tracks of some knots. They wait in a queue of quads, which the stages take together.

import { splat } from "../lanes";
import { links } from "../links";
import { writeAttenuations } from "./attenuation";
import { nearCellsAt } from "./blocks";
import { findChords } from "./chords";
import { overlapsAdd } from "./field";
import { layPanels } from "./panels";
import { profileStrongest, profileSum } from "./profile";
import { BATCH_QUADS, quadAt, setWetQuad } from "./quads";
import { cutsOf, missesOf, rainOf, setKnots } from "./series";
import { samplesFrom, windowFirst } from "./window";

let quadCount: i32 = 0;

/** Four knots, `spacing` apart in a series of knots 2^shift samples apart, for the links whose bits are set. */
export function queueKnots(firstKnot: i32, spacing: i32, shift: i32, linkBits: i32): void {
  if (quadCount === BATCH_QUADS) integrateQueue();
  const quad = quadAt(quadCount++);
  quad.firstKnot = firstKnot;
  quad.knotSpacing = spacing;
  quad.linkBits = linkBits;
  quad.sample = windowFirst + (firstKnot << shift);
  quad.lay(samplesFrom(quad.sample, spacing << shift), windowFirst);
}

/** Settles the quads that meet no rain, and lists the others. Returns how many those are. */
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
