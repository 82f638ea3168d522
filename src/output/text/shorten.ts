// Shortens labels that stand side by side, and keeps the parts that tell them apart.

import { at } from "../../base/numerics/arrays.js";

/** A piece is a folder's name, or one value of a list or group, with the mark that ends it. */
const PIECE_END = /(?<=[/\\]|, )/;

/** How much of a long piece is kept before and after the character at which it differs. */
const MOST_BEFORE = 14;
const MOST_AFTER = 14;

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
}

function cut(whole: string): Cut {
  const texts = whole.split(PIECE_END);
  let end = 0;
  const pieces = texts.map((text) => {
    const start = end;
    end += Array.from(text).length;
    return { text, start, end };
  });
  return { characters: Array.from(whole), pieces, pieceTexts: new Set(texts) };
}

/** Where a text first differs from another, or its last character if the other only goes on longer. */
function firstDifference({ characters }: Cut, other: Cut): number {
  const place = characters.findIndex((character, i) => character !== other.characters[i]);
  return place < 0 ? characters.length - 1 : place;
}

function shortened(own: Cut, others: readonly Cut[], longest: number): string {
  const { characters, pieces } = own;
  const kept = new Set<number>();
  const keep = (start: number, end: number): void => {
    for (let i = start; i < end; i++) kept.add(i);
  };
  const room = (): number => longest - kept.size - [...kept].filter((i) => !kept.has(i + 1)).length;

  for (const place of new Set(others.map((other) => firstDifference(own, other)))) {
    const { start, end } = pieces.find((piece) => place < piece.end) as Piece;
    keep(Math.max(start, place - MOST_BEFORE), Math.min(end, place + MOST_AFTER));
  }
  for (const { text, start, end } of pieces) {
    const differs = others.some(({ pieceTexts }) => !pieceTexts.has(text));
    if (differs && end - start < room()) keep(start, end);
  }
  // Any room that is left goes to the two ends.
  const half = Math.max(Math.floor((room() - 1) / 2), 0);
  keep(0, half);
  keep(characters.length - half, characters.length);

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
