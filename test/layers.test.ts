// Holds the source to the structure that docs/architecture.md describes.

import { readdirSync, readFileSync } from "node:fs";
import { posix, sep } from "node:path";
import { expect, test } from "vitest";

/** A folder or loose file may import only those before it. */
const LAYERS = [
  ...["base", "physics", "package", "input", "engine", "measures"],
  ...["run", "output", "library", "cli", "index"],
];

/** These run wherever JavaScript and WebAssembly do. */
const CORE = ["base", "physics", "engine", "measures"];
const PORTABLE_PACKAGES = ["fastest-levenshtein", "jstat", "ml-fcnnls", "satellite.js", "seedrandom", "zod"];

const layerOf = (path) => path.split(/[/.]/)[0];

const sources = readdirSync("src", { recursive: true })
  .filter((name) => /(?<!\.d)\.c?ts$/.test(name))
  .map((name) => ({
    path: name.replaceAll(sep, "/"),
    code: readFileSync(`src${sep}${name}`, "utf8").replace(/^\s*(\/\/|\/\*|\*).*$/gm, ""),
  }));

/** `to` is a path within src/, or the name of a package. */
const imports = sources.flatMap(({ path, code }) =>
  [...code.matchAll(/(?:^(?:import|export) (type )?[^;"]*?\bfrom |^import |\bimport\(|\brequire\()"([^"]+)"/gm)].map(
    ([, type, target]) => {
      const isOurs = target.startsWith(".");
      const to = isOurs ? posix.join(posix.dirname(path), target).replace(/js$/, "ts") : target;
      return { from: path, to, isOurs, isType: type !== undefined };
    },
  ),
);
// The kernels' types come from build/.
const ours = imports.filter(({ isOurs, to }) => isOurs && !to.startsWith("../build/"));

test("every folder of the source has its place in the order", () => {
  expect([...new Set(sources.map(({ path }) => layerOf(path)))].sort()).toEqual(LAYERS.toSorted());
});

test("no import runs against the order, not even of a type", () => {
  expect(ours.length).toBeGreaterThan(sources.length);
  expect(ours.filter(({ from, to }) => LAYERS.indexOf(layerOf(to)) > LAYERS.indexOf(layerOf(from)))).toEqual([]);
});

test("no files import each other in a cycle, not even for types", () => {
  // Take away, again and again, the imports of files that import nothing. Only cycles, and what leads to them, remain.
  let left = ours;
  for (let before = -1; left.length !== before; ) {
    before = left.length;
    const importers = new Set(left.map(({ from }) => from));
    left = left.filter(({ to }) => importers.has(to));
  }
  expect(left.map(({ from, to }) => `${from} imports ${to}`)).toEqual([]);
});

test("physics, the engine and the statistics load nothing from Node, directly or through other files", () => {
  const fromCore = imports.filter(({ from }) => CORE.includes(layerOf(from)));
  expect(fromCore.filter(({ isOurs }) => !isOurs).length).toBeGreaterThan(PORTABLE_PACKAGES.length);
  const isPortable = ({ to, isOurs, isType }) =>
    isOurs ? isType || CORE.includes(layerOf(to)) || to.startsWith("../build/") : PORTABLE_PACKAGES.includes(to);
  expect(fromCore.filter((one) => !isPortable(one))).toEqual([]);
});

test("nor do they use Node's globals", () => {
  const globals = /\b(Buffer|process|NodeJS)\.|\b(setImmediate|require)\(|\b__dirname\b|\bimport\.meta\b/;
  const using = sources.filter(({ code }) => globals.test(code)).map(({ path }) => path);
  expect(using).toContain("package.ts");
  expect(using.filter((path) => CORE.includes(layerOf(path)))).toEqual([]);
});

test("only the engine touches the kernels' memory", () => {
  const touching = sources.filter(({ code }) => /kernels\.(memory|allocate)\b/.test(code));
  expect([...new Set(touching.map(({ path }) => layerOf(path)))]).toEqual(["engine"]);
});
