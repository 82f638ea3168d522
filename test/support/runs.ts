// `runCampaign` and `compareScenarios` for tests. Starting a pool takes longer than most tests' campaigns, so these
// simulate in the calling thread. A test that gives `threads` gets the real pool.

import { compareTuned, runTuned } from "../../src/library.js";

const tuningFor = ({ threads }, tuning) => ({ inThisThread: threads === undefined, ...tuning });

export const quickRun = (scenario, options = {}, tuning = {}) =>
  runTuned(scenario, options, tuningFor(options, tuning));

export const quickCompare = (scenario, options, tuning = {}) =>
  compareTuned(scenario, options, tuningFor(options, tuning));
