// The public API. Every name here is kept for good, so add few.

export type { RunOptions } from "./campaign/options.js";
export { type RunResult, runCampaign } from "./campaign/run-campaign.js";
export { createSimulator, type Simulator } from "./campaign/simulator.js";
export { type CompareOptions, type Comparison, compareScenarios } from "./compare/compare-scenarios.js";
export { InputError } from "./errors.js";
export type { Progress } from "./pool/watch.js";
export { loadScenario } from "./scenario/load.js";
export type { Scenario, ScenarioInput } from "./scenario/schema.js";
export type { Summary } from "./statistics/summary.js";
export type { Manifest } from "./store/manifest.js";
export { openRun, type Run } from "./store/open-run.js";
