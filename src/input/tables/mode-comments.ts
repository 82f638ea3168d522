// Clears a table of modes of what a simulator's configuration file adds to it: comments of any kind, and a count.

import { uncommented, withoutCComments } from "../text/comments.js";
import { withoutRowEnd } from "../text/small-table.js";

const THINGS = "(fmt|format|mode|modcod|scheme|waveform|row|line|entrie)";
const COUNT_KEY = `(nb|num|number|n|no|count|total)([_ ]?of)?([_ ]?\\w{0,20}${THINGS}s?)?|${THINGS}(s|s?[_ ]?count)`;
const COUNT_LINE = new RegExp(`^(?:(?:${COUNT_KEY}) ?[=:,; ] ?(?<after>\\d+)|(?<before>\\d+) ${THINGS}s)[;,]*$`, "i");

export interface Count {
  readonly line: number;
  readonly modes: number;
}

/** The text with only # comments and no line such as "nb_fmt = 28", and what any such line says. Lines keep their numbers. */
export function cleared(text: string): { text: string; counts: Count[] } {
  const counts: Count[] = [];
  const lines = withoutCComments(text)
    .split("\n")
    .map((line, i) => {
      if (/^\s*(%(?![,;|])|##+ +\p{L})/u.test(line)) return uncommented(line) && `# ${uncommented(line)}`;
      const { after, before } = COUNT_LINE.exec(line.trim().replace(/\s+/g, " "))?.groups ?? {};
      if (!(after ?? before)) return withoutRowEnd(line);
      counts.push({ line: i + 1, modes: Number(after ?? before) });
      return "";
    });
  return { text: lines.join("\n"), counts };
}

/** Warns of a condition of C's preprocessor that the file alone does not settle. */
export function conditionWarnings(lines: readonly string[]): string[] {
  const i = lines.findIndex((line) => /^\s*#(ifn?def\s|(el)?if\s+(?![\s(]*[01]\)?\s*($|\/)))/.test(line));
  if (i < 0 || !lines.some((line) => /^\s*#\s*endif\b/.test(line))) return [];
  return [`line ${i + 1}: this condition is not tested, so the modes under it are used. Remove any that do not apply.`];
}
