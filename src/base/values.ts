// Numbers and times, as files spell them.

const DECIMAL = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;

/** With a decimal point or comma, and no separators of thousands. undefined for anything else, empty text included. */
export function readNumber(text: string): number | undefined {
  const plain = text.trim().replaceAll("−", "-");
  if (plain.length > 100 || !DECIMAL.test(plain)) return undefined;
  const value = Number(plain.replace(",", "."));
  return Number.isFinite(value) ? value : undefined;
}

/** Whether a row that begins so is a comment, and not a spreadsheet's #DIV/0!, #N/A or ####. */
export function isComment(start: string): boolean {
  return /^\s*#(?![A-Z/0]+[!?]|N\/[AV]\b|#+\s*([,;\t]|$))/.test(start);
}

const DATE = /(?<year>\d{4})(?:[-/](?<month>\d\d?)[-/](?<day>\d\d?)|-(?<dayOfYear>\d{3}))/.source;
const CLOCK = /(?:[T ] ?(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d(?:[.,]\d{1,20})?))?)?/.source;
const ZONE = /(?: ?(?:Z|UTC|GMT|(?<sign>[+-])(?<zoneHour>[01]\d)(?::?(?<zoneMinute>[0-5]\d))?))?/.source;
const TIME = new RegExp(`^${DATE}${CLOCK}${ZONE}$`, "i");

/**
 * An ISO 8601 or CCSDS time, in milliseconds since 1970 with their fraction. It is in UTC unless it gives an offset.
 * `Date.parse` would take the machine's time zone, and would accept 30 February.
 */
export function readTimeMs(text: string): number | undefined {
  const parts = TIME.exec(text.trim())?.groups;
  if (!parts) return undefined;
  const part = (name: string, absent = 0): number => readNumber(parts[name] ?? "") ?? absent;
  const [year, month] = [part("year"), part("month", 1) - 1];
  const date = new Date(Date.UTC(year, month, part("day", part("dayOfYear"))));
  const isDate = date.getUTCFullYear() === year && (parts.month === undefined || date.getUTCMonth() === month);
  if (!isDate || part("hour") > 23 || part("minute") > 59 || part("second") >= 61) return undefined;
  const zoneMinutes = (parts.sign === "-" ? -1 : 1) * (60 * part("zoneHour") + part("zoneMinute"));
  return date.getTime() + 60_000 * (60 * part("hour") + part("minute") - zoneMinutes) + 1000 * part("second");
}

/** In UTC, to the second. */
export function formatTime(timeMs: number): string {
  return new Date(timeMs).toISOString().slice(0, 19).replace("T", " ");
}

/** From the first satellite to well after the last use of any element set. */
export function isSpaceAge(timeMs: number): boolean {
  return timeMs >= Date.UTC(1957, 0) && timeMs < Date.UTC(2101, 0);
}

/** 1234567.8 as 1,234,568, whatever the locale. */
export function formatCount(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ",");
}
