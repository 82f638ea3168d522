// What the words above a table of modes say about its columns.

import { words } from "../input/small-table.js";
import { describe } from "../input/suggest.js";

/** "Ideal E<sub>s</sub>/N₀ (dB)" as "ideal e s n0 db". */
const plain = (cell: string): string =>
  words(cell.slice(0, 200).normalize("NFKD"))
    .replace(/<\/?su[bp]>|\p{M}/gu, "")
    .replace(/η/g, " eta ")
    .replace(/%/g, " percent ")
    .replace(/[^\p{L}\d#]+/gu, " ")
    .replace(/\bd bm\b/g, "dbm")
    .replace(/(n0|snr|e[sb]no)db/g, "$1 db")
    .trim();

const ES_N0 = /(\b|req|required|ideal|min)e ?s ?(to |over )?n ?[0o]?\b/;
const EB_N0 = /e ?b ?(to |over )?n ?[0o]\b|\b(snr|energy) per bit/;
const SNR = /\b(si?nr|snir|cnr|[cs] ?n|(signal|carrier) to noise)\b/;
const THRESHOLD = /\bthr(esh(old)?s?)?\b/;
const DB = /\b(db|decibels?)\b/;
const LINEAR = /(?<!non ?)\blin(ear)?\b(?! channel)|(?<!noise )\bratio\b|\bw w\b/;
const OTHER_LEVEL = /\b(db ?(m|w|hz)|c ?n ?[0o]|shannon|gap|offset|hysteresis)\b/;
const MARGIN = /^(?!.*\b(with|without|incl|including|excl|excluding|plus|no)\b).*\b(margin|loss)/;

const EFFICIENCY = /efficien|effizienz|eficien|efficacite|\b(spec|spectral)?eff\b|\b(eta|se)\b/;
const PER_SYMBOL = /\b(bits?|b) ?(per |a )?(sym|baud|channel use)|\bbpcu\b/;
const PER_HERTZ = /\b(bits?|b) ?(per )?(ps|s|sec|second) ?(per )?(hz|hertz)\b|\bbits? (per )?hz\b/;
const OTHER_EFFICIENCY = /\b(percent|db|shannon|[kmg](bps|bits?|b s))\b|\b(power|energy|code|coding|antenna) eff/;

const UNIT =
  /^(in|per|db[mw]?|decibels?|bits?|bps|b|s|sec|sym|symbols?|[km]?hz|[kmg](bps|bit|b)|lin|linear|ratio|percent)$/;
const NO_UNIT = /^(|1|#|units?|none|text|n a)$/;

const isLinear = (heading: string): boolean => LINEAR.test(heading) && !DB.test(heading);

/** Higher for a likelier column, and 0 for one that will not do. */
function thresholdRank(heading: string): number {
  if ([EB_N0, OTHER_LEVEL, MARGIN].some((other) => other.test(heading)) || isLinear(heading)) return 0;
  const kind = [THRESHOLD, SNR, ES_N0].findLastIndex((pattern) => pattern.test(heading)) + 1;
  // What a real modem needs counts before the ideal.
  return kind && kind + (/\b(ideal|theor)/.test(heading) ? 0 : 0.5);
}

function efficiencyRank(heading: string): number {
  if (OTHER_EFFICIENCY.test(heading)) return 0;
  const isNet = EFFICIENCY.test(heading) || /\b(info|information|net|useful|data)\b/.test(heading);
  // Plain "bits per symbol" may be those of the modulation, before coding.
  if (PER_SYMBOL.test(heading)) return isNet ? 4 : 1;
  if (PER_HERTZ.test(heading)) return 2;
  return EFFICIENCY.test(heading) ? 3 : 0;
}

/** Places in a row. Each list has the likeliest first. */
export interface Columns {
  readonly efficiency: readonly number[];
  readonly threshold: readonly number[];
  /** Each may hold numbers or names. */
  readonly identifier: readonly number[];
  readonly name: readonly number[];
  readonly modulation: readonly number[];
  readonly codeRate: readonly number[];
}

export function namedColumns(cells: readonly string[]): Columns {
  const headings = cells.map(plain);
  const ranked = (rank: (heading: string) => number): number[] => {
    const ranks = headings.map(rank);
    return [...ranks.keys()].filter((i) => ranks[i]).sort((a, b) => (ranks[b] ?? 0) - (ranks[a] ?? 0));
  };
  const matching = (...patterns: RegExp[]): number[] =>
    ranked((heading) => patterns.toReversed().findLastIndex((pattern) => pattern.test(heading)) + 1);
  const threshold = ranked(thresholdRank);
  return {
    efficiency: ranked(efficiencyRank).filter((i) => !threshold.includes(i)),
    threshold,
    identifier: matching(
      /^(# |acm |dvb s2x? )?mod ?code?( ?(#|id|no|nr|num|number|index))?$/,
      /^(# |acm )?(mode|mcs)( ?(#|id|no|nr|num|number|index))?$/,
      /^(# )?(#|id|no|nr|num|number|index|idx|scheme)$/,
    ),
    name: matching(/^(# )?((mode|mod ?cod|canonical modcod) ?)?(name|label)$/),
    modulation: matching(/^(# )?(mod|modulation|constellation)( type| scheme| and coding)?$/),
    codeRate: matching(/^(# )?((ldpc|inner|fec) )?(cod(e|ing) ?rate|rate|fec|coding|code|cr)( identifier)?$/),
  };
}

/** Whether the cells are a row of units, such as "-, bit/s/Hz, (dB)". */
export function areUnits(cells: readonly string[]): boolean {
  const units = cells.map(plain).filter((cell) => !NO_UNIT.test(cell));
  const isUnit = (cell: string): boolean => cell.split(" ").every((word) => UNIT.test(word));
  return units.length > 0 && units.every(isUnit) && !cells.some((cell) => /^\d/.test(cell));
}

export const saysDecibels = (text: string): boolean => DB.test(plain(text));
export const mayBeUncoded = (heading: string): boolean => efficiencyRank(plain(heading)) === 1;

export const EB_N0_ADVICE = "Give Es/N0 in dB, which is Eb/N0 + 10 log10(bits a symbol).";
export const EFFICIENCY_ADVICE =
  'Give a column "spectral efficiency" of the information bits a symbol, such as 0.989 for QPSK 1/2.';

/** Whether a heading says no more than "threshold", and the lines around it speak only of Eb/N0. */
export function meansEbN0(heading: string, linesAbove: readonly string[]): boolean {
  const says = (pattern: RegExp): boolean => linesAbove.some((line) => pattern.test(plain(line)));
  return thresholdRank(plain(heading)) < 2 && says(EB_N0) && !says(ES_N0);
}

/** What a row lacks to head a table of modes. undefined if it shows no sign of being meant to. */
export function whatIsLacking(cells: readonly string[]): string | undefined {
  const { efficiency, threshold, modulation, codeRate } = namedColumns(cells);
  const find = (test: (heading: string) => boolean): string | undefined => cells.find((cell) => test(plain(cell)));
  const ebN0 = find((heading) => EB_N0.test(heading));
  const linear = find((heading) => isLinear(heading) && [ES_N0, SNR, THRESHOLD].some((kind) => kind.test(heading)));
  if (!ebN0 && !linear && [efficiency, threshold, modulation, codeRate].flat().length === 0) return undefined;

  const lacks = efficiency.length > 0 ? [] : [`no heading names the efficiency in bits a symbol. ${EFFICIENCY_ADVICE}`];
  if (threshold.length === 0) {
    if (linear) lacks.push(`${describe(linear)} is linear. Give Es/N0 in dB, which is 10 log10 of the ratio.`);
    else if (ebN0) lacks.push(`${describe(ebN0)} is for a bit, not a symbol. ${EB_N0_ADVICE}`);
    else lacks.push('no heading names the threshold. Give a column "Es/N0 (dB)" of the least that each mode needs.');
  }
  return lacks.join(" Also, ") || undefined;
}
