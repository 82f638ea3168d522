import { spawnSync } from "node:child_process";
import {
  cpSync,
  lstatSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { InputError } from "../../src/index.js";
import { partFile } from "../../src/run/store/layout.js";
import { leofade, spawnLeofade } from "../support/command.js";
import { COMMAND, fileHashes, scratchFolder, withNoChecksums } from "../support/helpers.js";
import { onWindows, posixTest } from "../support/posix.js";
import { exported, twoLinkRun } from "./support.js";

let original: string;

beforeAll(async () => {
  original = await twoLinkRun({ passes: 70 }, { output: { columns: ["pass", "link", "weight", "attenuation_db"] } });
});

function copyOfRun() {
  const run = join(scratchFolder(), "run");
  cpSync(original, run, { recursive: true });
  return run;
}

function editManifest(run, changes) {
  const path = join(run, "manifest.json");
  writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, "utf8")), ...changes }));
}

async function expectRefusal(run, options, message) {
  const empty = scratchFolder();
  const attempt = exported(run, options.format ?? "csv", { out: join(empty, "new", "out"), ...options });
  await expect(attempt).rejects.toThrow(InputError);
  await expect(attempt).rejects.toThrow(message);
  expect(readdirSync(empty)).toEqual([]);
}

test.each([
  [{ link: "20GHz" }, /no link named "20GHz". Did you mean "20 GHz"\? Its links are: "20 GHz", "up"/],
  [{ pass: 70 }, /no pass 70. Its passes are 0 to 69/],
  [{ table: "passes", link: "up" }, /Leave out --link/],
  [{ table: "spectrum", pass: 1 }, /Leave out --pass/],
  [{ table: "passes", format: "sns3" }, /needs --format parquet or csv/],
  [{ forwardDownlink: true }, /only for --format sns3/],
  [{ out: "-" }, /must name a file/],
  [{ out: "test", force: true }, /test is a folder/],
  // Windows gives the same error for a file in the path as for a missing folder.
  [{ out: "package.json/out.csv" }, onWindows ? /no such file or folder/ : /a part of that path is a file/],
])("%j is refused", (options, message) => expectRefusal(original, options, message));

test.each([
  [/part-000002.arrow: there is no such file/, (run) => rmSync(partFile(run, 2))],
  [/part-000002.arrow is damaged/, (run) => truncateSync(partFile(run, 2), 5000)],
  [/part-000002.arrow is not as the run wrote it/, (run) => cpSync(partFile(run, 1), partFile(run, 2))],
  [/part-000001.arrow .* no uint8 column link/, (run) => cpSync(join(run, "passes.arrow"), partFile(run, 1))],
  [/summary.json .* not the summary of the run/, (run) => editManifest(run, { passes: 71 })],
  [/made without samples/, (run) => editManifest(run, { sampleParts: 0 })],
  [/is incomplete/, (run) => editManifest(run, { complete: false })],
  [/formatVersion 2/, (run) => editManifest(run, { formatVersion: 2 })],
  [/manifest.json is damaged/, (run) => editManifest(run, { scenario: {} })],
])("a run without checksums is refused with %s", (message, spoil) => {
  const run = withNoChecksums(copyOfRun());
  spoil(run);
  return expectRefusal(run, {}, message);
});

test("a comparison's samples, a run's comparison and the curves of version 0.1 are refused", async () => {
  await expectRefusal("test/fixtures/comparison-0.5.0", {}, /holds a comparison.*variant-000/);
  await expectRefusal(original, { table: "comparison" }, /holds a run, and not a comparison/);
  await expectRefusal("test/fixtures/run-0.1.0", { table: "spectrum" }, /kept no curves/);
});

describe("--out", () => {
  test("is replaced only with --force, and its neighbours never", async () => {
    const folder = scratchFolder();
    const out = join(folder, "out.csv");
    for (const path of [out, `${out}.partial`]) writeFileSync(path, "mine");
    await expectRefusal(original, { out }, /already exists.*--force/);
    expect(readFileSync(out, "utf8")).toBe("mine");
    await exported(original, "csv", { out, pass: 0, force: true });
    expect(readFileSync(out, "utf8")).toMatch(/^pass,link,/);
    expect(readFileSync(`${out}.partial`, "utf8")).toBe("mine");
    expect(readdirSync(folder)).toHaveLength(2);
  });

  test("that appears during the export is kept", async () => {
    const out = join(scratchFolder(), "out.csv");
    const onProgress = () => writeFileSync(out, "mine");
    await expect(exported(original, "csv", { out }, { onProgress })).rejects.toThrow(/appeared during the export/);
    expect(readFileSync(out, "utf8")).toBe("mine");
  });

  posixTest("symlinks", "is never one of the run's files, by any path", async () => {
    const [run, other] = [copyOfRun(), scratchFolder()];
    renameSync(partFile(run, 1), join(other, "moved"));
    symlinkSync(join(other, "moved"), partFile(run, 1));
    symlinkSync(run, join(other, "folder"));
    symlinkSync(join(run, "passes.arrow"), join(other, "file"));
    const before = fileHashes(run);
    const inRun = [
      "manifest.json",
      "report.html",
      "samples/part-000000.arrow",
      "samples/part-000001.arrow",
      "samples/a",
    ];
    const inOther = ["moved", "file", "folder/summary.json", "missing/../folder/summary.json"];
    for (const out of [...inRun.map((name) => `${run}/${name}`), ...inOther.map((name) => `${other}/${name}`)]) {
      await expectRefusal(run, { out, force: true }, /belongs to the run/);
    }
    expect(fileHashes(run)).toEqual(before);
    await exported(run, "csv", { out: join(run, "samples.csv"), pass: 0 });
    expect(readdirSync(run)).toContain("samples.csv");
  });

  posixTest("symlinks", "is written through a link, and never over a broken one", async () => {
    const folder = scratchFolder();
    const [out, real] = [join(folder, "link"), join(folder, "real")];
    symlinkSync(real, out);
    await expectRefusal(original, { out, force: true }, /must name a plain file/);
    writeFileSync(real, "old");
    await exported(original, "csv", { out, pass: 0, force: true });
    expect(lstatSync(out).isSymbolicLink()).toBe(true);
    expect(readFileSync(real, "utf8")).toMatch(/^pass,link,/);
  });
});

describe("the command", () => {
  test.each(["parquet", "csv"])("writes the same %s from its bundle, in a new folder", async (format) => {
    const cwd = scratchFolder();
    const flags = ["--format", format, "--out", "a/b/out", "--pass", "3", "--link", "up"];
    expect(spawnLeofade(cwd, "export", original, ...flags)).toMatchObject({
      status: 0,
      stdout: "",
      stderr: expect.stringMatching(/^Wrote a\/b\/out in .* kB, from \d+ rows of link "up"\.\n$/),
    });
    const wanted = readFileSync(await exported(original, format, { pass: 3, link: "up" }));
    expect(readFileSync(join(cwd, "a/b/out")).equals(wanted)).toBe(true);
  });

  test("exits with 2 on bad input, and --quiet keeps only warnings", async () => {
    const cwd = scratchFolder();
    const run = (...flags) => leofade(cwd, "export", original, "--format", "sns3", "--out", "out", "--quiet", ...flags);
    expect(await run("--pass", "1.5")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/number of one pass/),
    });
    expect(await run()).toMatchObject({ status: 0, stderr: expect.stringMatching(/^warning: .*\n$/) });
    expect(await run()).toMatchObject({ status: 2, stderr: expect.stringMatching(/^leofade: out already exists/) });
  });

  posixTest("shell", "keeps the old file after a write that fails", () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "out"), "old");
    const script = 'trap "" XFSZ; ulimit -f 100; exec "$@" --format csv --out out --force';
    const args = ["-c", script, "sh", process.execPath, COMMAND, "export", original];
    const { status, stderr } = spawnSync("sh", args, { cwd, encoding: "utf8" });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^leofade: Cannot write out: EFBIG/)]);
    expect(readdirSync(cwd)).toEqual(["out"]);
    expect(readFileSync(join(cwd, "out"), "utf8")).toBe("old");
  });
});
