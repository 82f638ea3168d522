// `npm run bench`, or `npm run bench -- passes` or `-- campaigns` for one half. Run it on an idle machine.

import { availableParallelism, cpus } from "node:os";
import { benchCampaigns } from "./campaigns.js";
import { benchPasses } from "./passes.js";

const only = process.argv[2];
console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}`);
if (only !== "campaigns") await benchPasses();
if (only !== "passes") benchCampaigns();
