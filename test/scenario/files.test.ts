import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { createSimulator, InputError, loadScenario } from "../../src/index.js";
import { withScenarioFile } from "../../src/input/scenario/load.js";
import { damagedBytes } from "../support/damage.js";
import { replaceFile, scratchFolder } from "../support/helpers.js";

const file = join(scratchFolder(), "scenario.yaml");
const TEXT = `# 27.5 GHz at 10°
station:
  site: tampa
orbit: { type: circular, altitudeKm: 800 }
links:
  - frequencyGhz: 27.5
campaign: { passes: 10 }
`;

function load(content, ...settings) {
  replaceFile(file, content);
  return settings.length > 0 ? withScenarioFile(file, settings, (scenario) => scenario) : loadScenario(file);
}

const clean = await load(TEXT);

test.each([
  ["CRLF", TEXT.replaceAll("\n", "\r\n")],
  ["CR", TEXT.replaceAll("\n", "\r")],
  ["a byte-order mark", `\uFEFF${TEXT}`],
  ["UTF-16, as PowerShell redirects", Buffer.from(`\uFEFF${TEXT}`, "utf16le")],
  ["big-endian UTF-16 with no mark", Buffer.from(TEXT, "utf16le").swap16()],
  ["a Windows code page in a comment", Buffer.from(TEXT, "latin1")],
  ["UTF-32", iconv.encode(`\uFEFF${TEXT}`, "utf-32le")],
  ["a DOS end-of-file mark", `${TEXT}\x1a`],
  [
    "choices in capitals",
    `${TEXT.replace("circular", "Circular")}rain: { model: EXCELL }\n`.replace("10 }", "10, weather: Weighted }"),
  ],
  ["non-breaking spaces", TEXT.replaceAll(" ", "\u00a0")],
  ["a section with its keys commented out", `${TEXT}wind:\n  # sigmaLn: 0\n`],
  ["an empty climate", TEXT.replace("tampa", "tampa\n  climate:\n    # rainPercent: 5")],
  ["JSON with tabs", JSON.stringify(clean, null, "\t")],
])("a file with %s reads as a clean one", async (_, content) => {
  expect(await load(content)).toEqual(clean);
});

test("a name in a Windows code page is read, beside UTF-8, and with a warning", async () => {
  const named = (name) => TEXT.replace("- f", `- name: ${name}\n    f`);
  const warningsOf = async (content) => {
    replaceFile(file, content);
    return withScenarioFile(file, [], (scenario, warnings) => [scenario.links[0].name, ...warnings]);
  };
  expect(await warningsOf(iconv.encode(named("Liège – 5 €"), "windows-1252"))).toEqual([
    "Liège – 5 €",
    expect.stringMatching(/read as Windows-1252\. If "Liège – 5 €" is wrong, save it as UTF-8/),
  ]);
  expect(await warningsOf(Buffer.concat([Buffer.from("# 10°\n", "latin1"), Buffer.from(named("Łódź"))]))).toEqual([
    "Łódź",
  ]);
});

const aliasBomb = Array.from({ length: 12 }, (_, i) => `k${i + 1}: &k${i + 1} [${`*k${i}, `.repeat(9)}]`).join("\n");

test.each([
  ["a bad value", TEXT.replace("Ghz: 27.5", "Ghz: 3"), /scenario\.yaml, line 6: links\.0\.frequencyGhz: is 3/],
  ["an unknown key", `${TEXT}wind:\n  sigma: 1\n`, /line 9: wind\.sigma: .*"sigmaLn"/],
  ["an empty value", TEXT.replace("Ghz: 27.5", "Ghz:"), /line 6: .*is empty/],
  ["a repeated key", `${TEXT}orbit: {}\n`, /line 8: the key "orbit" is given twice/],
  ["tabs", TEXT.replace("  site", "\tsite"), /line 3: .*Tabs/],
  ["a Markdown fence", `\`\`\`yaml\n${TEXT}`, /line 1: "```yaml" is not valid YAML/],
  ["two documents", `${TEXT}---\n${TEXT}`, /line 8: a second document/],
  ["nothing", "# to do\n", /is empty/],
  ["a web page", "<html><body>Not found</body></html>", /the scenario: is "<html>/],
  ["binary", Buffer.from([0x50, 0x4b, 3, 4, 0, 0, 8, 0]), /not plain text/],
  ["gzip", gzipSync(TEXT), /compressed by gzip/],
  ["a Windows path", `${TEXT}output: "C:\\Users\\me"\n`, /line 8: .*single quotes/],
  ["over 1 MB", TEXT + "#".repeat(2 ** 20), /limit of 1 MB/],
  ["an alias bomb", `k0: &k0 x\n${aliasBomb}`, /alias/],
  ["thousands of aliases", `a: &a 1\nb: [${"*a, ".repeat(6000)}]`, /more than 5000 aliases/],
  ["deeply nested lists", "- ".repeat(500_000), /line 1: .*nested over 50 deep/],
  ["a million stray marks", TEXT + "}".repeat(1e6), /line 8: "}}}.*not valid YAML/],
  ["deep nesting", "[".repeat(20000), /not valid YAML/],
])("a file with %s gets a message", async (_, content, message) => {
  const error = await load(content).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test("a missing file and a folder get a message", async () => {
  await expect(loadScenario(`${file}.gone`)).rejects.toThrow(/no such file/);
  await expect(loadScenario(scratchFolder())).rejects.toThrow(/it is a folder/);
});

test("whatever is typed into a file, the result is a scenario or an InputError", async () => {
  const pieces = fc.oneof(
    fc.string({ unit: "binary", maxLength: 4 }),
    fc.constantFrom(..."{}[]:,-#&*!|>'\"%?\n", "&a ", "*a", "<<: ", "null", "__proto__: "),
  );
  const edits = fc.array(fc.tuple(fc.nat(TEXT.length), fc.nat(4), pieces), { minLength: 1, maxLength: 3 });
  const check = async (changes) => {
    const text = changes.reduce(
      (before, [at, cut, piece]) => before.slice(0, at) + piece + before.slice(at + cut),
      TEXT,
    );
    const result = await load(text).catch((error) => error);
    expect(result instanceof InputError || Array.isArray(result.links)).toBe(true);
  };
  await fc.assert(fc.asyncProperty(edits, check), { seed: 1, numRuns: 400 });
});

test("whatever its bytes, a file gives a scenario or an InputError", async () => {
  const check = async (bytes) => {
    const result = await load(bytes).catch((error) => error);
    expect(result instanceof InputError || Array.isArray(result.links)).toBe(true);
  };
  await fc.assert(fc.asyncProperty(damagedBytes(TEXT), check), { seed: 2, numRuns: 300 });
});

test("a loaded scenario can be changed, and its names and length follow", async () => {
  const scenario = await load(TEXT.replace("passes: 10", "seed: 2"));
  scenario.station.site = "svalbard";
  scenario.campaign.linkSeconds = 1e4;
  const [changed, tampa] = [await createSimulator(scenario), await createSimulator(clean)];
  expect(changed.pass(0).get(0).gas_db).toBeLessThan(tampa.pass(0).get(0).gas_db);
  expect(scenario.links[0].name).toBeUndefined();
});

describe("--set", () => {
  test("changes, adds and removes keys and entries", async () => {
    const scenario = await load(
      TEXT,
      "links.1.frequencyGhz=20",
      "links.0=null",
      "wind.towardDeg=90",
      "orbit={type: fixed, elevationDeg: 30}",
      "campaign.seed=a=b",
    );
    expect(scenario).toMatchObject({
      links: [{ frequencyGhz: 20 }],
      wind: { towardDeg: 90 },
      orbit: { type: "fixed" },
      campaign: { seed: "a=b" },
    });
  });

  test("gives a scenario or an InputError, whatever is typed", async () => {
    const check = async (bytes) => {
      const result = await load(TEXT, bytes.toString()).catch((error) => error);
      expect(result instanceof InputError || Array.isArray(result.links)).toBe(true);
    };
    const settings = damagedBytes("links.0={frequencyGhz: 20, name: up}");
    await fc.assert(fc.asyncProperty(settings, check), { seed: 10, numRuns: 300 });
  });

  test("lets linkSeconds take the place of passes", async () => {
    const { campaign } = await load(TEXT, "campaign.linkSeconds=1e6");
    expect([campaign.passes, campaign.linkSeconds]).toEqual([undefined, 1e6]);
  });

  test("changes one place of a YAML alias", async () => {
    const { links } = await load(
      TEXT.replace("- frequencyGhz: 27.5", "- &a { frequencyGhz: 27.5 }\n  - *a"),
      "links.1.frequencyGhz=20",
    );
    expect(links.map((link) => link.frequencyGhz)).toEqual([27.5, 20]);
  });

  test.each([
    ["links.0.frequencyGhz=3", /--set links\.0\.frequencyGhz=3: links\.0\.frequencyGhz: is 3/],
    ["links.5.frequencyGhz=20", /links is a list of 1/],
    ["station.site.name=x", /has no keys/],
    ["links[0].frequencyGhz=20", /as in --set links\.0\.frequencyGhz/],
    ["campaign.passes", /write a dotted key/],
    ["orbit={type", /not valid YAML/],
    ["__proto__.polluted=1", /not a known key/],
  ])("refuses %s", async (setting, message) => {
    await expect(load(TEXT, setting)).rejects.toThrow(message);
    expect({}.polluted).toBeUndefined();
  });
});
