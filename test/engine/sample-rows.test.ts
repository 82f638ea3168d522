import { expect, test } from "vitest";
import { Channel } from "../../src/engine/channel.js";
import { SampleRows } from "../../src/engine/sample-rows.js";
import { compileKernels } from "../../src/input/kernel-file.js";
import { makePlan } from "../../src/run/make-plan.js";
import { scenarioWith } from "../support/helpers.js";

test("rows follow the kernels' columns when those move to make room", async () => {
  const plan = await makePlan(scenarioWith({ links: [{ frequencyGhz: 20 }, { frequencyGhz: 30 }] }));
  const rowsOfTwoPasses = async (between) => {
    const channel = new Channel(await compileKernels(), plan.model, true);
    let arrays = [];
    const rows = new SampleRows(channel, plan.columns, 2 ** 16, (batch) => {
      arrays = batch.arrays;
    });
    channel.simulate(0, [rows]);
    between(channel.kernels);
    channel.simulate(1, [rows]);
    rows.flush();
    return arrays;
  };
  const unmoved = await rowsOfTwoPasses(() => {});
  expect(unmoved).toHaveLength(plan.columns.length);
  expect(await rowsOfTwoPasses((kernels) => kernels.reserveColumns(1e5, 2))).toEqual(unmoved);
});
