// Decodes text as editors and spreadsheets save it, and as people paste it. Every reader of a user's file starts here.

import { isUtf8 } from "node:buffer";
import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { InputError } from "../../base/errors.js";
import { describe } from "../../base/suggest.js";
import { asPathError } from "../files/file-errors.js";

export interface Text {
  /** The text, with \n for every line ending and a plain space for non-breaking and typographic ones. */
  readonly text: string;
  /** The characters decoded from bytes that were not valid UTF-8, on the guess that they are Windows-1252. */
  readonly guessed: ReadonlySet<string>;
}

/** The magic bytes, in hexadecimal, of formats that are not plain text, each with advice for the user. */
const NOT_TEXT: readonly (readonly [string, string])[] = [
  ["504b0304", "a zip archive or a workbook. Unpack it, or save the sheet as CSV"],
  ["d0cf11e0", "an Excel or Word file. Save it as CSV or as plain text"],
  ["1f8b", "compressed by gzip. Unpack it first"],
  ["25504446", "a PDF. Copy its text into a plain file"],
  ["7b5c727466", "rich text. Save it as plain text"],
];

/** Detects UTF-16 or UTF-32 from the byte-order mark, or else from the zero bytes of an ASCII first character. */
function wideEncoding(head: string): string | undefined {
  if (/^(fffe0000|(?!00)..000000)/.test(head)) return "utf-32le";
  if (/^(0000feff|000000(?!00))/.test(head)) return "utf-32be";
  if (/^(fffe|(?!00)..00)/.test(head)) return "utf-16le";
  return /^(feff|00(?!00))/.test(head) ? "utf-16be" : undefined;
}

async function decode(bytes: Buffer, head: string): Promise<Text> {
  const guessed = new Set<string>();
  const wide = wideEncoding(head);
  if (!wide && isUtf8(bytes)) return { text: bytes.toString(), guessed };

  // Node 20's own decoder reads Windows-1252 as Latin-1.
  const { default: iconv } = await import("iconv-lite");
  if (wide) return { text: iconv.decode(bytes, wide), guessed };
  // A file saved by two editors may mix UTF-8 with Windows-1252, so decode each run of high bytes separately.
  const text = bytes.toString("latin1").replace(/[\x80-\xff]+/g, (run) => {
    const runBytes = Buffer.from(run, "latin1");
    if (isUtf8(runBytes)) return runBytes.toString();
    const characters = iconv.decode(runBytes, "windows-1252");
    for (const character of characters) guessed.add(character);
    return characters;
  });
  return { text, guessed };
}

/** Decodes a file's bytes and normalises the text, or refuses a binary file. `file` is the name to show in messages. */
export async function decodeText(bytes: Buffer, file: string): Promise<Text> {
  const head = bytes.toString("hex", 0, 8);
  const kind = NOT_TEXT.find(([start]) => head.startsWith(start))?.[1];
  const notText = (advice: string): InputError => new InputError(`${file} is not plain text${advice}.`);
  if (kind) throw notText(`: it is ${kind}`);
  // Refuse binary files before the slow work of decoding.
  const decoded = wideEncoding(head) || !bytes.includes(0) ? await decode(bytes, head) : undefined;
  if (!decoded || decoded.text.includes("\0")) throw notText(". Save it as text, in UTF-8");

  const text = decoded.text
    // Concatenated files may have a byte-order mark in the middle.
    .replace(/[\ufeff\u200b]/g, "")
    .replace(/\r{1,2}\n|\r/g, "\n")
    .replace(/[\u00a0\u2000-\u200a\u202f]/g, " ");
  // DOS ended a file with Ctrl-Z.
  return { ...decoded, text: text.endsWith("\x1a") ? text.slice(0, -1) : text };
}

export async function readTextFile(file: string, maxMegabytes: number): Promise<Text> {
  const maxBytes = maxMegabytes * 2 ** 20;
  const stream = createReadStream(file, { end: maxBytes, highWaterMark: 2 ** 20 });
  const bytes = await buffer(stream).catch((error: unknown) => {
    throw asPathError(error, `Cannot read ${file}`);
  });
  if (bytes.length > maxBytes) throw new InputError(`${file} is larger than the limit of ${maxMegabytes} MB.`);
  return decodeText(bytes, file);
}

/**
 * Warns if one of `values` has a character decoded by guessing Windows-1252. Guesses elsewhere in the file do no harm.
 */
export function codePageWarnings(file: string, { guessed }: Text, values: readonly string[]): string[] {
  const doubtful = guessed.size > 0 && values.find((value) => [...value].some((character) => guessed.has(character)));
  if (!doubtful) return [];
  return [
    `${file} is not in UTF-8, and was read as Windows-1252. If ${describe(doubtful)} is wrong, save it as UTF-8.`,
  ];
}

/** Yields each non-empty line with its number, from 1, without splitting a large file all at once. */
export function* numberedLines(text: string): Generator<[line: number, content: string]> {
  for (let [start, line] = [0, 1]; start < text.length; line++) {
    const end = (text.indexOf("\n", start) + 1 || text.length + 1) - 1;
    if (end > start) yield [line, text.slice(start, end)];
    start = end + 1;
  }
}

export const breaksIn = (text: string): number => text.length - text.replaceAll("\n", "").length;
