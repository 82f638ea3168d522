// Chooses the pass that the report shows, and simulates it again. The search is bounded, however long the campaign.

import { at } from "../../base/numerics/arrays.js";
import type { ChannelModel } from "../../engine/model.js";
import type { Pass } from "../../engine/pass.js";
import { type Instant, type PassView, PassViewer } from "../../engine/pass-viewer.js";
import type { Outline } from "../../engine/plan/facts.js";
import { countPasses } from "../text/labels.js";

const CANDIDATES = 100;
/** How far to look for wet passes, which `natural` weather makes rare. */
const MOST_PASSES_LOOKED_AT = 100_000;
const REAL_FADE_DB = 6;
/** A fade that peaks within this share of a pass's duration from either end would be shown only in part. */
const END_SHARE = 0.1;

/** Passes with more samples than this are searched at a lower sample rate, and drawn with samples left out. */
const MOST_POINTS = 1500;

export interface ExamplePass {
  readonly viewer: PassViewer;
  readonly view: PassView;
  readonly pass: Pass;
  /** A sentence that says how the pass was chosen. */
  readonly reason: string;
  /** The indices of the samples that are drawn. `instants` has their values. */
  readonly samples: readonly number[];
  readonly instants: readonly Instant[];
  readonly samplesPerPoint: number;
  /** The instant of the deepest rain fade. It is one of `instants`. */
  readonly deepest: Instant;
}

function wetPasses(viewer: PassViewer, passes: number): number[] {
  const found: number[] = [];
  for (let index = 0; index < Math.min(passes, MOST_PASSES_LOOKED_AT) && found.length < CANDIDATES; index++) {
    if (viewer.weather(index).wet) found.push(index);
  }
  return found;
}

function highest(passes: readonly Pass[]): Pass {
  return passes.reduce((best, pass) => (pass.maxElevationDeg > best.maxElevationDeg ? pass : best));
}

function choose(viewer: PassViewer, { facts, passes }: Outline): { index: number; reason: string } {
  const wet = facts.rain.canFade ? wetPasses(viewer, passes) : [];
  const fades = wet
    .map((index) => {
      const view = viewer.simulate(index);
      const { pass } = view;
      const { rainDb, timeS } = view.instant(view.deepestRainSample());
      return { ...pass, db: rainDb, isInside: Math.abs(timeS / pass.durationS - 0.5) < 0.5 - END_SHARE };
    })
    .sort((a, b) => b.db - a.db);
  const moves = facts.orbit.passesPerDay !== null;
  const among = `Of the first ${wet.length} wet passes`;
  const real = fades.filter(({ db, isInside }) => db > REAL_FADE_DB && isInside);
  if (real.length > 2) {
    const found = `${real.length} had a rain fade that peaks above ${REAL_FADE_DB} dB away from the pass's ends`;
    const deeper = real.slice(0, Math.ceil(real.length / 2));
    if (!moves)
      return {
        index: at(deeper, deeper.length - 1).index,
        reason: `${among}, ${found}. This is the middle one by depth.`,
      };
    // A high pass shows the most of the geometry.
    return {
      index: highest(deeper).index,
      reason: `${among}, ${found}. Of the deeper half, this reaches the highest elevation.`,
    };
  }
  if (fades[0] && fades[0].db > 0) {
    const reason = wet.length > 1 ? `${among}, this has the deepest rain fade.` : "It is the only wet pass found.";
    return { index: fades[0].index, reason };
  }
  if (!moves) return { index: 0, reason: "No rain fade was found, so this is the first pass." };
  const first = Array.from({ length: Math.min(passes, CANDIDATES) }, (_, index) => viewer.simulate(index).pass);
  const reason = `No rain fade was found. Of the first ${countPasses(first.length)}, this reaches the highest elevation.`;
  return { index: highest(first).index, reason };
}

export function examplePass(
  module: WebAssembly.Module,
  run: Outline & { readonly model: ChannelModel },
  link: number,
): ExamplePass {
  const { model } = run;
  const sampleRateHz = Math.min(model.sampleRateHz, MOST_POINTS / model.orbit.meanPassS);
  const { index, reason } = choose(new PassViewer(module, { ...model, sampleRateHz }, link), run);

  const viewer = new PassViewer(module, model, link);
  const view = viewer.simulate(index);
  const { pass } = view;
  const deepestSample = view.deepestRainSample();
  const samplesPerPoint = Math.ceil(pass.samples / MOST_POINTS);
  const samples: number[] = [];
  for (let sample = deepestSample % samplesPerPoint; sample < pass.samples; sample += samplesPerPoint)
    samples.push(sample);
  const instants = samples.map((sample) => view.instant(sample));
  const deepest = at(instants, Math.floor(deepestSample / samplesPerPoint));
  return { viewer, view, pass, reason, samples, instants, samplesPerPoint, deepest };
}
