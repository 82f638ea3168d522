// Writes and recognises report.html. A report is written after the manifest, and may be written again alone, so it
// carries its own checksum.

import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { checksumText } from "./checksums.js";
import { REPORT_FILE, REPORT_MARK } from "./layout.js";
import { writeTextFile } from "./whole-file.js";

const CHECKSUM_TAG = /<meta name="leofade-checksum" content="([^"]*)">/;

/** `unchecked` is a whole report with no checksum, as versions up to 1.0 wrote. `foreign` is a page of the user's own. */
export type ReportState = "missing" | "foreign" | "intact" | "unchecked" | "damaged";

export function writeReportFile(folder: string, page: string): void {
  const tag = `<meta name="leofade-checksum" content="${checksumText(crc32(page))}">`;
  writeTextFile(join(folder, REPORT_FILE), page.replace(REPORT_MARK, REPORT_MARK + tag));
}

export async function reportState(folder: string): Promise<ReportState> {
  const text = await readFile(join(folder, REPORT_FILE), "utf8").catch(() => undefined);
  if (text === undefined) return "missing";
  const checksum = CHECKSUM_TAG.exec(text)?.[1];
  if (checksum !== undefined) {
    return checksum === checksumText(crc32(text.replace(CHECKSUM_TAG, ""))) ? "intact" : "damaged";
  }
  if (text !== "" && !text.includes(REPORT_MARK)) return "foreign";
  return text.includes("</html>") ? "unchecked" : "damaged";
}

/** Whether report.html may be overwritten: true unless it is a page of the user's own. */
export async function isOurReport(folder: string): Promise<boolean> {
  return (await reportState(folder)) !== "foreign";
}
