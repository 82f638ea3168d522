// Everything about a campaign that is decided once. A plan is plain data, and making it finds all bad input.

import { SAMPLE_COLUMN_NAMES, SAMPLE_COLUMNS, type SampleColumn } from "../columns.js";
import { Channel } from "../engine/channel.js";
import { compileKernels } from "../engine/kernels.js";
import { type ChannelModel, sampleCount } from "../engine/model.js";
import { planTallies } from "../engine/tally-plan.js";
import { KeyError } from "../errors.js";
import { at, clamp } from "../numerics/arrays.js";
import { planOrbit } from "../orbit/plan.js";
import type { SearchWatch } from "../orbit/plan-elements.js";
import { parseScenario } from "../scenario/parse.js";
import { anchorPaths } from "../scenario/paths.js";
import { resolveScenario } from "../scenario/resolve.js";
import type { ScenarioInput } from "../scenario/schema.js";
import type { SummaryPlan } from "../statistics/summarise.js";
import { type PlannedChannel, planChannel } from "./channel-model.js";
import { campaignPasses } from "./length.js";

const MAX_ROWS_IN_PASS = 1e7;

// A campaign is cut into about PARTS_WANTED parts, unless those would be too small to be worth a task or too large to load.
const PARTS_WANTED = 256;
const MIN_PART_ROWS = 2 ** 17;
const MAX_PART_ROWS = 2 ** 20;
const MAX_PART_PASSES = 2 ** 13;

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
  const remedy = `Lower the rate${orbit.kind === "circular" ? "" : " or campaign.runSeconds"}, or use fewer links.`;
  throw new KeyError(["campaign", "sampleRateHz"], `${found}, and the limit is ${MAX_ROWS_IN_PASS}. ${remedy}`);
}

function partSize({ orbit, sampleRateHz, links }: ChannelModel, passes: number): number {
  const passRows = sampleCount(orbit.meanPassS, sampleRateHz) * links.length;
  const partRows = clamp((passes * passRows) / PARTS_WANTED, MIN_PART_ROWS, MAX_PART_ROWS);
  return clamp(Math.floor(partRows / passRows), 1, MAX_PART_PASSES);
}

export async function makePlan(input: ScenarioInput, watch: SearchWatch = {}): Promise<Plan> {
  const { scenario, ...resolved } = await resolveScenario(anchorPaths(parseScenario(input), "."));
  const { orbit, ...found } = await planOrbit(scenario, scenario.station.climate, watch);
  if (orbit.kind === "elements" && scenario.orbit.type === "elements") {
    scenario.orbit = { ...scenario.orbit, start: new Date(orbit.viewpoint.startMs).toISOString() };
  }
  const planned = planChannel(scenario, orbit);
  checkPassSize(planned.model);

  const channel = new Channel(await compileKernels(), planned.model, false);
  const passes = campaignPasses(scenario.campaign, orbit, channel.track);
  const passesPerPart = partSize(planned.model, passes);
  return {
    ...planned,
    warnings: [...resolved.warnings, ...found.warnings, ...planned.warnings],
    scenario,
    passes,
    passesPerPart,
    parts: Math.ceil(passes / passesPerPart),
    kernelBytes: channel.kernels.memory.buffer.byteLength,
    columns: scenario.output.columns.map((name) => at(SAMPLE_COLUMNS, SAMPLE_COLUMN_NAMES.indexOf(name))),
    tallies: planTallies(channel, scenario),
  };
}
