// Writes scenario.schema.json from the zod schema that checks scenarios.

import { writeFileSync } from "node:fs";
import { scenarioJsonSchema } from "../src/input/scenario/json-schema.js";

writeFileSync("scenario.schema.json", `${JSON.stringify(scenarioJsonSchema(), null, 2)}\n`);
