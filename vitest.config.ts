import { configDefaults, defineConfig } from "vitest/config";
import { bindImports } from "./test/support/bind-imports.js";

/**
 * Every core runs tests, so V8's background threads only take time from them. These flags save about 15 % of the CPU
 * time. Commands that the tests spawn do not get them.
 */
const V8_FLAGS = [
  "--single-threaded-gc",
  "--min-semi-space-size=32",
  "--max-semi-space-size=32",
  // Each new WASM memory can start a full collection. These two keep it from discarding compiled code.
  "--no-flush-bytecode",
  "--retain-maps-for-n-gc=1000",
  // Optimises only the hottest functions. Only Node 20 has this flag.
  ...(process.versions.node.startsWith("20.") ? ["--interrupt-budget=1000000"] : []),
];

export default defineConfig({
  plugins: [bindImports],
  test: {
    // The longest test takes half a minute, and several times that on a busy machine.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Loading Arrow, Plot and the rest again for each file would add a quarter to the time.
    isolate: false,
    maxWorkers: "100%",
    execArgv: V8_FLAGS,
    globalSetup: ["test/support/build.ts"],
    setupFiles: ["test/support/setup.ts"],
    // Tests reach these only through the build, so watch mode cannot tell which tests a change affects.
    forceRerunTriggers: [
      ...configDefaults.forceRerunTriggers,
      "**/assembly/**",
      "**/src/cli/{main,program}.ts",
      "**/src/run/launch/**",
      "**/src/run/executors/worker.ts",
    ],
    experimental: { fsModuleCache: true },
    // These libraries have hundreds of small files, and load sooner as a few large ones.
    deps: { optimizer: { ssr: { enabled: true, include: ["@observablehq/plot", "linkedom", "zod"] } } },
    tags: [{ name: "slow", description: "Left out of `npm test`, and run by `npm run test:system`" }],
    projects: [
      {
        extends: true,
        test: {
          name: "quick",
          include: ["test/**/*.test.ts"],
          exclude: ["test/system/**", "test/install/**", "test/kernels/**"],
        },
      },
      {
        extends: true,
        test: {
          name: "checked",
          setupFiles: ["test/support/checked-kernels.ts"],
          include: [
            "test/{kernels,engine}/*.test.ts",
            "test/budget/{acm,esn0}.test.ts",
            "test/diversity/stations.test.ts",
          ],
        },
      },
      { extends: true, test: { name: "system", include: ["test/system/*.test.ts"] } },
      { extends: true, test: { name: "install", include: ["test/install/*.test.ts"], testTimeout: 600_000 } },
    ],
  },
});
