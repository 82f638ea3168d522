// Made-up element sets, and each format's way of writing them.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseElements } from "../../src/input/elements/read.js";
import { decodeText } from "../../src/input/text/text-file.js";
import { scenarioWith, scratchFolder } from "./helpers.js";

/** Day 60.5 of 2026 is its epoch. */
export const LOW = {
  OBJECT_NAME: "TEST SAT (A)",
  NORAD_CAT_ID: 901,
  EPOCH: "2026-03-01T12:00:00.000000Z",
  MEAN_MOTION: 15.1,
  ECCENTRICITY: 0.0012,
  INCLINATION: 53.05,
  RA_OF_ASC_NODE: 8.25,
  ARG_OF_PERICENTER: 110.5,
  MEAN_ANOMALY: 249.75,
  BSTAR: 0.00012345,
};

export const POLAR = {
  ...LOW,
  OBJECT_NAME: "TEST-B",
  NORAD_CAT_ID: 90002,
  MEAN_MOTION: 14.3,
  INCLINATION: 98.6,
  BSTAR: -0.00002,
};

export const withChecksum = (line) =>
  line + ([...line].reduce((total, mark) => total + (mark === "-" ? 1 : Number(mark) || 0), 0) % 10);

/** The two lines, in their standard columns. */
export function tleLines(set, number = String(set.NORAD_CAT_ID).padStart(5, "0"), designator = "26999A") {
  const year = Number(set.EPOCH.slice(0, 4));
  const day = ((Date.parse(set.EPOCH) - Date.UTC(year, 0)) / 86_400_000 + 1).toFixed(8).padStart(12, "0");
  const [digits, power] = Math.abs(set.BSTAR).toExponential(4).split("e");
  const drag = `${set.BSTAR < 0 ? "-" : " "}${digits.replace(".", "")}${set.BSTAR === 0 ? "+0" : Number(power) + 1}`;
  const angle = (key) => set[key].toFixed(4).padStart(8);
  const shape = `${set.ECCENTRICITY.toFixed(7).slice(2)} ${angle("ARG_OF_PERICENTER")} ${angle("MEAN_ANOMALY")}`;
  return [
    `1 ${number}U ${designator.padEnd(8)} ${String(year).slice(2)}${day}  .00001000  00000+0 ${drag} 0  999`,
    `2 ${number} ${angle("INCLINATION")} ${angle("RA_OF_ASC_NODE")} ${shape} ${set.MEAN_MOTION.toFixed(8).padStart(11)}   42`,
  ].map(withChecksum);
}

const tags = (set) =>
  Object.entries(set)
    .map(([key, value]) => `<${key}>${value}</${key}>\n`)
    .join("");
const keywords = (set) =>
  Object.entries(set)
    .map(([key, value]) => `${key} = ${value}\n`)
    .join("");

export const WRITERS = {
  tle: (sets) => sets.map((set) => `${set.OBJECT_NAME}\n${tleLines(set).join("\n")}\n`).join(""),
  json: (sets) => `${JSON.stringify(sets, null, 1)}\n`,
  csv: (sets) => `${[Object.keys(sets[0]), ...sets.map(Object.values)].map((row) => row.join(",")).join("\n")}\n`,
  kvn: (sets) => sets.map((set) => `CCSDS_OMM_VERS = 2.0\nCOMMENT a = b\n${keywords(set)}`).join(""),
  xml: (sets) =>
    `<?xml version="1.0"?>\n<ndm>\n${sets.map((set) => `<omm><body><segment>\n${tags(set)}</segment></body></omm>\n`).join("")}</ndm>\n`,
};

/** What the reader finds in a file with this content. */
export async function foundIn(content, options = {}) {
  const { text } = await decodeText(Buffer.from(content), "sets");
  const { sets, damaged, doubts, emptyRecords } = await parseElements(text, "sets", options);
  return { sets, damaged, doubts, emptyLines: emptyRecords.map(({ line }) => line) };
}

/** A scenario on these sets, or on a file with this content. Its name tells nothing of its format. */
export function elementsScenario(content, orbit = {}, sections = {}) {
  const file = join(scratchFolder(), "sets.txt");
  writeFileSync(file, Array.isArray(content) ? WRITERS.json(content) : content);
  return scenarioWith({ orbit: { type: "elements", file, days: 1, ...orbit }, ...sections });
}
