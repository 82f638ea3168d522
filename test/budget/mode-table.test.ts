import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { parseModeTable } from "../../src/input/tables/mode-table.js";
import { decodeText } from "../../src/input/text/text-file.js";
import { damagedBytes, SAVINGS } from "../support/damage.js";
import { referenceText } from "../support/reference-data.js";
import { referenceTest, SLOW } from "../support/shared.js";

const MODES = [
  { name: "QPSK 1/3", bitsPerSymbol: 0.65, esn0Db: -1.5 },
  { name: "8PSK 2/3", bitsPerSymbol: 1.95, esn0Db: 6.75 },
  { name: "16APSK 3/4", bitsPerSymbol: 2.9, esn0Db: 10.5 },
];
const lines = (format) => `${MODES.map((m, i) => format(m.name, m.bitsPerSymbol, m.esn0Db, i)).join("\n")}\n`;
const BODY = lines((n, b, e) => `${n},${b},${e}`);
const CLEAN = `name,efficiency,Es/N0\n${BODY}`;
const extra = (heading, cell) => `name,efficiency,Es/N0,${heading}\n${lines((n, b, e) => `${n},${b},${e},${cell}`)}`;
const before = (heading, cell, table = CLEAN) =>
  table.replace(/^(?=.)/gm, (_, offset) => `${offset === 0 ? heading : cell},`);
const numbered = (heading, first) => `${heading},name,eta,SNR\n${lines((n, b, e, i) => `${first + i},${n},${b},${e}`)}`;

const parse = (text) => parseModeTable(text, "modes.csv");
const modesIn = (text) => parse(text).entries.map(({ line, ...mode }) => mode);

referenceTest("the DVB-S2 table has 28 numbered and named modes", () => {
  const { entries, warnings } = parse(referenceText("reference/dvb-s2.csv"));
  expect(entries.map(({ modcod }) => modcod)).toEqual(Array.from({ length: 28 }, (_, i) => i + 1));
  expect(entries[0]).toEqual({ line: 2, modcod: 1, name: "QPSK 1/4", bitsPerSymbol: 0.490243, esn0Db: -2.35 });
  expect(entries[27]).toMatchObject({ name: "32APSK 9/10", esn0Db: 16.05 });
  expect(warnings).toEqual([]);
});

test.each(SAVINGS)("a mode table with %s is the same table", async (_, save) => {
  expect(modesIn((await decodeText(Buffer.from(save(CLEAN)), "modes.csv")).text)).toEqual(MODES);
});

test("the two columns may be headed in many ways", () => {
  const efficiencies =
    "Spectral Efficiency|bits/symbol|bitsPerSymbol|bit/s/Hz|bps/Hz|eta|η|SPECTRAL_EFFICIENCY|Eff.|Short frame efficiency|bit/s/Hz without roll-off";
  const thresholds =
    "EsNo|Es/No (dB)|esn0Db|EsN0dB|EsNodB|SINRdB|Rx threshold|requiredEsN0|ideal_esn0_db|Eₛ/N₀|$E_s/N_0$|Threshold|SNR|snrDb|C/N [dB]|Es/N0 incl. margin";
  for (const efficiency of efficiencies.split("|"))
    for (const threshold of thresholds.split("|"))
      expect(modesIn(`name,${efficiency},${threshold}\n${BODY}`)).toEqual(MODES);
});

test.each([
  ["names under modcod", `MODCOD,eta,SNR\n${BODY}`],
  ["modulation and code rate", `Modulation,FEC,eta,SNR\n${BODY.replaceAll(" ", ",")}`],
  ["pandas' index", numbered("", 0)],
  ["pandas' index, read and saved again", numbered("Unnamed: 0", 0)],
  ["names as pandas' index", `,eta,SNR\n${BODY}`],
  ["Eb/N0", extra("Eb/N0 (dB)", 3)],
  ["a linear column", extra("Es/N0 (linear)", 3)],
  ["a received level", before("Received Es/N0 (dB)", 12, CLEAN.replace("Es/N0", "Threshold (dB)"))],
  ["a frame's efficiency", before("Frame efficiency", 0.97)],
  ["the framing's efficiency", before("Framing efficiency", 0.97, CLEAN.replace("efficiency", "Bits/symbol"))],
  ["an efficiency with roll-off", before("Spectral efficiency (roll-off 0.2)", 0.8)],
  ["a note on Eb/N0 below Es/N0", `${CLEAN}Note: Eb/N0 is lower\n`],
  ["a margin", extra("Es/N0 margin", 3)],
  ["a throughput and notes", extra("Throughput (Mbit/s),Notes", '30,"a, b\nc"')],
  ["a title that names both columns", `Es/N0, efficiency and names\nVersion,2\n${CLEAN}`],
  ["a title with quotation marks", `"Old" modem, 19" rack\n${CLEAN}`],
  ["a units row", `name,efficiency,threshold\n-,[bit/symbol],(dB)\n${BODY}`],
  ["headings in two rows", `name,Spectral,Required\n,efficiency,Es/N0\n${BODY}`],
  ["a heading on two lines", `name,efficiency,"Es/N0\n(dB)"\n${BODY}`],
  ["headings in a comment", `# name,efficiency,Es/N0\n${BODY}`],
  ["comments", `# Es/N0, efficiency\n${CLEAN.replace("6.75\n", "6.75 # measured, 2\n# checked\n")}`],
  ["footnotes", `${CLEAN}\n* without pilots\nNote: efficiency is net, Es/N0 is ideal\n`],
  ["units in the cells", `name,eta,SNR\n${lines((n, b, e) => `${n},${b} bit/s/Hz,${e}dB`)}`],
  ["a Markdown table", `| **Name** | eta | SNR |\n|:--|--:|---|\n${lines((n, b, e) => `| ${n} | ${b} | ${e} |`)}`],
  [
    "aligned spaces",
    `  Mode   Spectral efficiency  Es/N0\n  (bit/symbol)  (dB)\n${lines((n, b, e) => `  ${n}   ${b}    ${e}`)}`,
  ],
  ["a code fence", `\`\`\`csv\n${CLEAN}\`\`\`\n`],
  ["single spaces", `# modulation rate eta Es/N0 (dB)\n${BODY.replaceAll(",", " ")}`],
  ["quotes and single spaces", `"name" "eta" "snr"\n${lines((n, b, e) => `"${n}" ${b} ${e}`)}`],
])("a mode table with %s is the same table, with no warning", (_, text) => {
  expect(modesIn(text)).toEqual(MODES);
  expect(parse(text).warnings).toEqual([]);
});

const SPACED = lines((n, b, e) => `${n} ${b} ${e}`);
const COMMAS = "modulation, coding_rate, spectral_efficiency, required Es/N0 (dB)";

test.each([
  ["C comments", `/* Our modem */\n${CLEAN.replace("6.75", "6.75 /* 2 */").replace("10.5", "10.5 // new, 3")}`],
  ["a C comment of several lines", `/**\n * Our modem, 2031\n * ${COMMAS}\n */\n${SPACED}/* Checked\n   twice */\n`],
  ["C comments that only the last line closes", `/* Our modem\n/* PER = 1e-5\n/* ${COMMAS} */\n${SPACED}`],
  ["a C comment that is never closed", `/* Our modem\n${CLEAN}/* End */\n`],
  ["a C comment before each row", `name,eta,snr\n${lines((n, b, e, i) => `/* ${i} */ ${n},${b},${e}`)}`],
  ["two C comments that are never closed", `/* Our modem\n/* PER = 1e-5\n${CLEAN}/* End */\n`],
  ["a semicolon after each row", `/* ${COMMAS} */\n${SPACED.replaceAll("\n", ";\n")}`],
  ["a comma after each row", `/* ${COMMAS} */\n${SPACED.replaceAll("\n", ",\n")}`],
  ["a comment that begins like #if", `# if 0 dB is too little, add a margin\n${CLEAN}`],
  ["wrapped headings", `/* ${COMMAS.replace("rate, ", "rate,\n * ")} */\n${SPACED}`],
  ["names of two words among spaces", `// name eta snr\n${SPACED}`],
  ["an address", extra("source", "https://example.org/a")],
  ["commas above spaces", `${COMMAS}\n${SPACED}`],
  ["spaces above commas", `# name eta Es/N0\n${BODY}`],
  ["a sentence below headings in a comment", `# name,eta,snr\n# Here, Es/N0 and, efficiency are measured\n${BODY}`],
  ...["nb_fmt = 3", "nb_modcod=3", "3", "Number of modes: 3", "3 modes", "count = 3;"].flatMap((count) => [
    [`${count} above spaces`, `/* ${COMMAS} */\n\n${count}\n\n${SPACED}`],
    [`${count} above commas`, CLEAN.replace("\n", `\n${count}\n`)],
  ]),
  ...["Coding rate (LDPC)", "FEC [inner]", "Turbo code rate", "LDPC code", "Code rate r", "Rc", "Taux"].map((rate) => [
    `the heading ${rate}`,
    `Modulation (M-ary),${rate},eta,SNR\n${BODY.replaceAll(" ", ",")}`,
  ]),
  ["foreign labels", `Konstellation,Coderate (innen),eta,SNR\n${BODY.replaceAll(" ", ",")}`],
  ["a rate in Mbit/s", before("Rate (Mbit/s)", 30, `Modulation,R,eta,SNR\n${BODY.replaceAll(" ", ",")}`)],
  ["a remark on the name", CLEAN.replace("name", "Name (ours)")],
])("a simulator's table with %s is the same table, with no warning", (_, text) => {
  expect(modesIn(text)).toEqual(MODES);
  expect(parse(text).warnings).toEqual([]);
});

test("a name keeps a decimal code rate, and any spelling of its modulation", () => {
  const modes = modesIn("MODCOD,Code rate (LDPC),eta,snr\nπ/2 BPSK,0.5,0.49,-2\n16-APSK,0.75,2.9,10");
  expect(modes.map(({ name }) => name)).toEqual(["π/2 BPSK 0.5", "16-APSK 0.75"]);
});

test.each(["# $&", "#$&", "## $&", "% $&", "%$&", "// $&", "/* $& */"])("headings in %j read as plain ones", (mark) => {
  const outcome = (text) => {
    try {
      return parse(text);
    } catch (error) {
      return error.message;
    }
  };
  for (const [headings, body] of [
    ["name,eta,snr", BODY],
    ["modcod;eta;snr", "7;1;2\n"],
    ["eta,snr", "1,2\n"],
    ["modulation rate eta Es/N0", SPACED],
    ["name   spectral efficiency   Es/N0", BODY.replaceAll(",", "   ")],
    ["name\teta\tsnr", BODY.replaceAll(",", "\t")],
    [COMMAS, SPACED],
    ["name,eta,Eb/N0", BODY],
    ["modulation rate eta Eb/N0", SPACED],
    ["name,eta,snr_linear", BODY],
    ["name,efficiency (%),snr", BODY],
    ["snr,eta\nlinear,bit/s/Hz", "2,1\n"],
    ["name,eta,threshold\n-,bit/s/Hz,dB", BODY],
    ["name,eta,threshold\n-,bit/s/Hz,Eb/N0 dB", BODY],
    ["name,eta,Es/N0,\n,,Ideal,Measured", "A,1,1,2\n"],
    ["name,eta,Es/N0,Ideal Es/N0", BODY.replaceAll("\n", ",1\n")],
  ]) {
    expect(outcome(`${headings.replace(/.+/g, mark)}\n${body}`), headings).toEqual(outcome(`${headings}\n${body}`));
  }
});

const NUMBER_HEADINGS = [
  "modcod",
  "Mode",
  "index",
  "#",
  "MODCOD No.",
  "ACM",
  "scheme_number",
  "ACM format",
  "PLS code",
];
test.each(NUMBER_HEADINGS)("numbers under %s are the modes' numbers", (heading) => {
  const expected = MODES.map((mode, i) => ({ modcod: 5 + i, ...mode }));
  expect(modesIn(numbered(heading, 5))).toEqual(expected);
  expect(modesIn(numbered(heading, 5).replace(/^|,/gm, " | "))).toEqual(expected);
  expect(modesIn(numbered(heading, 5).replaceAll(",", "   "))).toEqual(expected);
});

test.each(["Modulation", "MODCOD"])("merged cells under %s are filled down", (heading) => {
  const modes = modesIn(`${heading},FEC,eta,snr\nQPSK,1/2,1,1\n,3/4,1.5,4\n8PSK,3/4,2.2,8\n,5/6,2.5,9`);
  expect(modes.map(({ name }) => name)).toEqual(["QPSK 1/2", "QPSK 3/4", "8PSK 3/4", "8PSK 5/6"]);
});

test.each([
  "name,eta,snr\n8PSK 2/3,2,7\n16APSK 3/4,3,10",
  "name,bits/symbol,snr\n8PSK 2/3,2,7\n16APSK 3/4,3,10",
  "code rate,eta,snr\n2/3,2,7\n3/4,3,10",
  "modulation,code rate,eta,snr\nQPSK,1,2,10\n8PSK,none,3,15",
  "net bits/symbol,bit/s/Hz,snr\n2,1.67,7\n3,2.5,10",
])("real efficiencies may be whole: %j", (text) => {
  expect(modesIn(text).map(({ bitsPerSymbol }) => bitsPerSymbol)).toEqual([2, 3]);
});

test.each(["Modulation efficiency (bits/symbol)", "bit/s/Hz", "Spectral efficiency"])(
  "bits before coding are refused under %s",
  (heading) => {
    for (const text of [
      `Modulation,Code rate,${heading},Es/N0\nQPSK,3/4,2,5\n,5/6,2,6\n8PSK,5/6,3,10`,
      `Name,Modulation,Code rate,${heading},Es/N0\nslow,QPSK,0.5,2,5`,
      `Code rate,${heading},Es/N0\n1/2,2,5\n3/4,2,6`,
    ])
      expect(() => parse(text)).toThrow(/line 1: .*leave out the code rate/);
  },
);

test("names stay as they are, and may be left out", () => {
  const names = ["<script>", "=1+1", "Mode # 1", "a // b", "12"];
  expect(modesIn(`name,eta,snr\n${names.map((name) => `${name},1,2\n`).join("")}`).map((m) => m.name)).toEqual(names);
  expect(modesIn("modulation,code rate,eta,snr\nQPSK,04-Jan,0.5,-2")[0].name).toBe("QPSK 04-Jan");
  expect(parse("\nsnr;eta\n\n-2;0,5").entries).toStrictEqual([{ line: 4, bitsPerSymbol: 0.5, esn0Db: -2 }]);
});

test.each([
  ["numbers from 0", numbered("mode", 0), /line 2: .*"no mode".*numbered by row/],
  ["the modulation's bits", extra("bits per symbol", 2), /"efficiency" is used, and not "bits per symbol"/],
  ["two thresholds", extra("Ideal Es/N0", 2), /"Es\/N0" is used, and not "Ideal Es\/N0"/],
  ["a required level", before("SNR", 12, CLEAN.replace("Es/N0", "Required SNR")), /"Required SNR" is used/],
  ["a range", before("Max Es/N0", 12, CLEAN.replace("Es/N0", "Min Es/N0")), /"Min Es\/N0" is used/],
  ["only a maximum", CLEAN.replace("Es/N0", "Max Es/N0"), /"Max Es\/N0" is read as the least/],
  [
    "an amplifier's two modes",
    before("Es/N0 Linear", 1, CLEAN.replace("Es/N0", "Es/N0 Non-linear")),
    /"Es\/N0 Non-linear" is used, and not "Es\/N0 Linear"/,
  ],
  [
    "bits a symbol and bit/s/Hz",
    before("Spectral efficiency (bit/s/Hz)", 0.82, CLEAN.replace("efficiency", "Bits/symbol")),
    /"Bits\/symbol" is used/,
  ],
  ["the modulation's efficiency", before("Modulation efficiency (bits/symbol)", 2), /"efficiency" is used/],
  ["a note on Eb/N0 below SNR", `name,eta,SNR\n${BODY}Note: SNR is Eb/N0\n`, /line 5: Eb\/N0 is named here/],
  [
    "sections",
    CLEAN.replace("QPSK", "DVB-S2,,\nQPSK").replace("16APSK", "DVB-S2X,,\n16APSK"),
    /lines 2, 5: taken for a note/,
  ],
  ["a section on efficiency", CLEAN.replace("8PSK", "High efficiency,,\n8PSK"), /line 3: taken for a note/],
  ["a mode in a comment", `${CLEAN}# 32APSK 3/4,3.7,13\n`, /line 5: a mode is left out/],
  ["a mode in a C comment", `${CLEAN}/*\n32APSK 3/4,3.7,13\n*/\n`, /line 6: a mode is left out/],
  ["a C comment opened twice", `${CLEAN}/* a\nA,3.7,13\n/* b\nB,3.9,14\n*/\n`, /lines 6, 8: a mode is left out/],
  ["#if 0", `${CLEAN}#if 0\n#if 1\nA,3.7,13\n#endif\nB,3.9,14\n#endif\n`, /lines 7, 9: a mode is left/],
  ["#else", `name,eta,snr\n#if 0\nA,3.7,13\n#else\n${BODY}#endif\n`, /line 3: a mode is left out/],
  ["#ifdef", `name,eta,snr\n#ifdef FAST\n${BODY}#endif\n`, /line 2: this condition is not tested/],
  [
    "a note like headings",
    `name;eta;snr\nModes, efficiency, Es/N0\n${BODY.replaceAll(",", ";")}`,
    /line 2: taken for a note/,
  ],
  ["a wrong count", `nb_fmt = 4\n${CLEAN}`, /line 1: counts 4 modes, but the table has 3/],
  ["a setting", CLEAN.replace("\n", "\nroll_off = 0.2\n"), /line 2: taken for a note/],
  ["a sentence", `${CLEAN}Taken from the data sheet\n`, /line 5: taken for a note/],
  ["a short row", extra("Eb/N0", 3).replace("6.75,3", "6.75"), /line 3: the numbers end in another column/],
])("a mode table with %s gets a warning", (_, text, warning) => {
  expect(modesIn(text)).toEqual(MODES);
  expect(parse(text).warnings).toEqual([expect.stringMatching(warning)]);
});

test("thresholds with no unit that look linear get a warning", () => {
  expect(parse("eta,SNR\n0.5,0.6\n2,4.6\n4.4,40").warnings).toEqual([expect.stringMatching(/looks linear/)]);
  expect(parse("eta,SNR\n1,1\n2,6.6\n4.4,16").warnings).toEqual([]);
});

test.each([
  ["only Eb/N0", CLEAN.replace("Es/N0", "Required Eb/No"), /line 1: "Required Eb\/No" is for a bit.*10 log10/],
  ["Eb/N0 in its title", `Eb/N0 of our modem\n${CLEAN.replace("Es/N0", "threshold")}`, /line 2: .*seems to be Eb/],
  [
    "Eb/N0 in a footnote",
    `name,eta,Threshold (dB)\n${BODY}Note: these are Eb/N0\n`,
    /seems to be Eb\/N0, which line 5/,
  ],
  ["Eb/N0 in its units", `name,eta,Threshold\n,bit/s/Hz,Eb/N0 dB\n${BODY}`, /line 2: "Eb\/N0 dB" is for a bit/],
  ["only a received level", CLEAN.replace("Es/N0", "Available Es/N0"), /no heading names the threshold/],
  ["a roll-off in per cent", CLEAN.replace("efficiency", "bit/s/Hz at 20% roll-off"), /has the roll-off in it/],
  ["a roll-off as alpha", CLEAN.replace("efficiency", "Efficiency (α = 0.2)"), /has the roll-off in it/],
  ["hertz a bit", CLEAN.replace("efficiency", "Efficiency (Hz/bps)"), /no heading names the efficiency/],
  ["only the code's efficiency", CLEAN.replace("efficiency", "FEC efficiency"), /no heading names the efficiency/],
  ["bits and the code's efficiency", "mod,bits/symbol,FEC efficiency,SNR\nQPSK,2,0.49,1", /leave out the code rate/],
  ["headings that go on below", "name,eta,Es/N0,\n,,Ideal,Measured\nA,1,1,2", /line 2: the headings take two rows/],
  ["headings that begin above", ",,Es/N0,\nname,eta,Typical,Guaranteed\nA,1,1,2", /line 2: the headings take two rows/],
  ["a number by its headings", CLEAN.replace("Es/N0", "Es/N0,,Symbol rate,500"), /line 1: "Symbol rate 500" puts a/],
  ["only a name in a middle row", CLEAN.replace("1.95,6.75", ","), /line 3: the efficiency is missing/],
  ["a linear ratio", CLEAN.replace("Es/N0", "snr_linear"), /line 1: "snr_linear" is linear/],
  ["a linear unit", `name,eta,SNR\n,,linear\n${BODY}`, /line 1: "SNR linear" is linear/],
  ["C/N0", CLEAN.replace("Es/N0", "C/N0 threshold"), /no heading names the threshold/],
  ["a level in dBm", CLEAN.replace("Es/N0", "Threshold (dBm)"), /no heading names the threshold/],
  ["per cent", CLEAN.replace("efficiency", "efficiency (%)"), /no heading names the efficiency/],
  ["only modulation and rate", "modulation,code rate\nQPSK,1/2\n", /line 1: .*the efficiency.*the threshold/],
  ["bits before coding", "mode,bits/symbol,SNR\nQPSK 1/2,2,1\n8PSK 2/3,3,7\n", /leave out the code rate/],
  ["a lone number that is no count", CLEAN.replace("\n", "\n7\n"), /line 2: the efficiency is missing/],
  ["a damaged first row", CLEAN.replace("0.65,-1.5", "n/a,n/a"), /line 2: the efficiency is "n\/a"/],
  ["a damaged middle row", CLEAN.replace("6.75", "6.7.5"), /line 3: the Es\/N0 is "6\.7\.5", which is not/],
  ["words for a mode", CLEAN.replace("8PSK 2/3,1.95,6.75", "Our best mode,x,y"), /line 3: the efficiency is "x"/],
  ["a damaged last row", CLEAN.replace(",10.5", ""), /line 4: the Es\/N0 is missing/],
  ["only a name in its last row", `${CLEAN}32APSK 3/4,,\n`, /line 5: the efficiency is missing/],
  ["another delimiter in its last row", `${CLEAN}Our best mode;3.7;13\n`, /line 5: the efficiency is missing/],
  ["a spreadsheet's error", "eta,snr\n#REF!,1\n1,2\n", /line 2: the efficiency is "#REF!"/],
  ["a damaged number", numbered("modcod", 1).replace("\n2,", "\n2x,"), /line 3: the mode's number is "2x"/],
  ["commas for both", CLEAN.replaceAll(".", ","), /line 2: .*semicolons/],
  ["a hole between spaces", "eta  snr  ebn0\n1  2  2\n   7  4\n", /line 3: .*divide them by commas/],
  ["a stray quotation mark", CLEAN.replace("8PSK", '"8PSK').replace("3/4", '3/4"'), /line 3: a quotation mark/],
  ["a total", `${CLEAN}Total,5.5,15.75\n`, /line 5: looks like a summary/],
  ["a mode above its headings", `BPSK,0.4,-3\n${CLEAN}`, /line 1: reads as a mode/],
  ["two tables", CLEAN + CLEAN, /line 5: a second table/],
  ["two unlike tables", `snr,eta\n1,1\n\n${CLEAN}`, /line 4: a second table/],
  ["a second table of Eb/N0", `${CLEAN}Modulation and coding,eta,Eb/N0\n${BODY}`, /line 5: a second table/],
  ["two tables side by side", "eta,snr,eta,snr\n1,1,2,7\n", /two columns headed "eta"/],
  ["no headings", BODY, /no table of modes with headings.*Give the headings/],
  ["only headings", "eta,snr\n", /line 1: these headings have no modes/],
  ["a web page", "<!DOCTYPE html>\n<p>Efficiency, SNR</p>", /It begins: "<!DOCTYPE html>/],
  ["nothing", "", /It is empty/],
  ["a whole log", `eta,snr\n${"1,2\n".repeat(2000)}`, /too long/],
])("a mode table with %s gets a message", (_, text, message) => {
  expect(() => parse(text)).toThrow(InputError);
  expect(() => parse(text)).toThrow(/^modes\.csv/);
  expect(() => parse(text)).toThrow(message);
});

test("however a table is saved, it gives its modes", () => {
  const mode = fc.record({
    modcod: fc.integer({ min: 1, max: 255 }),
    name: fc.constantFrom("QPSK 1/2", "slow", "=1+1", "<script>"),
    bitsPerSymbol: fc.integer({ min: 1, max: 6000 }).map((n) => n / 1000),
    esn0Db: fc.integer({ min: -1000, max: 2500 }).map((n) => n / 100),
  });
  const saving = fc.record({
    keys: fc.shuffledSubarray(["modcod", "name", "bitsPerSymbol", "esn0Db", "ebn0Db"], { minLength: 5 }),
    delimiter: fc.constantFrom(",", ", ", ";", "\t", " | ", "   "),
    point: fc.constantFrom(".", ","),
    minus: fc.constantFrom("-", "−", "–"),
    isQuoted: fc.boolean(),
    title: fc.constantFrom("", "sep=;\n", "Our modem, 2031\n\n", "# 1, 2\n"),
    end: fc.constantFrom("\n", "\n\n", "trailing"),
    foot: fc.constantFrom("", "Source: data sheet\n"),
  });
  const check = (modes, { keys, delimiter, point, minus, isQuoted, title, end, foot }) => {
    const quote = isQuoted || (point === "," && delimiter[0] === ",") ? '"' : "";
    const spell = (value) => (typeof value === "number" ? `${value}`.replace(".", point).replace("-", minus) : value);
    const row = (cells) =>
      cells.map((cell) => quote + spell(cell) + quote).join(delimiter) + (end === "trailing" ? `${delimiter}\n` : end);
    const body = modes.map((one) => row(keys.map((key) => one[key] ?? 1.5))).join("");
    expect(modesIn(title + row(keys.map((key) => key.replace("bitsPerSymbol", "eta"))) + body + foot)).toEqual(modes);
  };
  fc.assert(fc.property(fc.array(mode, { minLength: 1, maxLength: 5 }), saving, check), { seed: 1, numRuns: 400 });
});

test("whatever its bytes, a mode table gives finite numbers or an InputError", SLOW, () => {
  const check = (bytes) => {
    try {
      const sums = modesIn(bytes.toString()).map((mode) => mode.bitsPerSymbol + mode.esn0Db);
      expect(sums.length > 0 && sums.every(Number.isFinite)).toBe(true);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  };
  fc.assert(fc.property(damagedBytes(numbered("#", 1)), check), { seed: 2, numRuns: 500 });
});
