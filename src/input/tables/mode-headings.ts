// Interprets the headings of a table of modes: which column holds what, and in which unit.

import { describe } from "../../base/suggest.js";
import { words } from "../text/small-table.js";

/** Normalises a heading for matching: "Ideal E<sub>s</sub>/N₀ (dB)" becomes "ideal es n0 db". */
const plainText = (text: string): string =>
  words(text.normalize("NFKD"))
    .replace(/<\/?su[bp]>|\p{M}/gu, "")
    .replace(/η/g, " eta ")
    .replace(/α/g, " alpha ")
    .replace(/%/g, " percent ")
    .replace(/[^\p{L}\d#]+/gu, " ")
    .replace(/\bd bm\b/g, "dbm")
    .replace(/(n[0o]|si?nr)db/g, "$1 db")
    .trim();
const plain = (cell: string): string => plainText(cell.slice(0, 200));

const ES_N0 = /(\b|req|required|ideal|min)e ?s ?(to |over )?n ?[0o]?\b/;
const EB_N0 = /e ?b ?(to |over )?n ?[0o]\b|\b(snr|energy) per bit/;
const SNR = /\b(si?nr|snir|cnr|[cs] ?n|(signal|carrier) to noise)\b/;
const THRESHOLD = /\bthr(esh(old)?s?)?\b/;
const DB = /\b(db|decibels?)\b/;
const LINEAR = /(?<!non ?)\blin(ear)?\b(?! channel)|(?<!noise )\bratio\b|\bw w\b/;
const OTHER_LEVEL = /\b(db ?(m|w|hz)|c ?n ?[0o]|shannon|gap|offset|hysteresis)\b/;
const MARGIN = /^(?!.*\b(with|without|incl|including|excl|excluding|plus|no)\b).*\b(margin|loss)/;
const NEEDED = /\b(req|thr(esh|\b)|need|min(imum)?\b)/;
const RECEIVED = /\b(received|rx|avail(able)?|achieved|predicted|clear sky)\b/;
const HIGHEST = /\b(max(imum)?|upper)\b/;
const NON_LINEAR = /\b(non ?lin|saturat)/;

const EFFICIENCY = /efficien|effizienz|eficien|efficacite|\b(spec|spectral)?eff\b|\b(eta|se)\b/;
const PER_SYMBOL = /\b(bits?|b) ?(per |a )?(sym|baud|channel use)|\bbpcu\b/;
const PER_HERTZ = /\b(bits?|b) ?(per )?(ps|s|sec|second) ?(per )?(hz|hertz)\b|\bbits? (per )?hz\b/;
const OTHER_EFFICIENCY = /\b(percent|db|shannon|[kmg](bps|bits?|b s))\b|\b(power|energy|code|coding|antenna) eff/;
const STAGE = "(fram(e|ing)|fec|ldpc|bch|code|coding|pilots?|packet|protocol|encapsulation|gse|amplifier)";
/**
 * Matches the efficiency of one stage, such as coding. "Short frame efficiency" is the whole mode's, so is excluded.
 */
const SHARE = new RegExp(`(?<!(short|medium|normal|long|after|post) )\\b${STAGE} eff|^eff\\w* (of )?${STAGE}$`);
const UNCODED = /\b(modulation eff|uncoded|raw|gross)/;
const ROLL_OFF = /(?<!\b(without|no|zero|before|excl|excluding) )\b(roll ?off|rof?|alpha)\b/;

const UNIT =
  /^(in|per|db[mw]?|decibels?|bits?|bps|b|s|sec|sym|symbols?|[km]?hz|[kmg](bps|bit|b)|lin|linear|ratio|percent)$/;
const NO_UNIT = /^(|1|#|units?|none|text|n a)$/;

const hasUnit = (remark: string): boolean =>
  /\b(db[mw]?|[kmg]?(bits?|bps|b s|baud|bd|hz|sym(bols?)?|sps)|percent)\b/.test(plain(remark));
const isLinear = (heading: string): boolean => LINEAR.test(heading) && !DB.test(heading);

/** Scores a heading as the Es/N0 threshold's: higher for a likelier column, and 0 for one that cannot be it. */
function thresholdRank(heading: string, hasNonLinear: boolean): number {
  if ([EB_N0, OTHER_LEVEL, MARGIN].some((other) => other.test(heading))) return 0;
  const kind = [THRESHOLD, SNR, ES_N0].findLastIndex((pattern) => pattern.test(heading)) + 1;
  if (kind === 0 || (RECEIVED.test(heading) && !NEEDED.test(heading))) return 0;
  // Beside a "non-linear" column, "linear" may mean the amplifier's mode. A low score keeps it in the warning.
  if (isLinear(heading)) return hasNonLinear ? 0.1 : 0;
  if (HIGHEST.test(heading)) return kind / 4;
  // Prefer a real modem's threshold to the ideal one.
  return kind + (/\b(ideal|theor)/.test(heading) ? 0 : 0.5) + (NEEDED.test(heading) ? 0.25 : 0);
}

const hasRollOff = (heading: string): boolean =>
  (EFFICIENCY.test(heading) || PER_HERTZ.test(heading)) && ROLL_OFF.test(heading) && !PER_SYMBOL.test(heading);

/** Scores a heading as the spectral efficiency's: higher is likelier, 0 rules it out, and 1 may be uncoded bits. */
function efficiencyRank(heading: string): number {
  if (OTHER_EFFICIENCY.test(heading) || hasRollOff(heading)) return 0;
  const isNet = EFFICIENCY.test(heading) || /\b(info|information|net|useful|data)\b/.test(heading);
  // Plain "bits per symbol" may be those of the modulation, before coding.
  if (PER_SYMBOL.test(heading)) return isNet && !UNCODED.test(heading) ? 5 : 1;
  if (PER_HERTZ.test(heading)) return 2;
  if (!EFFICIENCY.test(heading) || SHARE.test(heading) || /\bhz (per )?(bps|bits?|b)\b/.test(heading)) return 0;
  if (UNCODED.test(heading)) return 1;
  return /\bspec/.test(heading) ? 4 : 3;
}

/** The indices of the candidate columns for each field. Each list has the likeliest first. */
export interface Columns {
  readonly efficiency: readonly number[];
  readonly threshold: readonly number[];
  readonly number: readonly number[];
  /** Columns, such as "MODCOD", that may hold either numbers or names. */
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
  // A label may have a remark in brackets, as in "Code rate (LDPC)". With a unit, as in "Rate (Mbit/s)", it is no label.
  const labels = cells.map((cell) =>
    plain(cell.replace(/[([][^()[\]]*[)\]]/g, (remark) => (hasUnit(remark) ? remark : ""))),
  );
  const matching = (...patterns: RegExp[]): number[] => {
    const among = (texts: string[]): number[] =>
      patterns.flatMap((pattern) => [...texts.keys()].filter((i) => pattern.test(texts[i] ?? "")));
    return [...new Set([...among(headings), ...among(labels)])];
  };
  const hasNonLinear = headings.some((heading) => NON_LINEAR.test(heading) && thresholdRank(heading, false) > 0);
  const threshold = ranked((heading) => thresholdRank(heading, hasNonLinear));
  const efficiency = ranked(efficiencyRank).filter((i) => !threshold.includes(i));
  const modcod = /^(# |acm |dvb s2x? )?mod ?code?( ?(#|id|no|nr|num|number|index|idx))?$/;
  const mode = /^(# |acm )?(mode|mcs|scheme(?= ))( ?(#|id|no|nr|num|number|index|idx))?$/;
  const format = /^(# )?(acm|pls)( ?(format|code))?( ?(#|id|no|nr|num|number|index|idx|value|dec|decimal))?$/;
  const index = /^(# )?(#|id|no|nr|num|number|index|idx|scheme)$/;
  return {
    efficiency,
    threshold,
    number: matching(modcod, mode, format, index),
    identifier: matching(modcod, mode, index),
    name: matching(/^(# )?((mode|mod ?cod|canonical modcod) ?)?(name|label)$/),
    modulation: matching(/^(# )?(mod|modulation|constellation)( type| scheme| and coding)?$/),
    codeRate: matching(
      /^(# )?((ldpc|inner|fec) )?(cod(e|ing) ?rate|rate|fec|coding|code|cr)( identifier)?$/,
      /^(?!.*\b(outer|bch|rs|bits?|[kmg]bps)\b).*\b((cod(e|ing)|fec|ldpc|turbo) ?rate|ldpc code)\b/,
      /^(fec|ldpc|code|coding) eff/,
    ).filter((i) => !threshold.includes(i) && !efficiency.includes(i)),
  };
}

/** Whether the cells are a row of units, such as "-, bit/s/Hz, (dB)". */
export function areUnits(cells: readonly string[]): boolean {
  const units = cells.map(plain).filter((cell) => !NO_UNIT.test(cell));
  const isOnlyUnits = (cell: string): boolean => cell.split(" ").every((word) => UNIT.test(word));
  return units.length > 0 && units.every(isOnlyUnits) && !cells.some((cell) => /^\d/.test(cell));
}

export const saysDecibels = (text: string): boolean => DB.test(plain(text));
export const mayBeUncoded = (heading: string): boolean => efficiencyRank(plain(heading)) === 1;
export const isPerSymbol = (heading: string): boolean => PER_SYMBOL.test(plain(heading));
export const isHighest = (heading: string): boolean => HIGHEST.test(plain(heading));
export const saysEbN0 = (text: string): boolean => EB_N0.test(plainText(text));
export const saysEsN0 = (text: string): boolean => ES_N0.test(plainText(text));
export const saysSnr = (heading: string): boolean => SNR.test(plain(heading));

export const EB_N0_ADVICE = "Give Es/N0 in dB, which is Eb/N0 + 10 log10(bits a symbol).";
export const EFFICIENCY_ADVICE =
  'Give a column "spectral efficiency" of the information bits a symbol, such as 0.989 for QPSK 1/2.';

/**
 * Explains what a heading row lacks for a table of modes. undefined if it lacks nothing, or is not such a row at all.
 */
export function whatIsLacking(cells: readonly string[]): string | undefined {
  const { efficiency, threshold, modulation, codeRate } = namedColumns(cells);
  const find = (test: (heading: string) => boolean): string | undefined => cells.find((cell) => test(plain(cell)));
  const ebN0 = find((heading) => EB_N0.test(heading));
  const linear = find((heading) => isLinear(heading) && [ES_N0, SNR, THRESHOLD].some((kind) => kind.test(heading)));
  const rollOff = find(hasRollOff);
  if (!ebN0 && !linear && !rollOff && [efficiency, threshold, modulation, codeRate].flat().length === 0)
    return undefined;

  const cause = rollOff
    ? `${describe(rollOff)} has the roll-off in it. Multiply it by 1 + roll-off.`
    : "no heading names the efficiency in bits a symbol.";
  const lacks = efficiency.length > 0 ? [] : [`${cause} ${EFFICIENCY_ADVICE}`];
  if (threshold.length === 0) {
    if (linear) lacks.push(`${describe(linear)} is linear. Give Es/N0 in dB, which is 10 log10 of the ratio.`);
    else if (ebN0) lacks.push(`${describe(ebN0)} is for a bit, not a symbol. ${EB_N0_ADVICE}`);
    else lacks.push('no heading names the threshold. Give a column "Es/N0 (dB)" of the least that each mode needs.');
  }
  return lacks.join(" Also, ") || undefined;
}
