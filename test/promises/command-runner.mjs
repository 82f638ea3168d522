// Runs the built command once for each list of arguments on standard input, and prints each one's exit code and output.
// They share one process, because starting Node and loading the bundle take longer than most of them do.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const [node, , command] = process.argv;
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
  process.argv = [node, command, ...words];
  // The query makes Node run the executable again. The bundle behind it is loaded only once.
  await import(`${pathToFileURL(command)}?${results.length}`);
  await new Promise(setImmediate);
  await once(process, "beforeExit");
  results.at(-1).status = process.exitCode ?? 0;
  process.exitCode = 0;
}
print(JSON.stringify(results));
