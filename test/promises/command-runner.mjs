// Runs the command once for each list of words on standard input, and prints how each ended.
// Starting Node for each would nearly double the time.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

const [node, , command] = process.argv;
const { cache } = createRequire(import.meta.url);
const print = process.stdout.write.bind(process.stdout);
const results = [];

for (const emitter of [process, process.stdout]) emitter.setMaxListeners(0);
for (const name of ["stdout", "stderr"]) {
  process[name].write = (text, ...rest) => {
    results.at(-1)[name] += text;
    rest.find((argument) => typeof argument === "function")?.();
    return true;
  };
}

for (const words of JSON.parse(readFileSync(0, "utf8"))) {
  results.push({ stdout: "", stderr: "" });
  // Each starts from fresh modules.
  for (const path of Object.keys(cache)) delete cache[path];
  process.argv = [node, command, ...words];
  await import(`${pathToFileURL(command)}?${results.length}`);
  await new Promise(setImmediate);
  await once(process, "beforeExit");
  results.at(-1).status = process.exitCode ?? 0;
  process.exitCode = 0;
}
print(JSON.stringify(results));
