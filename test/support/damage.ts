import fc from "fast-check";

const MARKS = [
  ..."{}[]<>:;,=.-+#&\"'%\n\r\t /\\",
  "",
  "e9",
  "1e999",
  "NaN",
  "Infinity",
  "null",
  "0",
  "99999999999",
  "\uFEFF",
];

/** Any bytes at all, or a good file with some of it cut, changed or repeated, in any of the encodings. */
export function damagedBytes(good) {
  const sound = Buffer.from(good);
  const piece = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.constantFrom(...MARKS).map((mark) => Buffer.from(mark)),
    fc.tuple(fc.nat(sound.length), fc.nat(80)).map(([at, length]) => sound.subarray(at, at + length)),
  );
  // Positions are spread evenly: fast-check's own choice favours the two ends.
  const position = fc.noBias(fc.nat(sound.length));
  const edits = fc.array(fc.tuple(position, fc.oneof(fc.nat(3), fc.nat(sound.length)), piece), {
    minLength: 1,
    maxLength: 3,
  });
  const edited = edits.map((changes) =>
    changes.reduce(
      (bytes, [at, cut, added]) => Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + cut)]),
      sound,
    ),
  );
  return fc.oneof(
    { weight: 8, arbitrary: edited },
    { weight: 1, arbitrary: edited.map((bytes) => Buffer.from(`\uFEFF${bytes}`, "utf16le")) },
    { weight: 1, arbitrary: fc.uint8Array({ maxLength: 200 }).map((bytes) => Buffer.from(bytes)) },
  );
}

/** A text as editors, shells and web pages hand it on. Each should read as the text itself. */
export const SAVINGS = [
  ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["CR", (text) => text.replaceAll("\n", "\r")],
  ["no last newline", (text) => text.trimEnd()],
  ["blank lines", (text) => `\n\n${text.replaceAll("\n", "\n\n")}`],
  ["trailing spaces", (text) => text.replaceAll("\n", "  \t\n")],
  ["a byte-order mark", (text) => `\uFEFF${text}`],
  ["UTF-16", (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le")],
  ["big-endian UTF-16 with no mark", (text) => Buffer.from(text, "utf16le").swap16()],
  ["non-breaking spaces", (text) => text.replaceAll(" ", "\u00a0")],
  ["non-breaking spaces in Windows-1252", (text) => Buffer.from(text.replaceAll(" ", "\u00a0"), "latin1")],
];
