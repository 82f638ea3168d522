// Bundles the command and the pool's worker, with their libraries, into a few files, and compiles those to bytecode.
// Finding, reading and parsing some thousand modules would take longer than a short campaign does.
// The library is not bundled, so that its Arrow tables and its types are those of the caller's own packages.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { build } from "rolldown";

const FOLDER = "bundle";

/** @type {(library: string, standIn: string) => import("rolldown").Plugin} */
const without = (library, standIn) => ({
  name: `without ${library}`,
  resolveId: (id) => (id === library ? `\0${library}` : null),
  load: (id) => (id === `\0${library}` ? standIn : null),
});

/** Libraries that a bundle imports and never calls. Each would add 0.3 to 1 MB to the package. */
const LEFT_OUT = {
  // linkedom parses CSS only for code that reads a style element's `sheet`, which neither we nor Plot do.
  program: without("cssomnom/parse", 'export function parse() { throw new Error("The bundle has no CSS parser."); }'),
  // A worker loads each measure to count with it, and only the main thread works out its intervals.
  worker: without("jstat", 'export default new Proxy({}, { get() { throw new Error("A worker has no jStat."); } });'),
};

/** @type {(name: keyof typeof LEFT_OUT, entry: string) => import("rolldown").BuildOptions} */
const optionsFor = (name, entry) => ({
  input: { [name]: entry },
  platform: "node",
  plugins: [LEFT_OUT[name]],
  // Lets an entry hold the modules that it shares with other chunks, so that the command reads fewer files to start.
  preserveEntrySignatures: "allow-extension",
  external: [
    // Large libraries that are seldom needed.
    "iconv-lite",
    "proj4",
    "undici",
    "wkt-parser",
    // Optional imports of linkedom and satellite.js, for code that we never call.
    "canvas",
    /^#wasm-/,
  ],
  // Arrow's DOM build has no adapters for Node's streams, so its writer loads without its reader and builders.
  resolve: { alias: { "apache-arrow$": "apache-arrow/Arrow.dom" }, mainFields: ["module", "main"] },
  // Piscina is the only library that needs `__dirname`: it starts each thread from a file in its own folder.
  transform: { define: { __dirname: 'require("node:path").dirname(require.resolve("piscina"))' } },
  treeshake: { moduleSideEffects: [{ test: /satellite\.js/, sideEffects: false }] },
  output: {
    dir: FOLDER,
    format: "cjs",
    strict: true,
    exports: "named",
    // Code that is run from bytecode cannot call import().
    dynamicImportInCjs: false,
    entryFileNames: "[name].cjs",
    chunkFileNames: `${name}-[name].cjs`,
    comments: false,
  },
});

// The worker is bundled apart, so that all the code that runs for each pass is in one file. Sharing chunks with the
// command would split that code, and calls between chunks go through getters, which slow a campaign by about 4 %.
const bundles = await build([
  optionsFor("program", "dist/cli/program.js"),
  optionsFor("worker", "dist/run/executors/worker.js"),
]);
const chunks = bundles.flatMap(({ output }) => output).filter((file) => file.type === "chunk");

/** @type {(folder: string) => string} */
function licenceIn(folder) {
  const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  const texts = files.map((file) => readFileSync(join(folder, file), "utf8"));
  const text = texts.join("\n") || readFileSync(join(folder, "README.md"), "utf8").match(/^\W*licen[cs]e.*/ims)?.[0];
  if (!text) throw new Error(`${name} has no licence to go with its code.`);
  return `===== ${name} ${version} =====\n\n${text.trim()}\n`;
}

const packages = chunks
  .flatMap(({ moduleIds }) => moduleIds)
  .flatMap((id) => id.replaceAll("\\", "/").match(/.*\/node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []);
writeFileSync(join(FOLDER, "LICENSES.txt"), [...new Set(packages)].sort().map(licenceIn).join("\n"));

/** @type {typeof import("../src/run/launch/bundle.cjs")} */
const { bytecodeFile, compile } = createRequire(import.meta.url)("../dist/run/launch/bundle.cjs");
for (const { fileName } of chunks) {
  // --no-lazy compiles every function now, not at its first call. V8 stamps bytecode with the flags in force and
  // rejects it under others, so the default is restored before the bytecode is saved.
  setFlagsFromString("--no-lazy");
  const script = compile(fileName);
  setFlagsFromString("--lazy");
  writeFileSync(bytecodeFile(fileName), script.createCachedData());
}
