// TLE lines inside JSON, CSV and web pages.

import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/index.js";
import { damagedBytes, SAVINGS } from "../support/damage.js";
import { foundIn, LOW, POLAR, tleLines } from "../support/elements.js";
import { SLOW } from "../support/shared.js";

const BOTH = [LOW, POLAR];
const DATE = "2026-03-01T12:00:00";
const [LINE_1, LINE_2] = tleLines(LOW);

const each = (write) => BOTH.map((set) => write(set.OBJECT_NAME, ...tleLines(set), set.NORAD_CAT_ID));
const json = (write) => JSON.stringify(each(write));
const pretty = (value) => JSON.stringify(value, null, 2);
const rows = (heading, write) => `${heading}${heading && "\n"}${each(write).join("\n")}\n`;
const tr = (...cells) => `<tr>${cells.map((cell) => `<td>${cell}</td>`).join("")}</tr>`;
const page = (heading, write) => `<html><h1>Our fleet</h1><table>\n${rows(heading, write)}</table><p>End</p></html>`;
const column = (i) => each((...cells) => cells[i]);

const FILES = {
  "JSON on one line": json((name, line1, line2) => ({ name, date: DATE, line1, line2 })),
  "JSON with a line 0": json((n, tle1, tle2) => ({ tle_source: "Us", tle0: `0 ${n}`, tle1, tle2, updated: DATE })),
  "JSON with its keys in any order": pretty(each((n, a, b) => ({ TLE_LINE2: b, TLE_LINE1: a, OBJECT_NAME: n }))),
  "JSON with unheard-of keys for the lines": json((satelliteName, p, q) => ({ p, q, satelliteName })),
  "JSON with both lines in a string": json((satname, a, b, satid) => ({
    info: { satid, satname },
    tle: `${a}\r\n${b}`,
  })),
  "JSON with three lines in a string": json((n, a, b) => ({ source: "Us", text: `${n}\n${a}\n${b}\n` })),
  "JSON with a whole file in a string": pretty({ name: "Fleet", text: rows("", (n, a, b) => `${n}\n${a}\n${b}`) }),
  "JSON in a named collection": pretty({
    name: "Fleet",
    member: each((name, line1, line2) => ({ name, line1, line2 })),
  }),
  "JSON with nested lines": json((name, l1, l2) => ({ source: { name: "Us" }, name, orbit: { tle: { l1, l2 } } })),
  "JSON with a list of two lines": pretty(each((name, a, b) => ({ name, tle: [a, b] }))),
  "JSON with lists of three": json((n, a, b) => [n, a, b]),
  "JSON with lists of other facts": json((n, a, b, id) => [id, "active", n, DATE, a, b]),
  "JSON with one list of lines": pretty(each((n, a, b) => [n, a, b]).flat()),
  "JSON keyed by name": pretty(Object.fromEntries(each((n, line1, line2) => [n, { line1, line2 }]))),
  "JSON keyed by number": pretty(Object.fromEntries(each((name, a, b, id) => [id, { name, lines: [a, b] }]))),
  "JSON by columns": pretty({ name: { ...column(0) }, line1: { ...column(1) }, line2: { ...column(2) } }),
  "JSON with headings apart": pretty({
    columns: ["by", "name", "a", "b"],
    data: each((n, a, b, id) => [`J${id}`, n, a, b]),
  }),
  "JSON with a few elements": json((name, line1, line2) => ({ name, line1, line2, extra: { mean_motion: 15 } })),
  "JSON in a code fence": `// Ours\n\`\`\`json\n${json((name, a, b) => ({ name, a, b }))}\n\`\`\`\n`,
  "JSON records one after another": rows("", (name, a, b) => pretty({ name, tle: ["Us", a, b] })),
  NDJSON: rows("", (name, line1, line2) => JSON.stringify({ name, line1, line2 })),
  "a list from a program": `[\n${rows("", (n, a, b) => `"${n}",\n"${a}",\n"${b}",`)}]`,
  CSV: rows("name,epoch,line1,line2", (n, a, b) => `${n},${DATE},${a},${b}`),
  "CSV in quotes, backwards": rows('"Line 2","Line 1","Owner","Satellite"', (n, a, b) => `"${b}","${a}","Us","${n}"`),
  "CSV with a title and a footnote": `"Our" sets\n\n${rows(";Name;TLE1;TLE2", (n, a, b) => `0;${n};${a};${b}`)}From us\n`,
  "CSV with its headings in a comment": rows("# owner,name,tle1,tle2", (n, a, b, id) => `J${id},${n},${a},${b}`),
  "CSV with both lines in a cell": rows("tle,name", (n, a, b) => `"${a}\n${b}",${n}`),
  "CSV with three lines in a cell": rows("id,tle", (n, a, b, id) => `${id},"${n}\n${a}\n${b}"`),
  "CSV of one column": rows("tle", (n, a, b) => `"${n}\n${a}\n${b}"`),
  "CSV with escaped breaks": rows("name,tle", (n, a, b) => `${n},${a}\\n${b}`),
  "CSV with a space between the lines": rows("name,tle", (n, a, b) => `${n},${a} ${b}`),
  "CSV with a row for each line": rows("name,line", (n, a, b) => `${n},${a}\n${n},${b}`),
  "CSV with a few elements": rows("OBJECT_NAME,NORAD_CAT_ID,EPOCH,MEAN_MOTION,INCLINATION,A,B", (n, a, b, id) =>
    [n, id, DATE, 15, 50, a, b].join(),
  ),
  "TSV with no headings": rows("", (n, a, b, id) => [id, "1 Mar 2026", "active", n, "2026-999A", a, b].join("\t")),
  "a Markdown table": rows("| Name | Line 1 | Line 2 |\n|---|---|---|", (n, a, b) => `| ${n} | ${a} | ${b} |`),
  "a web table": page("<tr><th>Name<th>Owner<th>Line 1<th>Line 2", (n, a, b) => tr(n, "Us", a, b)),
  "a web table with the name last": page(tr("TLE", "Object name"), (n, a, b) =>
    tr(`${a}<br>${b}`, `<a href="x">${n}</a>`),
  ),
  "a web table with no headings": page("", (n, a, b, id) => tr(n, id, "Sun, 01 Mar 2026 12:00:00 GMT", a, b)),
  "a web table with entities": page("", (n, a, b) =>
    tr(
      n.replace("(", "&#40;"),
      DATE,
      a.replaceAll(" ", "&nbsp;").replaceAll("-", "&minus;"),
      b.replaceAll(" ", "&#x20;"),
    ),
  ),
  "a web table on many lines": page("", (n, a, b) => tr(`\n  <b>${n}</b>\n`, DATE, `\n<pre>\n${a}\n${b}\n</pre>\n`)),
  "a web table with tall cells": page(
    tr("Name", "Owner", "TLE"),
    (n, a, b) => `<tr><td rowspan="2">${n}<td>Us<td>${a}<tr><td>Them<td>${b}`,
  ),
  "a web table with the name above": page("", (n, a, b) => `<tr><th colspan=2>${n}</th></tr>${tr(a, b)}`),
  "a web table with a row for each line": page("", (n, a, b) => tr(n) + tr(DATE) + tr(a) + tr(b)),
  "a web table of labels": page(
    "",
    (n, a, b) => tr("Name:", n) + tr("Owner:", "Us") + tr("Line 1:", a) + tr("Line 2:", b),
  ),
  "a web table of other labels": page("", (n, a, b) => tr("Name", n) + tr("First line", a) + tr("Second line", b)),
  "a web table with the lines below the facts": page("", (n, a, b) => tr(n, "active") + tr(`${a}<br>${b}`)),
  "such a table with headings": page(tr("Status", "Name"), (n, a, b) => tr("active", n) + tr(a) + tr(b)),
  "a web table with a label for the name alone": page("", (n, a, b) => tr("Name", n) + tr(a) + tr(b)),
  "a web page laid out by a table": `<table>${tr("Home", `<pre>${rows("", (n, a, b) => `${n}\n${a}\n${b}`)}</pre>`)}</table>`,
  "a web page with headlines": rows(
    "<script>a<b</script>",
    (n, a, b) => `<h2>${n}</h2><p>Epoch: ${DATE}<pre>${a}\n${b}</pre>`,
  ),
  "labels below a name": page(
    "",
    (n, a, b) => `<tr><th colspan=2>${n}${tr("Epoch", DATE)}${tr("Line 1", a)}${tr("Line 2", b)}`,
  ),
  "a table of labels below each headline": rows(
    "",
    (n, a, b, id) => `<h2>${n}</h2><table>${tr("NORAD", id)}${tr("Line 1", a)}${tr("Line 2", b)}</table>`,
  ),
  "cards with a number": rows("", (n, a, b, id) => [n, id, a, b].map((text) => `<div>${text}</div>`).join("")),
  "rows with an epoch in days": page("", (n, a, b) => tr(n) + tr("26060.50000000") + tr(a) + tr(b)),
  "headlines with an age": rows("", (n, a, b, id) => `<h3>${n}</h3><p>Updated ${id} hours ago<pre>${a}\n${b}</pre>`),
  "headlines with one remark": rows("", (n, a, b) => `<h3>${n}</h3><p>In service<pre>${a}\n${b}</pre>`),
  "JSON with metadata": json((name, a, b) => ({ metadata: { name }, spec: { tle: { a, b } } })),
  "JSON whose name is not the satellite's": json((satellite, a, b) => ({ satellite, name: "nightly fit", a, b })),
  "CSV whose name is not the satellite's": rows("name,satellite,a,b", (n, a, b) => `nightly fit,${n},${a},${b}`),
  "a database's printout": rows(" name | line1 | line2\n------+-----+-----", (n, a, b) => ` ${n} | ${a} | ${b}`),
  YAML: rows("", (n, a, b, id) => `- name: "${n}"\n  bus: B${id}\n  tle: |\n    ${a}\n    ${b}`),
  "YAML keyed by name": rows("", (n, a, b) => `${n}:\n  tle: |\n    ${a}\n    ${b}`),
  "JSON with a source's name beside the lines": json((name, a, b) => ({ name, tle: { name: "Us", a, b } })),
  "text with a date below each name": rows("", (n, a, b) => `${n}\n1 March 2026, 12:00 UTC\n${a}\n${b}`),
};

test.each(Object.entries(FILES))("%s gives the sets and their names", async (_, text) => {
  expect(await foundIn(text)).toEqual({ sets: BOTH, damaged: [], doubts: new Map(), emptyLines: [] });
});

test.each(SAVINGS)("records saved with %s give the same sets", async (_, save) => {
  for (const kind of ["JSON with its keys in any order", "NDJSON", "CSV with both lines in a cell", "a web table"]) {
    expect((await foundIn(save(FILES[kind]))).sets, kind).toEqual(BOTH);
  }
});

test.each([
  ["JSON", json((_, line1, line2) => ({ date: DATE, source: "Us", line1, line2 }))],
  ["JSON in a named collection", pretty({ name: "Fleet", data: each((_, a, b) => [a, b]) })],
  ["JSON with a source's name", json((_, a, b) => ({ source: { name: "Us" }, latest: [a, b] }))],
  ["CSV", rows("owner,epoch,line1,line2", (_, a, b, id) => `J${id},${DATE},${a},${b}`)],
  ["CSV with unheard-of headings", rows("source,a,b", (_, a, b, id) => `J${id},${a},${b}`)],
  ["CSV with no headings", rows("", (_, a, b) => `${DATE},active,${a},${b}`)],
  ["a web table", page("", (_, a, b) => tr("03/01/2026", a, b))],
])("%s with no names goes by the numbers", async (_, text) => {
  expect((await foundIn(text)).sets.map((set) => set.OBJECT_NAME)).toEqual(["901", "90002"]);
});

test.each([
  [json((bird, line1, line2) => ({ bird, line1, line2 })), LOW.OBJECT_NAME, /"bird" is taken for it/],
  [json((bird, a, b) => ({ maker: "Us", bird, a, b })), "901", /the number stands for it/],
  [rows("Owner,Bird,A,B", (n, a, b, id) => `J${id},${n},${a},${b}`), LOW.OBJECT_NAME, /"Bird" is taken for it/],
  [rows("", (n, a, b, id) => `${n},J${id},${a},${b}`), LOW.OBJECT_NAME, /the first of several columns/],
  [json((_, a, b) => ({ name: "Ours", a, b })), "Ours", /every satellite is named "Ours"/],
  [rows("", (_, a, b) => `<p>Orbit<p>Current<pre>${a}\n${b}</pre>`), "Current", /every satellite is named/],
])("a name that is in doubt is said to be: %#", async (text, name, doubt) => {
  const { sets, doubts } = await foundIn(text);
  expect(sets[0].OBJECT_NAME).toBe(name);
  expect([...doubts.keys()]).toEqual([expect.stringMatching(doubt)]);
});

test("a plain list may share a name, or have numbers for names", async () => {
  for (const names of [
    ["SAT DEB", "SAT DEB"],
    ["1003", "1004"],
  ]) {
    const { sets, doubts } = await foundIn(
      `Our list\n${BOTH.flatMap((set, i) => [names[i], ...tleLines(set)]).join("\n")}`,
    );
    expect([sets.map((set) => set.OBJECT_NAME), doubts.size]).toEqual([names, 0]);
  }
});

test("a name keeps its marks", async () => {
  const name = async (text) => (await foundIn(text)).sets[0].OBJECT_NAME;
  expect(await name(`name,a,b\n"R&D, ""B""",${LINE_1},${LINE_2}`)).toBe('R&D, "B"');
  expect(await name(`<pre>R&amp;D &lt;1&gt; &eacute;\n${LINE_1}\n${LINE_2}</pre>`)).toBe("R&D <1> é");
  expect(await name(`A, B\n${LINE_1}\n${LINE_2}\t0.0\t1440.0`)).toBe("A, B");
});

test("an OMM that also has TLE lines is read as an OMM, in NDJSON too", async () => {
  const record = { ...POLAR, TLE_LINE1: LINE_1, TLE_LINE2: LINE_2 };
  const csv = `${Object.keys(record)}\n${Object.values(record)}\n`;
  expect((await foundIn(csv)).sets).toEqual([POLAR]);
  expect((await foundIn(`${JSON.stringify(record)}\n${JSON.stringify(LOW)}\n`)).sets).toEqual([POLAR, LOW]);
});

test.each([
  [pretty([{ name: "GONE", tle: null }, ...JSON.parse(FILES["JSON on one line"])]), 3],
  [FILES.CSV.replace("\n", `\nGONE,${DATE},,\n`), 2],
  [pretty({ GONE: { line1: "", line2: "" }, ...JSON.parse(FILES["JSON keyed by name"]) }), 2],
])("a record with no TLE is noted: %#", async (text, line) => {
  expect(await foundIn(text)).toMatchObject({ sets: BOTH, emptyLines: [line] });
});

test.each([
  ["JSON cut short", FILES["JSON with its keys in any order"].slice(0, -30), /not valid JSON, or is cut short/],
  ["NDJSON cut short", FILES.NDJSON.slice(0, -30), /line 2.* not valid JSON, or is cut short/],
  ["CSV cut short", FILES.CSV.slice(0, -30), /line 3 \("TEST-B"\): .* is not a whole line 2/],
  ["CSV cut within quotes", FILES["CSV with both lines in a cell"].slice(0, -30), /line 4: a quotation mark/],
  [
    "a slip in JSON",
    FILES["JSON with its keys in any order"].replace("98.6", "98.7"),
    /line 8 \("TEST-B"\): the checksum/,
  ],
  ["a slip in a web table", FILES["a web table on many lines"].replace("98.6", "98.7"), /line 15 .*: the checksum/],
  ["a record with one line", JSON.stringify({ name: "A", line1: LINE_1, line2: "" }), /has no line 2 after it/],
  ["lines without their numbers", FILES.CSV.replace(/,[12] 90002/g, ",90002"), /line 3 .* is not a whole line 1/],
  ["a comma in a name", `line1,line2,name\n${LINE_1},${LINE_2},A, B\n`, /line 2 .*: has 4 values under 3 headings/],
])("%s gets a message", async (_, text, message) => {
  await expect(foundIn(text)).rejects.toThrow(message);
});

test("whatever their bytes, records give sets or an InputError", SLOW, async () => {
  const check = async (bytes) => {
    const found = await foundIn(bytes, { keepDamaged: true }).catch((error) => {
      if (!(error instanceof InputError)) throw error;
    });
    for (const set of found?.sets ?? []) expect(set.OBJECT_NAME).toMatch(/^\P{Cc}{1,100}$/u);
  };
  const files = fc.oneof(...Object.values(FILES).map(damagedBytes));
  await fc.assert(fc.asyncProperty(files, check), { seed: 5, numRuns: 2000 });
});

test.each([
  "<td>",
  "<tr><td rowspan=99 colspan=99>",
  "<!--",
  "<script>",
  "<br>",
  '["',
  "[[",
  `,${LINE_1}`,
  `${LINE_1},a\n`,
])("a megabyte of %j is refused", SLOW, async (piece) => {
  await expect(foundIn(`${piece.repeat(2 ** 20 / piece.length)}<td>`)).rejects.toThrow(InputError);
});
