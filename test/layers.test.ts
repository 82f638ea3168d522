import { readdirSync, readFileSync } from "node:fs";
import { posix, sep } from "node:path";
import { expect, test } from "vitest";

/** A folder may import only those before it. docs/architecture.md lists them in this order. */
const LAYERS = [
  ...["itu", "numerics", "errors", "memo", "package", "files", "input", "columns"],
  ...["maps", "climate", "elements", "orbit", "grids", "rain", "budget"],
  ...["scenario", "engine", "plan", "statistics", "text", "store", "pool", "report", "export"],
  ...["campaign", "compare", "slurm", "launch", "cli", "index"],
];

const layerOf = (path) => path.split(/[/.]/)[0];

const sources = readdirSync("src", { recursive: true })
  .filter((name) => /(?<!\.d)\.c?ts$/.test(name))
  .map((name) => ({ path: name.replaceAll(sep, "/"), text: readFileSync(`src${sep}${name}`, "utf8") }));

test("every folder of the source has its place in the order", () => {
  expect([...new Set(sources.map(({ path }) => layerOf(path)))].sort()).toEqual(LAYERS.toSorted());
});

test("no import runs against the order, not even of a type", () => {
  const imports = sources.flatMap(({ path, text }) =>
    [...text.matchAll(/(?:from |import\(|require\()"(\.[^"]+)"/g)].map(([, target]) => [
      path,
      posix.join(posix.dirname(path), target),
    ]),
  );
  expect(imports.length).toBeGreaterThan(sources.length);
  expect(imports.filter(([from, to]) => LAYERS.indexOf(layerOf(to)) > LAYERS.indexOf(layerOf(from)))).toEqual([]);
});

test("only the engine touches the kernels' memory", () => {
  const touching = sources.filter(({ text }) => /kernels\.(memory|allocate)\b/.test(text));
  expect([...new Set(touching.map(({ path }) => layerOf(path)))]).toEqual(["engine"]);
});
