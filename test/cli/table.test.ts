import { expect, test } from "vitest";
import { formatTable } from "../../src/cli/table.js";

test("columns line up under names with wide letters and combining accents", () => {
  const rows = [
    ["東京", "1"],
    ["Malargu\u0308e", "22"],
    ["Tromsø", "333"],
  ];
  expect(formatTable(rows).split("\n")).toEqual(["東京        1", "Malargu\u0308e   22", "Tromsø    333"]);
});

test("columns line up under control characters, which are shown as escapes", () => {
  const rows = [
    ["\x1b[1m", "1"],
    ["a\tb\nc", "2"],
    ["\x9b", "3"],
  ];
  expect(formatTable(rows).split("\n")).toEqual(["\\u001b[1m  1", "a\\tb\\nc    2", "\\u009b     3"]);
});
