import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { asPathError, InputError } from "../errors.js";

/** What the decoder leaves in place of bytes that are not text in the file's encoding. */
export const UNDECODED = "\uFFFD";

/** Without a byte-order mark, UTF-16 shows in the zero half of a first character that is ASCII. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return "utf-8";
}

/** Reads a file as editors save it and as people paste into it. Lines end in \n, and all spaces are plain. */
export async function readTextFile(file: string, maxMegabytes: number): Promise<string> {
  const maxBytes = maxMegabytes * 2 ** 20;
  const bytes = await buffer(createReadStream(file, { end: maxBytes })).catch((error: unknown) => {
    throw asPathError(error, `Cannot read ${file}`);
  });
  if (bytes.length > maxBytes) throw new InputError(`${file} is larger than the limit of ${maxMegabytes} MB.`);

  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  if (text.includes("\0")) throw new InputError(`${file} is not plain text. Save it as text, in UTF-8.`);
  return text.replace(/\r+\n|\r/g, "\n").replace(/[\u00a0\u202f]/g, " ");
}
