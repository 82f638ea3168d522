// Times the search for real satellites' passes, and campaigns on those passes.

import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { siteClimate } from "../src/input/sites.js";
import { recordsIn, scan } from "../test/reference/scan.js";
import { hasReferenceData, REFERENCE_FOLDER, referenceText } from "../test/support/reference-data.js";
import { compare, ROUNDS, runCommand, timeCommand } from "./command.js";
import { YARDSTICK_CASE } from "./yardstick.js";

const STARLINK = "orbits/starlink.tle";
const START = "2026-05-30T18:00:00Z";
const SCANNED = 30;

function benchSearch(scratch: string): void {
  const text = referenceText(STARLINK);
  const records = [...recordsIn(text).values()];
  const [whole, tenth] = [join(REFERENCE_FOLDER, STARLINK), join(scratch, "tenth.tle")];
  writeFileSync(
    tenth,
    text
      .split("\n")
      .filter((_, line) => Math.floor(line / 3) % 10 === 0)
      .join("\n"),
  );
  const list = (file: string, days: number) => {
    const scenario = join(scratch, "passes.json");
    writeFileSync(
      scenario,
      JSON.stringify({ ...YARDSTICK_CASE, orbit: { type: "elements", file, start: START, days } }),
    );
    return timeCommand("passes", scenario);
  };
  const scanSeconds = (): number => {
    const sample = records.filter((_, i) => i % Math.ceil(records.length / SCANNED) === 0);
    const startMs = performance.now();
    for (const record of sample) scan(record, siteClimate("tampa"), 10, Date.parse(START), 1);
    return ((performance.now() - startMs) / 1000 / sample.length) * records.length;
  };
  compare(`A scan at 1 s against passes, ${records.length} for a day`, "s", 1, () => [
    scanSeconds(),
    list(whole, 1).seconds,
  ]);
  compare("Time for those against a tenth of them, 10 days", "s", 1, () => [
    list(whole, 10).seconds,
    list(tenth, 10).seconds,
  ]);
  compare("Time for 10 days against one", "s", 1, () => [list(whole, 10).seconds, list(whole, 1).seconds]);
  compare("Peak memory for 10 days against one", "MB", 1, () => [list(whole, 10).peakMb, list(whole, 1).peakMb]);
}

export function benchElements(scratch: string): void {
  console.log(`\nReal satellites: median of ${ROUNDS} rounds`);
  const againstCircular = (name: string, elements: object, circular: object, weather = "rain"): void => {
    const rate = (orbit: object): number => {
      const settings = ["--set", `orbit=${JSON.stringify(orbit)}`, "--set", `campaign.weather=${weather}`];
      return runCommand(scratch, 7e7, 1, "--no-samples", ...settings).rate;
    };
    compare(`${name} against circular, 7e7 s`, "million link s/s", 1e6, () => [
      rate({ type: "elements", ...elements }),
      rate({ type: "circular", ...circular }),
    ]);
  };
  const example = [{ file: resolve("examples/real-satellite.tle") }, { altitudeKm: 700, inclinationDeg: 98 }] as const;
  againstCircular("One satellite", ...example);
  againstCircular("The same with no rain", ...example, "clear");
  if (!hasReferenceData) {
    console.log("Skipped the constellation: it needs LEOFADE_REFERENCE_DIR.");
    return;
  }
  for (const days of [1, 7]) {
    const elements = { file: join(REFERENCE_FOLDER, STARLINK), days };
    againstCircular(`Starlink for ${days} d`, elements, { altitudeKm: 480, inclinationDeg: 53 });
  }
  benchSearch(scratch);
}
