// Runs the files that scripts/bundle.js makes, from their bytecode where that was made for this Node.
// This is CommonJS, which a new thread starts sooner than an ES module.

import fs = require("node:fs");
import path = require("node:path");
import vm = require("node:vm");

const FOLDER = path.join(__dirname, "..", "..", "..", "bundle");

const modules = new Map<string, { exports: unknown }>();

/** V8 refuses bytecode of another version or with other flags, but cannot tell two builds of one Node apart. */
const NODE_BUILD = `${process.version}-${process.arch}-${fs.statSync(process.execPath, { throwIfNoEntry: false })?.size}`;

function bytecodeFile(name: string): string {
  return path.join(FOLDER, `${name}.${NODE_BUILD}.bytecode`);
}

function compile(name: string): vm.Script {
  const [filename, bytecode] = [path.join(FOLDER, name), bytecodeFile(name)];
  return new vm.Script(`(function (exports, require, module, __filename) {${fs.readFileSync(filename, "utf8")}\n})`, {
    filename,
    cachedData: fs.existsSync(bytecode) ? fs.readFileSync(bytecode) : undefined,
  });
}

/** Loads a file of the bundle, as `require` would. */
function load(name: string): unknown {
  let module = modules.get(name);
  if (!module) {
    module = { exports: {} };
    modules.set(name, module);
    const requireAny = (id: string): unknown => (id.startsWith("./") ? load(id.slice(2)) : require(id));
    requireAny.resolve = require.resolve;
    try {
      compile(name).runInThisContext()(module.exports, requireAny, module, path.join(FOLDER, name));
    } catch (error) {
      // Piscina retries a failed load. The retry must throw the same error, and not find a half-loaded module.
      modules.delete(name);
      throw error;
    }
  }
  return module.exports;
}

export = { bytecodeFile, compile, load };
