// Writes and recognises report.html. A report is written after the manifest, and may be written again alone, so it
// carries its own checksum and length.

import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { checksumText } from "./checksums.js";
import { REPORT_FILE, REPORT_MARK } from "./layout.js";
import { writeTextFile } from "./whole-file.js";

const CHECKSUM_TAG = /<meta name="leofade-checksum" content="(\w+) (\d+)">/;

/** What a crash may leave in place of a block of the file. */
const ZEROS = "\0".repeat(8);

/**
 * `foreign` is a page of the user's own. `unchecked` is a whole report with no checksum, as versions up to 1.0 wrote.
 * `edited` is a whole report of another length than was written, which a person has probably changed on purpose.
 */
export type ReportState = "missing" | "foreign" | "intact" | "unchecked" | "edited" | "damaged";

export function writeReportFile(folder: string, page: string): void {
  const tag = `<meta name="leofade-checksum" content="${checksumText(crc32(page))} ${Buffer.byteLength(page)}">`;
  writeTextFile(join(folder, REPORT_FILE), page.replace(REPORT_MARK, REPORT_MARK + tag));
}

export async function reportState(folder: string): Promise<ReportState> {
  // Latin-1 gives one character for each byte, whatever the bytes are.
  const text = await readFile(join(folder, REPORT_FILE), "latin1").catch(() => undefined);
  if (text === undefined) return "missing";
  if (text === "" || text.includes(ZEROS)) return "damaged";
  const [tag, checksum, bytes] = CHECKSUM_TAG.exec(text) ?? [];
  if (!tag && !text.includes(REPORT_MARK)) return "foreign";
  if (!text.includes("</html>")) return "damaged";
  if (!tag) return "unchecked";
  const page = Buffer.from(text.replace(tag, ""), "latin1");
  if (checksum === checksumText(crc32(page)) && page.length === Number(bytes)) return "intact";
  return page.length === Number(bytes) ? "damaged" : "edited";
}

/** Whether report.html may be overwritten: true unless it is a page of the user's own. */
export async function isOurReport(folder: string): Promise<boolean> {
  return (await reportState(folder)) !== "foreign";
}

/** Whether a resume of a finished run should write its report again. One that was edited may hold someone's notes. */
export async function needsReport(folder: string): Promise<boolean> {
  return !["intact", "edited"].includes(await reportState(folder));
}
