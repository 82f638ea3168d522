// The comments that programs put in tables of numbers, which often hold the headings.

/** A C comment, or its first line if it is never closed. */
const C_COMMENT = /(?<![^\s\d,;)])\/\*(?:.*?\*\/|[^\n]*)/gs;

/** The opening of a comment that the next one follows before it is closed. */
const LEFT_OPEN = /(?<=^[ \t]*)\/\*(?=(?:(?!\*\/)[\s\S])*?\n[ \t]*\/\*)/gm;

const NUMBER_ROW = /^[^#\n]*\d[ \t,;|]+[-−–+]?[\d.]/m;

/** These mark the text of a C comment until the rest of its line is known. Decoded text has neither. */
const [OPEN, CLOSE] = ["\r", "\0"];

/** Two slashes may be part of a name, so they begin a comment only after two numbers or before none. */
function withoutSlashedEnd(line: string): string {
  const start = line.search(/\s\/\/|(?<=\d)\/\/(?!\d)/);
  const [kept, rest] = [line.slice(0, start), line.slice(start)];
  const isInQuotes = kept.split('"').length % 2 === 0;
  return start >= 0 && !isInQuotes && (/\d[\s,;|]+[-−–+]?[\d.]/.test(kept) || !/\d/.test(rest)) ? kept : line;
}

/** Makes # comments of the lines that C leaves out: those under `#if 0`, or under the `#else` of `#if 1`. */
function withoutDeadBranches(text: string): string {
  /** For each open `#if`, whether its present branch is taken, if that is known. */
  const taken: (boolean | undefined)[] = [];
  return text.replace(/^.+$/gm, (line) => {
    const constant = /^\s*#\s*if\s+\(?([01])\)?\s*(\/[*/].*)?$/.exec(line)?.[1];
    if (constant || /^\s*#if(n?def)?\b/.test(line)) taken.push(constant ? constant === "1" : undefined);
    else if (/^\s*#\s*endif\b/.test(line)) taken.pop();
    else if (/^\s*#(elif\b|\s*else\s*($|\/))/.test(line) && taken.length > 0)
      taken.push(taken.pop() ? false : undefined);
    else if (taken.includes(false)) return `# ${line}`;
    return line;
  });
}

/** Rewrites each line that is only a C or C++ comment as a # comment, and removes those that share a line. */
export function withoutCComments(text: string): string {
  // A title whose comment was left open is one line long. So is any such comment, if it would take in the whole table.
  const titled = text.replace(LEFT_OPEN, (mark, offset) => (offset === text.search(/\S/) ? "//" : mark));
  const asInC = withHashes(titled);
  return withoutDeadBranches(NUMBER_ROW.test(asInC) ? asInC : withHashes(text.replace(LEFT_OPEN, "//")));
}

function withHashes(text: string): string {
  if (!/\/[*/]/.test(text)) return text;
  const slashed = text.replace(/^[ \t]*\/{2,}!?[ \t]*/gm, "# ");
  const marked = slashed.replace(C_COMMENT, (comment) => {
    const lines = comment.replace(/^\/\*+!?(?!\/)|\*\/$/g, "").split("\n");
    // Headings may be wrapped after a comma.
    for (let i = lines.length - 1; i > 0; i--) {
      const upper = lines[i - 1] ?? "";
      if (/,\s*$/.test(upper) && !/\d\.\d/.test(upper))
        lines.splice(i - 1, 2, upper + lines[i]?.replace(/^[\s*]+/, ""), "");
    }
    return lines
      .map(
        (line) =>
          OPEN +
          line
            .replace(/^\s*\/\*|^[\s*]+/, "")
            .trimStart()
            .replace(/[ *]{1,200}$/, "") +
          CLOSE,
      )
      .join("\n");
  });
  return marked
    .split("\n")
    .map((line) => {
      const pieces = line.split(/[\r\0]/);
      const [code = "", comment = ""] = [0, 1].map((side) => pieces.filter((_, i) => i % 2 === side).join(" "));
      if (/[^\s,;]/.test(code) || pieces.length === 1) return withoutSlashedEnd(code);
      return comment === "" ? "" : `# ${comment}`;
    })
    .join("\n");
}

/** A comment's text, without the mark that begins it. */
export const uncommented = (text: string): string => text.replace(/^\s*(#+|%+)\s*/, "");

const MAX_HEADING_WORDS = 8;

/** Whether the cells of a comment are a sentence that happens to have commas, rather than headings. */
export function readsAsProse(cells: readonly string[]): boolean {
  const isClause = (cell: string): boolean =>
    cell.split(/\s+/).length > MAX_HEADING_WORDS ||
    /^(and|or|but|as|at|by|for|from|in|with|vs|versus|against|the)\b(?![/_])/i.test(cell) ||
    /\b(are|was|were|has|have|not|see|vs|versus|against)\b|\p{L}{4}\.$/iu.test(cell);
  return cells.some(isClause);
}
