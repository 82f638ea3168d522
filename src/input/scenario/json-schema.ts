import * as z from "zod";
import { scenarioSchema } from "./schema.js";

/** The scenario as editors check it. Rules that join two keys, or need a file, are beyond a JSON Schema. */
export function scenarioJsonSchema(): object {
  // Draft 7 is the newest that every editor reads.
  const schema = z.toJSONSchema(scenarioSchema, {
    io: "input",
    target: "draft-7",
    override({ jsonSchema }) {
      // Python's and some editors' patterns have no Unicode classes.
      jsonSchema.pattern &&= jsonSchema.pattern.replace("\\P{Cc}", "[^\\x00-\\x1f\\x7f-\\x9f]");
    },
  });
  return { title: "leofade scenario", ...schema };
}
