import { writeFileSync } from "node:fs";
import fc from "fast-check";
import { twoline2satrec } from "satellite.js";
import { describe, expect, test } from "vitest";
import { createSimulator, InputError } from "../../src/index.js";
import { damagedBytes, SAVINGS } from "../support/damage.js";
import { elementsScenario, foundIn, LOW, POLAR, tleLines, WRITERS, withChecksum } from "../support/elements.js";
import { referenceText } from "../support/reference-data.js";
import { SLOW, slowReferenceTest } from "../support/shared.js";

const read = async (content) => (await foundIn(content)).sets;

const BOTH = [LOW, POLAR];
const [LINE_1, LINE_2] = tleLines(LOW);
const TLE = `${LINE_1}\n${LINE_2}\n`;
const { json, csv, kvn, xml } = WRITERS;

describe.each(Object.entries(WRITERS))("%s", (_, write) => {
  test.each([["nothing odd", (text) => text], ...SAVINGS])("with %s gives the same sets", async (_, save) => {
    expect(await read(save(write(BOTH)))).toEqual(BOTH);
  });

  test("in lower case gives the same orbits", async () => {
    expect(await read(write(BOTH).toLowerCase())).toEqual(
      BOTH.map((set) => ({ ...set, OBJECT_NAME: set.OBJECT_NAME.toLowerCase() })),
    );
  });

  test("whatever the bytes, gives sets that can be flown, or an InputError", async () => {
    const check = async (bytes) => {
      const sets = await read(bytes).catch((error) => {
        if (!(error instanceof InputError)) throw error;
        return [];
      });
      for (const { OBJECT_NAME, EPOCH, ...numbers } of sets) {
        expect([Date.parse(EPOCH), ...Object.values(numbers)].every(Number.isFinite)).toBe(true);
        expect(OBJECT_NAME).toMatch(/^\P{Cc}{1,100}$/u);
      }
    };
    await fc.assert(fc.asyncProperty(damagedBytes(write(BOTH)), check), { seed: 3, numRuns: 1000 });
  });
});

test.each([
  ["0 before its name", `0 ${LOW.OBJECT_NAME}\n${TLE}`],
  [
    "a bulletin round it",
    `1 March 2026\nTo all stations:\n2 sets follow, 1 now.\n\n  ${LOW.OBJECT_NAME}\n  ${LINE_1}\n  ${LINE_2}\nEnd. 15.1 rev/day\n`,
  ],
  ["a mail's quoting marks", `> ${LOW.OBJECT_NAME}\n> ${LINE_1}\n> ${LINE_2}\n`],
  ["runs of spaces collapsed", WRITERS.tle([LOW]).replace(/ +/g, " ")],
  ["tabs for spaces", WRITERS.tle([LOW]).replace(/ +/g, "\t")],
  ["a number padded with spaces", `${LOW.OBJECT_NAME}\n${tleLines(LOW, "  901").join("\n")}`],
  ["a blank designator", `${LOW.OBJECT_NAME}\n${tleLines(LOW, "00901", "").join("\n")}`],
  ["both of those, and collapsed", `${LOW.OBJECT_NAME}\n${tleLines(LOW, "  901", "").join("\n").replace(/ +/g, " ")}`],
  ["spaces for the day's first zero", WRITERS.tle([LOW]).replace("26060.", "26 60.")],
  [
    "a web page round it",
    `<html><body><pre>${LOW.OBJECT_NAME}<br>${LINE_1.replaceAll(" ", "&nbsp;")}<br/>\n<span>${LINE_2}</span></pre>`,
  ],
  ["a spreadsheet's quotes and commas", WRITERS.tle([LOW]).replace(/.+/g, '"$&",,')],
  [
    "prose about its fields",
    `Each gives the epoch, inclination, mean motion, and drag.\n2026 Mar 1 = 26060.50000000\n${WRITERS.tle([LOW])}`,
  ],
  ["a set before it commented out", `# ${LINE_1}\n# ${LINE_2}\n${WRITERS.tle([LOW])}`],
  ["columns after the last", `${LOW.OBJECT_NAME}\n${LINE_1}\n${LINE_2}     0.0   1440.0   120.0`],
])("a TLE with %s gives the same set", async (_, text) => {
  expect(await read(text)).toEqual([LOW]);
});

test.each([
  ["26060.5", " 1060.5", { EPOCH: "2001-03-01T12:00:00.000000Z" }],
  [" 00000+0  12345-3", " 12345-3         ", { BSTAR: 0 }],
  [" 00000+0  12345-3", "          12345-3", { BSTAR: 1.2345e-4 }],
  [" 12345-3", "87000-10", { BSTAR: 8.7e-11 }],
  [" 12345-3", " 12345 0", { BSTAR: 0.12345 }],
])("a TLE with %j as %j is read by its columns", async (usual, odd, fields) => {
  expect(await read(`${withChecksum(LINE_1.slice(0, -1).replace(usual, odd))}\n${LINE_2}`)).toMatchObject([fields]);
});

test("a TLE with no name goes by its number, and does not take another's", async () => {
  const names = async (text) => (await read(text)).map((set) => set.OBJECT_NAME);
  expect(await names(`${WRITERS.tle([POLAR])}${TLE}`)).toEqual(["TEST-B", "901"]);
  expect(await names(`20061A\n${TLE}`)).toEqual(["20061A"]);
  expect(await names(`The elements are:\n${TLE}`)).toEqual(["901"]);
  expect(await names(`1KUNS-PF\n${TLE}\uFEFF2019-032C\n${TLE}`)).toEqual(["1KUNS-PF", "2019-032C"]);
});

test.each([
  ["A0000", 100000],
  ["T0000", 270000],
  ["Z9999", 339999],
])("the Alpha-5 number %s is %d", async (spelt, number) => {
  expect((await read(tleLines(LOW, spelt).join("\n")))[0].NORAD_CAT_ID).toBe(number);
});

test("any TLE is read as satellite.js reads its columns, with or without its spacing", async () => {
  const decimal = (most, places) => fc.nat(most * 10 ** places).map((count) => count / 10 ** places);
  const sets = fc.record({
    NORAD_CAT_ID: fc.nat(99999),
    EPOCH: fc
      .date({ min: new Date("1957-01-01"), max: new Date("2056-12-31"), noInvalidDate: true })
      .map((date) => date.toJSON()),
    MEAN_MOTION: decimal(16, 8).map((value) => value + 0.5),
    ECCENTRICITY: decimal(0.5, 7),
    INCLINATION: decimal(180, 4),
    RA_OF_ASC_NODE: decimal(360, 4),
    ARG_OF_PERICENTER: decimal(360, 4),
    MEAN_ANOMALY: decimal(360, 4),
    BSTAR: fc.integer({ min: -99999, max: 99999 }).map((count) => count * 1e-7),
  });
  const check = async (set, collapse) => {
    const lines = tleLines(set);
    const [found] = await read(lines.join("\n").replace(/ +/g, (run) => (collapse ? " " : run)));
    const record = twoline2satrec(...lines);
    expect(found).toMatchObject({
      NORAD_CAT_ID: set.NORAD_CAT_ID,
      ECCENTRICITY: record.ecco,
      BSTAR: record.bstar,
      MEAN_ANOMALY: set.MEAN_ANOMALY,
    });
    expect(found.MEAN_MOTION).toBeCloseTo(set.MEAN_MOTION, 8);
    expect(Math.abs(Date.parse(found.EPOCH) - (record.jdsatepoch - 2440587.5) * 86_400_000)).toBeLessThan(1.1);
  };
  await fc.assert(fc.asyncProperty(sets, fc.boolean(), check), { seed: 4, numRuns: 300 });
});

const asText = (set) => Object.fromEntries(Object.entries(set).map(([key, value]) => [key, String(value)]));
const european = (text) => text.replaceAll(",", ";").replaceAll(".", ",");

test.each([
  ["JSON of one object", JSON.stringify(LOW)],
  [
    "JSON with text for numbers, and its TLE",
    json([{ ...asText(LOW), DECAY_DATE: null, TLE_LINE1: LINE_1, TLE_LINE2: LINE_2 }]),
  ],
  ["JSON inside an answer", JSON.stringify({ count: 1, data: [LOW] })],
  ["JSON keyed by number", JSON.stringify({ data: { 901: LOW } })],
  [
    "CSV with units in its headings",
    csv([LOW]).replace("OBJECT_NAME", "# Object name").replace("MOTION", "MOTION [rev/day]"),
  ],
  ["CSV with a point in its whole numbers", csv([{ ...LOW, NORAD_CAT_ID: "901.0", EPHEMERIS_TYPE: "0.0" }])],
  ["an epoch with no Z", json([{ ...LOW, EPOCH: "2026-03-01T12:00:00" }])],
  ["an epoch with a space", json([{ ...LOW, EPOCH: "2026-03-01 12:00:00.0" }])],
  ["an epoch with an offset", json([{ ...LOW, EPOCH: "2026-03-01T21:00:00+09:00" }])],
  ["an epoch by day of the year", kvn([{ ...LOW, EPOCH: "2026-060T12:00:00" }])],
  ["KVN with units", kvn([{ ...LOW, MEAN_MOTION: "15.1 [rev/day]", BSTAR: "0.12345E-3 [1/ER]" }])],
  ["CSV with semicolons and decimal commas", european(csv([LOW]))],
  ["CSV with tabs", csv([LOW]).replaceAll(",", "\t")],
  ["CSV all in quotes", csv([LOW]).replace(/[^,\n]+/g, '"$&"')],
  [
    "CSV with quoted decimal commas",
    european(csv([LOW]))
      .replace(/[^;\n]+/g, '"$&"')
      .replaceAll(";", ","),
  ],
  [
    "CSV with a title, units and a footnote",
    `sep=,\n"Our" sets, March\n${csv([LOW]).replace("\n", "\n,,UTC,1/day,,deg\n")},,,\nSource: us\n`,
  ],
  ["CSV with its columns reversed", csv([Object.fromEntries(Object.entries(LOW).reverse())])],
  [
    "XML with namespaces and CDATA",
    xml([{ ...LOW, OBJECT_NAME: `<![CDATA[${LOW.OBJECT_NAME}]]>` }]).replace(/<(\/?)(\w)/g, "<$1n:$2"),
  ],
])("%s gives the same set", async (_, text) => {
  expect(await read(text)).toEqual([LOW]);
});

test("joined CSV files are one, and a name keeps its marks", async () => {
  expect(await read(csv([LOW]) + csv([POLAR]))).toEqual(BOTH);
  expect(await read(csv([LOW, { ...POLAR, OBJECT_NAME: "#NAME?" }]))).toHaveLength(2);
  expect((await read(xml([{ ...LOW, OBJECT_NAME: "A &amp; B &lt;1&gt;" }])))[0].OBJECT_NAME).toBe("A & B <1>");
  expect((await read(kvn([{ ...LOW, OBJECT_NAME: "A=B [DTC]\u001b" }])))[0].OBJECT_NAME).toBe("A=B [DTC]");
});

const { BSTAR, ...withoutDrag } = POLAR;
const entities = Array.from({ length: 30 }, (_, i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`).join("");

test.each([
  [
    "a wrong checksum",
    `NAME\n${LINE_1}\n${LINE_2.replace("53.05", "53.06")}`,
    /^sets, line 3: the checksum is \d, but/,
  ],
  ["lines of two objects", `${LINE_1}\n${tleLines(POLAR)[1]}`, /line 2: line 2 is of object 90002, but .* 00901/],
  ["no line 2", `${TLE}NAME\n${LINE_1}\nNEXT\n${TLE}`, /line 4: line 1 of a TLE has no line 2 after it/],
  ["no line 1", `${TLE}NAME\n${LINE_2}\n`, /line 4: line 2 of a TLE has no line 1 before it/],
  ["its end cut off", (TLE + TLE).slice(0, -30), /line 4: .* is not a whole line 2/],
  ["its last line 1 cut off", (TLE + TLE).slice(0, 155), /line 3: .* is not a whole line 1/],
  ["a letter O for a zero", TLE.replace("26060", "26O60"), /line 1: .* is not a whole line 1/],
  ["no spaces at all", TLE.replaceAll(" ", ""), /line 1: .*spacing/],
  ["both lines on one", TLE.replace("\n", " "), /line 1: /],
  ["day 400", `${withChecksum(LINE_1.slice(0, -1).replace("26060", "26400"))}\n${LINE_2}`, /line 1: .*day 400/],
  [
    "a TLE for SGP4-XP",
    `${withChecksum(LINE_1.slice(0, -1).replace(" 0  999", " 4  999"))}\n${LINE_2}`,
    /line 1: EPHEMERIS_TYPE is "4"/,
  ],
  ["no BSTAR in JSON", json([LOW, withoutDrag]), /set 2 \("TEST-B"\): BSTAR is missing/],
  ["no BSTAR in KVN", kvn([withoutDrag, LOW]), /the set at line 3: BSTAR is missing/],
  ["no BSTAR in XML", xml([withoutDrag, LOW]), /the set at line 4: BSTAR is missing/],
  ["a short row", csv([LOW, withoutDrag]), /line 3: BSTAR is missing/],
  ["a comma in a name", csv([{ ...LOW, OBJECT_NAME: "A, B" }]), /line 2: has 11 values under 10 headings/],
  ["an open quotation mark", csv([LOW, { ...POLAR, OBJECT_NAME: '"A' }]), /line 3: a quotation mark/],
  [
    "a spreadsheet's epoch",
    csv([{ ...LOW, EPOCH: "3/1/2026 12:00" }]),
    /line 2: EPOCH is "3\/1\/2026 12:00".*spreadsheet/,
  ],
  ["an epoch with no seconds", csv([{ ...LOW, EPOCH: "2026-03-01 12:00" }]), /line 2: EPOCH/],
  ["30 February", json([{ ...LOW, EPOCH: "2026-02-30T00:00:00" }]), /EPOCH is "2026-02-30/],
  ["radians in KVN", kvn([{ ...LOW, INCLINATION: "0.9 [rad]" }]), /line 8: INCLINATION is "0.9 \[rad\]"/],
  [
    "radians in XML",
    xml([LOW]).replace("<INCLINATION>", '<INCLINATION units="rad">'),
    /INCLINATION is "53.05 \[rad\]"/,
  ],
  ["radians in a row of units", csv([LOW]).replace("\n", "\n,,,,,rad\n"), /line 3: INCLINATION/],
  ["two delimiters", european(csv([LOW])) + csv([POLAR]), /line 4: .* looks like an element set/],
  ["a row in quotes", csv(BOTH).replace(/TEST-B.*/, '"$&"'), /line 3: .* looks like an element set/],
  ["a join in the middle of a line", csv([LOW]).trim() + csv([POLAR]), /line 2: /],
  ["TLEs after its CSV", csv([POLAR]) + TLE, /line \d: .* looks like an element set/],
  ["TLEs before its CSV", TLE + csv([POLAR]), /line \d: .* looks like an element set/],
  ["TLEs after its KVN", kvn([POLAR]) + TLE, /line \d+: .* looks like an element set/],
  ["a TLE on its name's line", `${TLE}NAME ${LINE_1} ${LINE_2}\n`, /line 3: has a TLE among other text/],
  ["a second TLE after line 2", `${TLE.trim()} ${TLE.replace("\n", " ")}`, /line 2: /],
  [
    "CSV cut before an exponent",
    csv([{ ...LOW, BSTAR: ".12345E-3", MORE: 0 }]).slice(0, -6),
    /line 2: the file is cut short/,
  ],
  ["KVN cut before an exponent", kvn([{ ...LOW, BSTAR: ".12345E-3" }]).slice(0, -4), /cut short in its last BSTAR/],
  ["a hyperbola", kvn([{ ...LOW, ECCENTRICITY: 1.2 }]), /line 7: ECCENTRICITY is "1.2"/],
  ["another theory", kvn([{ ...LOW, MEAN_ELEMENT_THEORY: "DSST" }]), /only elements for SGP4/],
  ["JSON cut short", json(BOTH).slice(0, -40), /not valid JSON, or is cut short/],
  ["XML cut short", xml(BOTH).slice(0, -40), /line \d+: this is not valid XML, or is cut short/],
  [
    "an entity bomb",
    `<!DOCTYPE ndm [<!ENTITY e0 "a">${entities}]>${xml([{ ...LOW, OBJECT_NAME: "&e30;" }])}`,
    /XML entities/,
  ],
  [
    "a notice",
    "No new data since\nyour last visit.",
    /holds no element sets\. It begins: "No new data since your last visit\."/,
  ],
  [
    "an error page",
    "<!DOCTYPE html>\n<html><title>403 Forbidden</title>",
    /holds no element sets\. It begins: "<!DOCTYPE html> <html><title>403/,
  ],
  ["an empty list", "[]", /holds no element sets\. It begins: "\[\]"/],
  ["only headings", csv([LOW]).split("\n")[0], /holds no element sets/],
  ["nothing", "", /holds no element sets\. It is empty/],
])("a file with %s gets a message", async (_, text, message) => {
  const error = await read(text).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test.each([" ", "\n", "\r", "1 ", "<", "[", ",", '"', "MEAN_MOTION ", "1 00901U 1.1111 "])(
  "a megabyte of %j is refused",
  async (piece) => {
    await expect(read(piece.repeat(2 ** 20 / piece.length))).rejects.toThrow(InputError);
  },
);

test("a file over 64 MB is refused", SLOW, async () => {
  const scenario = elementsScenario("");
  writeFileSync(scenario.orbit.file, Buffer.alloc(64 * 2 ** 20 + 1, "\n"));
  await expect(createSimulator(scenario)).rejects.toThrow(/^orbit\.file: .* is larger than the limit of 64 MB/);
});

slowReferenceTest("CelesTrak's notice is quoted, and each of its files is read whole", async () => {
  const sets = (name) => read(referenceText(`orbits/${name}`));
  await expect(sets("notice-instead-of-data.json")).rejects.toThrow(
    /no element sets\. It begins: "GP data has not updated/,
  );
  for (const name of ["geo", "oneweb", "resource", "starlink", "stations"]) {
    expect((await sets(`${name}.tle`)).length).toBe(referenceText(`orbits/${name}.tle`).trim().split("\n").length / 3);
  }
});
