// The public API. Every name exported here must be supported for ever, so add few.

export { InputError } from "./base/errors.js";
export { loadScenario } from "./input/scenario/load.js";
export type { Scenario, ScenarioInput } from "./input/scenario/schema.js";
export { type CompareOptions, type Comparison, compareScenarios, type RunResult, runCampaign } from "./library.js";
export type { Summary } from "./measures/results/summary.js";
export type { RunOptions } from "./run/campaign/options.js";
export { createSimulator, type Simulator } from "./run/campaign/simulator.js";
export type { Progress } from "./run/executors/watch.js";
export type { Manifest } from "./run/store/manifest.js";
export { openRun, type Run } from "./run/store/open-run.js";
