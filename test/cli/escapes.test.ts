// Nothing that a user or a file supplies may reach the terminal as a control character.

import { Writable } from "node:stream";
import { expect, test } from "vitest";
import { leofade, leofadeWith } from "../support/command.js";
import { elementsScenario, LOW, POLAR } from "../support/elements.js";
import { scenarioFile, scenarioWith, scratchFolder } from "../support/helpers.js";
import { testWhereAble } from "../support/shared.js";

const RAW = "a\x1b[2J\x9b\r\b\x7f\u202e\u2066z";
const SHOWN = "a\\u001b[2J\\u009b\\u000d\\u0008\\u007f\\u202e\\u2066z";
const CONTROL = /[^\P{Cc}\n]|[\u202a-\u202e\u2066-\u2069]/u;

const SHORT = { campaign: { passes: 2, sampleRateHz: 0.1 } };
const file = scenarioFile(scenarioWith(SHORT));

async function printed(...args) {
  const result = await leofade(scratchFolder(), ...args);
  expect(result.stdout + result.stderr).not.toMatch(CONTROL);
  return result;
}

test.each([
  ["a key", ["run", scenarioFile(scenarioWith({ [RAW]: 1 }))]],
  ["a setting", ["passes", file, "--set", RAW]],
  ["a file's name", ["run", RAW]],
  ["a folder's name", ["report", RAW]],
  ["an unknown command", [RAW]],
  ["an option's value", ["run", file, "--threads", RAW]],
])("an error shows the controls in %s as escapes", async (_, args) => {
  expect(await printed(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(SHOWN) });
});

testWhereAble(process.platform === "win32" && "Windows refuses such names", "so does the closing line", async () => {
  expect((await printed("run", file, "--out", RAW, "--no-report")).stderr).toContain(`Wrote ${SHOWN} in`);
});

test("JSON keeps its values", async () => {
  const vary = `campaign.seed=${JSON.stringify(RAW)}`;
  const { stdout } = await printed("compare", file, "--vary", vary, "--no-report", "--json");
  expect(JSON.parse(stdout).variants[0].values).toEqual({ "campaign.seed": RAW });
});

test("a list of passes stays aligned under a name that reverses text", async () => {
  const scenario = elementsScenario([{ ...LOW, OBJECT_NAME: "BACK\u202eWARDS" }, POLAR]);
  const rows = (await printed("passes", scenarioFile(scenario))).stdout.trimEnd().split("\n").slice(2);
  expect(rows.join()).toContain("BACK\\u202eWARDS");
  expect(new Set(rows.map((row) => row.length)).size).toBe(1);
});

test("the progress bar's own escapes reach a terminal", async () => {
  let text = "";
  const terminal = new Writable({
    write(chunk, _, done) {
      text += chunk;
      done();
    },
  });
  await leofadeWith({ stderr: Object.assign(terminal, { isTTY: true }) }, scratchFolder(), "run", file, "--no-report");
  expect(text).toContain("\x1b[");
  expect(text).not.toContain("\\u001b");
});
