// The built command with a `Tuning`, for tests that kill it: node tuned-command.cjs TUNING_JSON run case.yaml ...

const { load } = require("../../dist/run/launch/bundle.cjs");

const [tuning = "{}", ...args] = process.argv.slice(2);
load("program.cjs").runAsProcess(args, JSON.parse(tuning));
