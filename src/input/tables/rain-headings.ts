// Interprets the headings of a rain table: which column holds what, and in which unit.

import { words } from "../text/small-table.js";

const PER_CENT = /%|\b(per ?cent|pct)/;
const SHARE = /\b(prob|exceed|availab|fraction|ccdf)|^p\b|^time\b/;
const RATE = /\bmm\b|\bmmh|\b(rate|intensit)|\brainrate|^r ?p?\b/;
const RAIN = /\b(rain|precip)/;

export const MM_PER_HOUR = /\bmm ?(\/|per|\.)? ?h/;
const OTHER_RATE_UNIT =
  /\binch|\b(in|cm)\.? ?(\/|per)? ?(h|hr|hour)\b|\bmm ?(\/|per)? ?([1-9]\d* ?)?(min|s\b|d\b|day|year|yr)|\bmm ?\/ ?([2-9]|\d\d) ?h/;
const FADE = /^\s*(rain )?(attenuation|fade)\s*$/;
const OTHER_TIME_UNIT = /‰|\b(fraction|hours?|h|min(utes?)?|seconds?)\b/;

/** The indices of the percentage and rate columns, if the cells name exactly one of each. */
export function namedColumns(cells: readonly string[]): [percent: number, rate: number] | undefined {
  const headings = cells.map(words);
  const where = (test: (heading: string) => boolean): number[] =>
    headings.flatMap((heading, i) => (test(heading) ? [i] : []));
  // "Rain rate exceeded" and "% of time with rain" each have words for both a rate and a share of time.
  const isShare = (heading: string): boolean => (PER_CENT.test(heading) || SHARE.test(heading)) && !RATE.test(heading);
  const [percent, ...percents] = where(isShare);
  const [rate, ...rates] = where(
    (heading) => (RATE.test(heading) || RAIN.test(heading)) && !isShare(heading) && !/\bdb\b/.test(heading),
  );
  return percent === undefined || rate === undefined || percents.length + rates.length > 0
    ? undefined
    : [percent, rate];
}

/** Whether the cells name a share of time and a quantity, in any units, or give dB as a unit in any language. */
export function mayBeHeadings(cells: readonly string[]): boolean {
  if (cells.length > 1 && cells.some((cell) => /^\D*[([_]db[)\]]?$/i.test(cell))) return true;
  const headings = cells.map(words);
  const isTime = (heading: string): boolean =>
    [PER_CENT, SHARE, /^(hours|minutes|seconds)\b|‰/].some((kind) => kind.test(heading));
  const isQuantity = (heading: string): boolean =>
    [RATE, RAIN, OTHER_RATE_UNIT, FADE, /\bdb\b/].some((kind) => kind.test(heading));
  return headings.some((one, i) => isTime(one) && headings.some((other, j) => i !== j && isQuantity(other)));
}

const TIME_WORD =
  /^(%|‰|p|per ?cent(age)?|pct|prob(ability)?|ccdf|fraction|time|exceed(ed|[ae]nce)|hours|minutes|seconds|prozent|zeit|pourcentage|temps)$/;
const FILLER = /^(of|the|an?|in|per|that|is|was|fade|abscissa|average|annual|year|yr|worst|month|cent|h|min|s)$/;

/**
 * Whether two cells of a comment are plainly the headings of a share of time and a quantity. A title has other words
 * beside the share of time, and mentions dB as a figure or beside the rain rate.
 */
export function arePlainHeadings(percent: string, rate: string): boolean {
  const all = words(percent).match(/[%‰]|[\p{L}\d]+/gu) ?? [];
  const isTime =
    all.some((word) => TIME_WORD.test(word)) && all.every((word) => TIME_WORD.test(word) || FILLER.test(word));
  return isTime && !/\d ?db\b/.test(words(rate)) && !(RATE.test(words(rate)) && /\bdb\b/.test(words(rate)));
}

export interface Labels {
  /** The heading and unit above the percentage column, and above the rate column. */
  readonly percent: string;
  readonly rate: string;
  /** Everything above the numbers, titles and comments included. */
  readonly all: string;
}

/** Nowhere has rain for much more than a tenth of the year, so values above this cannot be fractions. */
const MOST_FRACTION = 0.1;

/** The error message if the labels name units other than per cent of the year and mm/h; otherwise undefined. */
export function unitProblem(labels: Labels, mostPercent: number): string | undefined {
  const [percent, rate, all] = [words(labels.percent), words(labels.rate), words(labels.all)];
  // A unit in the column's own heading takes precedence over one in a title.
  const said = [rate, all].find((text) => OTHER_RATE_UNIT.test(text) || MM_PER_HOUR.test(text)) ?? "";
  const fade = /\bdb\b/.exec(rate)?.[0] ?? FADE.exec(rate)?.[2];
  const otherUnit = fade ?? (MM_PER_HOUR.test(said) ? undefined : OTHER_RATE_UNIT.exec(said)?.[0]);
  if (otherUnit) return `it speaks of "${otherUnit}", but the rates must be in mm/h. If they are, head them "mm/h".`;

  const wanted = "must be in per cent of the average year";
  if (/worst month/.test(percent)) return `it is of the worst month, but ${wanted}.`;
  if (PER_CENT.test(percent)) return undefined;
  const mayBeFraction = /\b(prob|ccdf)/.test(percent) && mostPercent <= MOST_FRACTION;
  if (!mayBeFraction && !OTHER_TIME_UNIT.test(percent)) return undefined;
  return `its share of time is headed "${percent.trim().slice(0, 40)}", but ${wanted}. If it is, head it "percent".`;
}

/** Warns of other units that the text above the numbers mentions, unless it or the labels also give the right ones. */
export function unitDoubts(labels: Labels, mostPercent: number): string[] {
  const [percent, rate, all] = [words(labels.percent), words(labels.rate), words(labels.all)];
  // A figure such as "R0.01 = 42 mm/h" may describe a table of fades.
  const saysRate = MM_PER_HOUR.test(rate) || MM_PER_HOUR.test(all.replace(/\d ?mm/g, ""));
  const saysPercent = PER_CENT.test(percent) || PER_CENT.test(all);
  const fade = /(?<![a-z])db\b|\battenuation|\bfad(es?|ing)\b/.exec(all);
  const time =
    /‰|\bper ?mille|\bfractions?\b|(?<!\d ?)\b(hours|minutes|seconds)\b|\b(h|min) ?(\/|per) ?(year|yr)/.exec(all) ??
    (mostPercent <= MOST_FRACTION ? /\bprob(abilit\w+)?\b|\bccdf/.exec(all) : null);
  const doubt = (found: string, readAs: string): string =>
    `The rain table speaks of "${found.replace("db", "dB")}", but is read as ${readAs}.`;
  return [
    fade && !saysRate && `${doubt(fade[0], "rain rates in mm/h")} If that is right, head them "mm/h".`,
    time && !saysPercent && `${doubt(time[0], "per cent of the year")} If that is right, head that column "percent".`,
    /worst.month/.test(all) && !/annual|(average|the) year/.test(all) && doubt("worst month", "the average year's"),
  ].filter((warning) => typeof warning === "string");
}
