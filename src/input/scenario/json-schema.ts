import * as z from "zod";
import { scenarioSchema } from "./schema.js";

/** The scenario's JSON Schema, for editors. It cannot express rules that involve two keys or need a file. */
export function scenarioJsonSchema(): object {
  // Draft 7 is the newest that every editor reads.
  const schema = z.toJSONSchema(scenarioSchema, {
    io: "input",
    target: "draft-7",
    override({ jsonSchema }) {
      // The regular expressions of Python and of some editors have no Unicode property classes.
      jsonSchema.pattern &&= jsonSchema.pattern.replace("\\P{Cc}", "[^\\x00-\\x1f\\x7f-\\x9f]");
    },
  });
  return { title: "leofade scenario", ...schema };
}
