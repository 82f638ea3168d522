// Where Windows treats files in its own way. These run everywhere, but only Windows can fail them.

import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join, parse } from "node:path";
import { Worker } from "node:worker_threads";
import { expect, test } from "vitest";
import { makeFolder } from "../../src/input/files/make-folder.js";
import { writeTextFile } from "../../src/run/store/whole-file.js";
import { scratchFolder } from "../support/helpers.js";

const READER = `
  const { parentPort, workerData } = require("node:worker_threads");
  const fs = require("node:fs");
  const descriptor = fs.openSync(workerData, "r");
  parentPort.postMessage("open");
  setTimeout(() => fs.closeSync(descriptor), 300);`;

test("a file is replaced even though a reader has it open for a moment", async () => {
  const path = join(scratchFolder(), "manifest.json");
  writeFileSync(path, "old");
  const reader = new Worker(READER, { eval: true, workerData: path, execArgv: [] });
  const exit = once(reader, "exit");
  await once(reader, "message");
  writeTextFile(path, "new");
  await exit;
  expect(readFileSync(path, "utf8")).toBe("new");
});

test("the root of a disk will do as a folder", async () => {
  await expect(makeFolder(parse(scratchFolder()).root)).resolves.toBeUndefined();
});
