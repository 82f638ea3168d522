import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    // The longest test takes half a minute, and several times that on a busy machine.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Loading Arrow, Plot and the rest again for each file would add a quarter to the time.
    isolate: false,
    globalSetup: ["test/support/build.ts"],
    setupFiles: ["test/support/setup.ts"],
    maxWorkers: "100%",
    projects: [
      {
        extends: true,
        test: { name: "quick", include: ["test/**/*.test.ts"], exclude: ["test/system/**", "test/install/**"] },
      },
      { extends: true, test: { name: "system", include: ["test/system/*.test.ts"] } },
      { extends: true, test: { name: "install", include: ["test/install/*.test.ts"], testTimeout: 600_000 } },
    ],
  },
});
