import type { Table } from "apache-arrow";
import type { Rows } from "../../base/columns/column.js";
import { InputError } from "../../base/errors.js";
import { MAX_PASSES } from "../../base/pass-counts.js";
import { describe } from "../../base/suggest.js";
import { Channel } from "../../engine/channel.js";
import { sampleCount, seriesCount } from "../../engine/model.js";
import { needsRainRate, needsXpd, SampleRows } from "../../engine/sample-rows.js";
import { compileKernels } from "../../input/kernel-file.js";
import type { ScenarioInput } from "../../input/scenario/schema.js";
import { makePlan } from "../make-plan.js";

export interface Simulator {
  /**
   * The samples of one pass, just as a campaign writes them. `index` may lie beyond the scenario's number of passes.
   */
  pass(index: number): Table;
  readonly warnings: readonly string[];
}

/**
 * Makes single passes of a scenario, in this thread and in any order.
 * @throws InputError for a bad scenario.
 */
export async function createSimulator(scenario: ScenarioInput): Promise<Simulator> {
  const { model, columns, warnings } = await makePlan(scenario);
  const { tableOf } = await import("../store/arrow.js");
  const channel = new Channel(await compileKernels(), model, needsRainRate(columns), needsXpd(columns));
  return {
    warnings,
    pass(index) {
      if (!Number.isInteger(index) || index < 0 || index >= MAX_PASSES) {
        throw new InputError(`The pass is ${describe(index)}, but must be a whole number from 0 to ${MAX_PASSES - 1}.`);
      }
      const rowCount = sampleCount(channel.track(index).durationS, model.sampleRateHz) * seriesCount(model);
      const recordBatches: Rows[] = [];
      const sampleRows = new SampleRows(channel, columns, rowCount, (rows) => recordBatches.push(rows));
      channel.simulate(index, [sampleRows]);
      sampleRows.flush();
      return tableOf(columns, recordBatches);
    },
  };
}
