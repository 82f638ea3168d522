// Fade slopes of the paper's geostationary set-up against ITU-R P.1623-1, at equal attenuation.

import { at } from "../src/base/numerics/arrays.js";
import { createSimulator, loadScenario } from "../src/index.js";
import { DEFAULT_SLOPES, slopeAt } from "../test/reference/statistics.js";
import { type Check, floats, noted } from "./check.js";

const PASSES = 30_000;
const LEVELS_DB = [2, 5, 10, 20];
const LEVEL_WIDTH = 0.1;
const CUT_OFF_HZ = 0.02;

/**
 * σ of the slope is s A F, with s = 0.01. We have not seen the Recommendation's text, and take the constant in F to be
 * 2π². ITU-Rpy has (2π)², which makes σ √2 times larger.
 */
function predictedDbPerS(attenuationDb: number): number {
  const bandwidth = (CUT_OFF_HZ ** -2.3 + (2 * DEFAULT_SLOPES.intervalS) ** 2.3) ** (1 / 2.3);
  return 0.01 * attenuationDb * Math.sqrt((2 * Math.PI ** 2) / bandwidth);
}

/** A centred moving mean that passes half the power at the cut-off, which is 0.443 over its length. */
function lowPassed(series: Float32Array): Float64Array {
  const length = Math.round(0.443 / CUT_OFF_HZ);
  const running = new Float64Array(series.length + 1);
  for (let i = 0; i < series.length; i++) running[i + 1] = at(running, i) + at(series, i);
  return running.subarray(length).map((total, i) => (total - at(running, i)) / length);
}

export async function* againstP1623(): AsyncGenerator<Check> {
  console.log(
    "P.1623's figures take its constant C as 2π², unseen in its text; with ITU-Rpy's they are 1.41 times larger.",
  );
  const scenario = await loadScenario("examples/paper-acts.yaml");
  for (const model of ["goldhirsh", "excell"] as const) {
    for (const link of scenario.links) {
      const output = { columns: ["rain_db" as const] };
      const simulator = await createSimulator({ ...scenario, rain: { model }, links: [link], output });
      const levels = LEVELS_DB.map((db) => ({ db, squares: 0, count: 0 }));
      for (let pass = 0; pass < PASSES; pass++) {
        const rainDb = lowPassed(floats(simulator.pass(pass), "rain_db"));
        rainDb.forEach((db, sample) => {
          const slope = slopeAt({ rainDb }, sample, DEFAULT_SLOPES);
          const level = slope !== undefined && levels.find((one) => Math.abs(db / one.db - 1) < LEVEL_WIDTH);
          if (!level) return;
          level.squares += slope ** 2;
          level.count++;
        });
      }
      for (const { db, squares, count } of levels) {
        const [ours, theirs] = [Math.sqrt(squares / count), predictedDbPerS(db)];
        const beside = `P.1623: ${theirs.toPrecision(3)} (${(ours / theirs).toFixed(2)} times)`;
        yield noted(`${model}, ${link.frequencyGhz} GHz: σ of the slope at ${db} dB, dB/s`, ours, beside);
      }
    }
  }
}
