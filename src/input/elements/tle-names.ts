// Tells a satellite's name from the other text that stands near its TLE.

import { readNumber } from "../../base/values.js";

const MAX_NAME_LENGTH = 100;

const MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\\.?";
const DAY = "\\d\\d?(st|nd|rd|th)?";
const DATES = [
  "\\d{4}([-/.]\\d\\d?[-/.]\\d\\d?|-\\d{3}(?=T))|\\d\\d?[-/.]\\d\\d?[-/.]\\d{2,4}|\\d{8}(?=T)",
  `${DAY}[ -]${MONTH},?[ -]\\d{2,4}|${MONTH} ${DAY},? (?=\\d)|\\d{4}[ -]${MONTH}[ -]\\d\\d?`,
  "\\d\\d?:\\d\\d",
].join("|");
const DATE_LABEL = "((tle |last )?(epoch|date|updated?|retrieved|generated|created|issued|as of)( on| at)?:? )?";
const WEEKDAY = "((mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6},? )?";
const DATE = new RegExp(`^${DATE_LABEL}${WEEKDAY}(${DATES})([\\d\\s:.,+()TZ-]|utc|gmt|at|[ap]m)*$`, "i");
const LABELLED_FIELD = /^(norad|catalog|cospar|int'?l|international|epoch|source|owner|status)[\w .()]{0,20}: /i;
/** An epoch as a number of days, or a note of age. */
const EPOCH_OR_AGE =
  /^\d+\.\d+$|^(last )?(updated|launched|retrieved):? .*(\d|day$)|\b(second|minute|hour|day|week)s? ago$/i;

/** Whether a line gives a date or another fact of a satellite, as may stand between its name and its TLE. */
const isOtherField = (text: string): boolean =>
  text.length <= MAX_NAME_LENGTH && (DATE.test(text) || LABELLED_FIELD.test(text) || EPOCH_OR_AGE.test(text));

/** Two long decimals, or one and nothing but digits, are a TLE line or what is left of one. */
const TLE_LINE = /\.\d{4}.{1,40}\.\d{4}|^[\d +-]{0,70}\.\d{8}[\d +-]*$/;

/** The satellite's name from the line before its set, or "" if that line is plainly not a name. */
export function nameIn(line: string): string {
  const notName = /^#|^```|:( [|>][-+]?)?$|^[-=*_ [\]{}]+$|^tles?$/i;
  return line.length > MAX_NAME_LENGTH || notName.test(line) || TLE_LINE.test(line) ? "" : line.replace(/^0\s/, "");
}

/** A designator, an address, a machine's key or a filler. */
const NO_NAME =
  /^(\d{4}-\d{3}|\d{5})[A-Z]{1,3}$|:\/\/|^\w{4,8}(-\w{4}){3}|^[\da-f]{16,}$|^(true|false|null|none|n\/?a|nan)$/i;

/** Whether a value could be a name, although no heading says that it is one. */
export function mayBeName(text: string): boolean {
  const name = nameIn(text);
  return name.length > 1 && /\p{L}/u.test(name) && !NO_NAME.test(name) && !isOtherField(name) && !readNumber(name);
}

/** Reduces a key or a heading to its letters and digits: "TLE_LINE1" and "Tle line 1" both become "tleline1". */
export const plainKey = (key: string): string =>
  key
    .slice(0, 100)
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, "");

const SATELLITE = "(object|obj|sat|satellite?n?|satelite|spacecraft|sc|sv|payload|vehicle)";
const NAME = "(name|nom|nombre|nome|naam|nazwa|имя|название|名称|名前|衛星名|卫星名称)";

/** The keys that may hold a name, the surest first. */
const NAME_KEYS = [
  `${SATELLITE}${NAME}|${NAME}(of|du|del)?${SATELLITE}`,
  `(tle|common|display|full|official)?${NAME}`,
  "(tle)?(line|l)?0|(title|name)line",
  `${SATELLITE}|(tle)?(title|label|header)|designation|bezeichnung`,
  `${SATELLITE}?(id|designation|label)|(mission|platform|asset|target)${NAME}?`,
].map((keys) => new RegExp(`^(${keys})$`, "u"));

/** Keys of the first ranks hold a name whatever it looks like. Under the others there may be a number or a code. */
const SURE_RANKS = 3;

/** 0 for the keys that most surely hold a name, such as OBJECT_NAME, and -1 for those that hold none. */
export function nameRank(key: string): number {
  const plain = plainKey(key.slice(0, 100).replace(/\(.*\)/, ""));
  return NAME_KEYS.findIndex((keys) => keys.test(plain));
}

/** The name among a record's fields, or "" if no key says which field it is. */
export function keyedName(fields: readonly { readonly key: string; readonly text: string }[]): string {
  let [name, best] = ["", NAME_KEYS.length];
  for (const { key, text } of fields) {
    const rank = text === "" || TLE_LINE.test(text) ? -1 : nameRank(key);
    if (rank < 0 || rank >= best || (rank < SURE_RANKS ? isOtherField(text) : !mayBeName(text))) continue;
    [name, best] = [text.replace(/^0\s/, ""), rank];
  }
  return name;
}

/** The other fields whose keys may mean the name, as "satellite" beside "name". None if a key is beyond doubt. */
export function rivalNames(fields: readonly { readonly key: string; readonly text: string }[]): string[] {
  const ranks = fields.map(({ key }) => nameRank(key));
  return ranks.includes(0)
    ? []
    : fields.filter((_, i) => (ranks[i] ?? 0) > 0 && (ranks[i] ?? 0) <= SURE_RANKS).map(({ text }) => text);
}

const MAX_LINES_BEFORE = 8;

/** Adds a line of other text to those that stand before a set, the nearest first. */
export const withLineBefore = (before: readonly string[], line: string): readonly string[] =>
  isOtherField(line) ? before : [line, ...before.slice(0, MAX_LINES_BEFORE - 1)];

/** The lines above a set's name line. undefined if there are none, or if a leading 0 marks that line as the name. */
export const rivalsIn = (before: readonly string[]): readonly string[] | undefined =>
  before.length > 1 && !/^0\s/.test(before[0] ?? "") ? before.slice(1) : undefined;
