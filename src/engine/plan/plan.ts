// Everything about a campaign that is decided once. A plan is plain data, and making it finds all bad input.

import type { PlannedColumn } from "../../base/columns/samples.js";
import { KeyError } from "../../base/errors.js";
import { type Memo, NO_MEMO } from "../../base/memo.js";
import type { Inputs } from "../../input/load-inputs.js";
import type { TableFiles } from "../../input/scenario/paths.js";
import type { Scenario } from "../../input/scenario/schema.js";
import type { Orbit } from "../../physics/orbit/orbit.js";
import { planRain } from "../../physics/rain/models.js";
import { roomForPass } from "../kernel-room.js";
import { instantiateKernels, type Kernels } from "../kernels.js";
import { reserveColumns } from "../load-model.js";
import type { ChannelModel } from "../model.js";
import { sampleCount } from "../model.js";
import { trackSource } from "../streams.js";
import { cautionsOf } from "./cautions.js";
import { campaignKey, planChannel } from "./channel-model.js";
import type { SearchWatch } from "./elements.js";
import type { Outline } from "./facts.js";
import { orbitKeyOf, planFacts, rainOutlookOf } from "./facts.js";
import { campaignPasses } from "./length.js";
import { planOrbit } from "./orbit.js";
import { cutIntoParts, type Workload } from "./parts.js";
import { tryPasses } from "./trial-passes.js";

const MAX_ROWS_IN_PASS = 1e7;

export interface Plan extends Outline, Workload {
  readonly model: ChannelModel;
  /** Figures of the rain model's fit, for the manifest. */
  readonly rainFit: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
  readonly columns: readonly PlannedColumn[];
  /** The files that the scenario's tables came from, for messages. The scenario holds their rows. */
  readonly tableFiles: TableFiles;
}

export interface PlanOptions extends SearchWatch {
  /** Called as soon as the size of the work is known. Bad input may still be found after it. */
  readonly onWorkload?: (workload: Workload) => void;
  readonly memo?: Memo;
  /** Whether the user wrote the dish's diameter, which a checked scenario no longer tells. */
  readonly isDishWritten?: boolean;
  /** Overrides the number of rows in a part. Tests set it, to get many parts from few passes. */
  readonly partRows?: number;
}

const stationCount = ({ diversity = [] }: Scenario): number => 1 + diversity.length;

function checkPassSize(scenario: Scenario, orbit: Orbit): void {
  const [{ sampleRateHz }, links, stations] = [scenario.campaign, scenario.links.length, stationCount(scenario)];
  const rows = sampleCount(orbit.longestPassS, sampleRateHz) * links * stations;
  if (rows <= MAX_ROWS_IN_PASS) return;
  const series = `${links} link(s)${stations > 1 ? ` at ${stations} stations` : ""}`;
  const found = `${sampleRateHz} Hz for up to ${Math.round(orbit.longestPassS)} s on ${series} makes ${rows} rows in one pass`;
  const remedy = `Lower the rate${orbit.kind === "circular" ? "" : " or campaign.runSeconds"}, or use fewer links${stations > 1 ? " or stations" : ""}.`;
  throw new KeyError(["campaign", "sampleRateHz"], `${found}, and the limit is ${MAX_ROWS_IN_PASS}. ${remedy}`);
}

function planWorkload(scenario: Scenario, orbit: Orbit, kernels: Kernels, partRows?: number): Workload {
  const { campaign, links } = scenario;
  const samplesIn = (durationS: number): number => sampleCount(durationS, campaign.sampleRateHz);
  const passes = campaignPasses(campaign, orbit, trackSource(kernels, { key: campaignKey(campaign.seed), orbit }));
  return {
    ...cutIntoParts(passes, samplesIn(orbit.meanPassS) * links.length * stationCount(scenario), partRows),
    series: links.length * stationCount(scenario),
    kernelBytes: reserveColumns(kernels, links, stationCount(scenario), samplesIn(orbit.longestPassS)),
  };
}

/** Plans a campaign, and reads no file. It is asynchronous only so that a long search for passes can pause. */
export async function planCampaign(
  inputs: Inputs,
  module: WebAssembly.Module,
  { onWorkload, memo = NO_MEMO, partRows, isDishWritten, ...watch }: PlanOptions = {},
): Promise<Plan> {
  const { scenario, satellites, columns, tableFiles } = inputs;
  const { climate } = scenario.station;
  const orbitKey = ["orbit", orbitKeyOf(scenario)];
  const { orbit, ...found } = await memo(orbitKey, () => planOrbit(scenario, climate, satellites, watch));
  checkPassSize(scenario, orbit);
  const longestSamples = sampleCount(orbit.longestPassS, scenario.campaign.sampleRateHz);
  const kernels = instantiateKernels(
    module,
    roomForPass(longestSamples, scenario.links.length, stationCount(scenario)),
  );
  const workload = planWorkload(scenario, orbit, kernels, partRows);
  onWorkload?.(workload);

  const rain = planRain(scenario.rain, climate, inputs.rain, memo);
  const facts = planFacts(inputs, orbit, rainOutlookOf(rain), kernels, memo);
  const outline = { ...workload, scenario, facts };
  const { model, warnings } = planChannel(outline, orbit, rain);
  tryPasses(module, model, workload.passes);
  return {
    ...outline,
    model,
    rainFit: rain.fit,
    warnings: [...inputs.warnings, ...found.warnings, ...warnings, ...cautionsOf(scenario, facts.orbit, isDishWritten)],
    tableFiles,
    columns,
  };
}
