// Parses numbers and times as users' files write them, and formats them for messages.

const DECIMAL = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;

/** Parses a number with a decimal point or comma, and no thousands separators. undefined for other or empty text. */
export function readNumber(text: string): number | undefined {
  const plain = text.trim().replaceAll("−", "-");
  if (plain.length > 100 || !DECIMAL.test(plain)) return undefined;
  const value = Number(plain.replace(",", "."));
  return Number.isFinite(value) ? value : undefined;
}

/** Whether a row that begins with this text is a # comment, and not a spreadsheet's #DIV/0!, #N/A or ####. */
export function isComment(start: string): boolean {
  return /^\s*#(?![A-Z/0]+[!?]|N\/[AV]\b|#+\s*([,;\t]|$))/.test(start);
}

const DATE = /(?<year>\d{4})(?:[-/](?<month>\d\d?)[-/](?<day>\d\d?)|-(?<dayOfYear>\d{3}))/.source;
const CLOCK = /(?:[T ] ?(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d(?:[.,]\d{1,20})?))?)?/.source;
const ZONE = /(?: ?(?:Z|UTC|GMT|(?<sign>[+-])(?<zoneHour>[01]\d)(?::?(?<zoneMinute>[0-5]\d))?))?/.source;
const TIME = new RegExp(`^${DATE}${CLOCK}${ZONE}$`, "i");

/**
 * Parses an ISO 8601 or CCSDS time into milliseconds since 1970, keeping fractions. The time is in UTC unless it gives
 * an offset. `Date.parse` would assume the machine's time zone, and would accept 30 February.
 */
export function readTimeMs(text: string): number | undefined {
  const fields = TIME.exec(text.trim())?.groups;
  if (!fields) return undefined;
  const field = (name: string, absent = 0): number => readNumber(fields[name] ?? "") ?? absent;
  const [year, month] = [field("year"), field("month", 1) - 1];
  const date = new Date(Date.UTC(year, month, field("day", field("dayOfYear"))));
  const isDate = date.getUTCFullYear() === year && (fields.month === undefined || date.getUTCMonth() === month);
  if (!isDate || field("hour") > 23 || field("minute") > 59 || field("second") >= 61) return undefined;
  const zoneMinutes = (fields.sign === "-" ? -1 : 1) * (60 * field("zoneHour") + field("zoneMinute"));
  return date.getTime() + 60_000 * (60 * field("hour") + field("minute") - zoneMinutes) + 1000 * field("second");
}

/** Formats a time in UTC, to the second, as in "2026-05-30 12:00:00". */
export function formatTime(timeMs: number): string {
  return new Date(timeMs).toISOString().slice(0, 19).replace("T", " ");
}

/** Whether a time is in the years 1957 to 2100: from the first satellite to well after any element set is of use. */
export function isSpaceAge(timeMs: number): boolean {
  return timeMs >= Date.UTC(1957, 0) && timeMs < Date.UTC(2101, 0);
}

/** Formats 1234567.8 as "1,234,568", whatever the locale. */
export function formatCount(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ",");
}
