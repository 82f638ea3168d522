import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { deepening } from "../reference/deepening.js";
import { scratchFolder } from "../support/helpers.js";
import { SLOW } from "../support/shared.js";

async function compileProbe() {
  const cwd = scratchFolder();
  const args = [
    "--enable",
    "simd",
    "--use",
    "abort=",
    "--runtime",
    "stub",
    "--disableWarning",
    "112",
    "-o",
    "probe.wasm",
  ];
  const compiler = resolve("node_modules/assemblyscript/bin/asc.js");
  execFileSync(process.execPath, [compiler, resolve("test/engine/maths-probe.ts"), ...args], { cwd });
  return (await WebAssembly.instantiate(readFileSync(join(cwd, "probe.wasm")))).instance.exports;
}

let probe: Awaited<ReturnType<typeof compileProbe>>;
beforeAll(async () => {
  probe = await compileProbe();
});

/** Sweeps t from 0 to 1, with each lane in a different quarter. */
function worstError(name, inputsAt, errorOf) {
  const lanes = new Float32Array(probe.memory.buffer, probe.lanes.value, 8);
  let worst = 0;
  for (let step = 0; step <= 20000; step++) {
    const inputs = [0, 1, 2, 3].map((lane) => inputsAt((lane + step / 20000) / 4).map(Math.fround));
    lanes.set([...inputs.map(([y]) => y), ...inputs.map(([, x = 0]) => x)]);
    probe[name]();
    worst = Math.max(worst, ...inputs.map((input, lane) => Math.abs(errorOf(lanes[lane], ...input))));
  }
  return worst;
}

test.each([
  ["exp2Rough", 9e-5, (t) => [250 * t - 125], (found, x) => found / 2 ** x - 1],
  ["exp2", 3e-7, (t) => [250 * t - 125], (found, x) => found / 2 ** x - 1],
  ["log2", 5e-7, (t) => [0.5 + 1.5 * t], (found, x) => found - Math.log2(x)],
  ["log2", 5e-7 + 2 ** -19, (t) => [2 ** (120 * t - 60)], (found, x) => found - Math.log2(x)],
  ["sinPi", 1e-6, (t) => [t - 0.5], (found, x) => found - Math.sin(Math.PI * x)],
  ["deepen", 7e-4, (t) => [16 * t - 7.9999], (found, x) => found / (x * deepening(x)) - 1],
  ["atanDeg", 2e-5, (t) => [t, 1 - t], (found, y, x) => found - (Math.atan2(y, x) * 180) / Math.PI],
])("%s is within %d", SLOW, (name, statedError, inputsAt, errorOf) => {
  expect(worstError(name, inputsAt, errorOf)).toBeLessThan(statedError);
});

test("deepen rises with no step, at a slope from 1 to just over 2", SLOW, () => {
  const lanes = new Float32Array(probe.memory.buffer, probe.lanes.value, 4);
  const step = 2 ** -10;
  const slopes = Array.from({ length: 16 / step }, (_, i) => {
    lanes.set([i * step - 8, (i + 1) * step - 8]);
    probe.deepen();
    return (lanes[1] - lanes[0]) / step;
  });
  expect(Math.min(...slopes)).toBe(1);
  expect(Math.max(...slopes)).toBeLessThan(2.1);
});
