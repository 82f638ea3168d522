// Everything about a campaign that is decided once. A plan is plain data, and making it finds all bad input.

import { SAMPLE_COLUMN_NAMES, SAMPLE_COLUMNS, type SampleColumn } from "../columns.js";
import { Channel } from "../engine/channel.js";
import { compileKernels } from "../engine/kernels.js";
import { type ChannelModel, sampleCount } from "../engine/model.js";
import { planTallies } from "../engine/tally-plan.js";
import { KeyError } from "../errors.js";
import { at, clamp } from "../numerics/arrays.js";
import { parseScenario } from "../scenario/parse.js";
import { resolveScenario } from "../scenario/resolve.js";
import { MAX_PASSES, type ScenarioInput } from "../scenario/schema.js";
import type { SummaryPlan } from "../statistics/summarise.js";
import { type PlannedChannel, planChannel } from "./channel-model.js";

const MAX_ROWS_IN_PASS = 1e7;

// A campaign is cut into about PARTS_WANTED parts, unless those would be too small to be worth a task or too large to load.
const PARTS_WANTED = 256;
const MIN_PART_ROWS = 2 ** 17;
const MAX_PART_ROWS = 2 ** 20;
const MAX_PART_PASSES = 2 ** 13;

/** The mean length of this many passes is within about 1 % of the long-run mean. */
const PASSES_MEASURED = 1000;

export interface Plan extends PlannedChannel, SummaryPlan {
  readonly passes: number;
  /** Depends on the scenario alone, so the files are the same on any number of threads. */
  readonly passesPerPart: number;
  readonly parts: number;
  /** The WASM memory that each thread needs. It grows with the longest pass. */
  readonly kernelBytes: number;
  readonly columns: readonly SampleColumn[];
}

function checkPassSize({ orbit, sampleRateHz, links }: ChannelModel): void {
  const rows = sampleCount(orbit.longestPassS, sampleRateHz) * links.length;
  if (rows <= MAX_ROWS_IN_PASS) return;
  const found = `${sampleRateHz} Hz for up to ${Math.round(orbit.longestPassS)} s on ${links.length} link(s) makes ${rows} rows in one pass`;
  const remedy = `Lower the rate${orbit.passesPerDay === null ? " or campaign.runSeconds" : ""}, or use fewer links.`;
  throw new KeyError(["campaign", "sampleRateHz"], `${found}, and the limit is ${MAX_ROWS_IN_PASS}. ${remedy}`);
}

/** Adds up the campaign's own first passes, so that a short campaign is met as closely as whole passes allow. */
function passesFor(linkSeconds: number, channel: Channel): number {
  const { sampleRateHz } = channel.model;
  let totalS = 0;
  for (let pass = 0; pass < PASSES_MEASURED; pass++) {
    const durationS = sampleCount(channel.track(pass).durationS, sampleRateHz) / sampleRateHz;
    if (totalS + durationS / 2 > linkSeconds) return Math.max(pass, 1);
    totalS += durationS;
  }
  const passes = Math.round((PASSES_MEASURED * linkSeconds) / totalS);
  if (passes <= MAX_PASSES) return passes;
  throw new KeyError(
    ["campaign", "linkSeconds"],
    `takes ${passes} passes, and the limit is ${MAX_PASSES}. Ask for less.`,
  );
}

function partSize({ orbit, sampleRateHz, links }: ChannelModel, passes: number): number {
  const passRows = sampleCount(orbit.meanPassS, sampleRateHz) * links.length;
  const partRows = clamp((passes * passRows) / PARTS_WANTED, MIN_PART_ROWS, MAX_PART_ROWS);
  return clamp(Math.floor(partRows / passRows), 1, MAX_PART_PASSES);
}

export async function makePlan(input: ScenarioInput): Promise<Plan> {
  const scenario = resolveScenario(parseScenario(input));
  const planned = planChannel(scenario);
  checkPassSize(planned.model);

  const channel = new Channel(await compileKernels(), planned.model, false);
  const passes = scenario.campaign.passes ?? passesFor(scenario.campaign.linkSeconds ?? 0, channel);
  const passesPerPart = partSize(planned.model, passes);
  return {
    ...planned,
    scenario,
    passes,
    passesPerPart,
    parts: Math.ceil(passes / passesPerPart),
    kernelBytes: channel.kernels.memory.buffer.byteLength,
    columns: scenario.output.columns.map((name) => at(SAMPLE_COLUMNS, SAMPLE_COLUMN_NAMES.indexOf(name))),
    tallies: planTallies(channel, scenario),
  };
}
