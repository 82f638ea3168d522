// Shortens labels that stand side by side, and keeps the parts that tell them apart.

import { at } from "../../base/numerics/arrays.js";

/** A piece is a folder's name, or one value of a list or group, with the mark that ends it. */
const PIECE_END = /(?<=[/\\]|, )/;

/** About how much of a long piece is kept before and after the character at which it differs. */
const MOST_BEFORE = 14;
const MOST_AFTER = 14;

/** A number keeps its sign, its point and any name before it, or "altitudeKm …53" would read as an altitude. */
const WORD = /(?:[\p{L}\p{M}\p{N}]|[-.](?=\d)|(?<=\p{L}):? (?=-?\d))+/gu;
/** A longer stretch than this with no word's start may be cut anywhere. */
const LONGEST_UNCUT = 36;

interface Piece {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** A text cut into characters, and into pieces whose places count characters. */
interface Cut {
  readonly characters: readonly string[];
  readonly pieces: readonly Piece[];
  readonly pieceTexts: ReadonlySet<string>;
  /** The places at which an ellipsis may begin or end, in rising order. */
  readonly breaks: readonly number[];
}

function breaksOf(whole: string, pieces: readonly Piece[]): number[] {
  const wordStarts = [...whole.matchAll(WORD)].map(({ index }) => Array.from(whole.slice(0, index)).length);
  const places = [0, ...wordStarts, ...pieces.map(({ end }) => end)].sort((a, b) => a - b);
  return places.flatMap((place, i) => {
    const length = (places[i + 1] ?? place) - place;
    return length > LONGEST_UNCUT ? Array.from({ length }, (_, step) => place + step) : place;
  });
}

function cut(whole: string): Cut {
  const texts = whole.split(PIECE_END);
  let end = 0;
  const pieces = texts.map((text) => {
    const start = end;
    end += Array.from(text).length;
    return { text, start, end };
  });
  return { characters: Array.from(whole), pieces, pieceTexts: new Set(texts), breaks: breaksOf(whole, pieces) };
}

/** Where a text first differs from another, or its last character if the other only goes on longer. */
function firstDifference({ characters }: Cut, other: Cut): number {
  const place = characters.findIndex((character, i) => character !== other.characters[i]);
  return place < 0 ? characters.length - 1 : place;
}

function shortened(own: Cut, others: readonly Cut[], longest: number): string {
  const { characters, pieces, breaks } = own;
  const breakUpTo = (place: number): number => breaks.findLast((one) => one <= place) ?? 0;
  const breakFrom = (place: number): number => breaks.find((one) => one >= place) ?? characters.length;
  const kept = new Set<number>();
  const keep = (start: number, end: number): void => {
    for (let i = start; i < end; i++) kept.add(i);
  };
  const room = (): number => longest - kept.size - [...kept].filter((i) => !kept.has(i + 1)).length;

  for (const place of new Set(others.map((other) => firstDifference(own, other)))) {
    const { start, end } = pieces.find((piece) => place < piece.end) as Piece;
    const last = Math.max(breakUpTo(Math.min(end, place + MOST_AFTER)), breakFrom(place + 1));
    keep(breakUpTo(Math.max(start, place - MOST_BEFORE)), last);
  }
  for (const { text, start, end } of pieces) {
    const differs = others.some(({ pieceTexts }) => !pieceTexts.has(text));
    if (differs && end - start < room()) keep(start, end);
  }
  // Any room that is left goes to the two ends.
  const keepStart = (most: number): void => keep(0, breakUpTo(most));
  const half = Math.max(Math.floor((room() - 1) / 2), 0);
  keepStart(half);
  keep(breakFrom(characters.length - half), characters.length);
  // Whole words may not have filled the halves.
  keepStart(breakUpTo(half) + room() - 1);

  // An ellipsis in place of one character would save nothing.
  const isGap = (i: number): boolean => i >= 0 && i < characters.length && !kept.has(i);
  const shown = characters.map((character, i) => {
    if (!isGap(i) || (!isGap(i - 1) && !isGap(i + 1))) return character;
    return isGap(i - 1) ? "" : "…";
  });
  return shown.join("");
}

/** Shortens each text to about `longest` characters. Texts that differ still differ, even if they then stay longer. */
export function shortenedApart(texts: readonly string[], longest: number): string[] {
  const distinct = [...new Set(texts)];
  const cuts = distinct.map(cut);
  const short = cuts.map((own, i) =>
    own.characters.length > longest ? shortened(own, cuts.toSpliced(i, 1), longest) : at(distinct, i),
  );
  return texts.map((text) => {
    const own = at(short, distinct.indexOf(text));
    return short.indexOf(own) === short.lastIndexOf(own) ? own : text;
  });
}
