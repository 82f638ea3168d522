// Parses a scenario's YAML or JSON, with limits on nesting and aliases, and keeps each key's line for messages.

import {
  type Document,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  type Node,
  Parser,
  parseDocument,
  stringify,
  visit,
} from "yaml";
import { InputError, type KeyPath } from "../../base/errors.js";
import { WINDOWS_PATH_HINT } from "../../base/keys/fields.js";
import { describe } from "../../base/suggest.js";

/** Aliases are limited because the parser searches the whole document for each one's anchor. */
const MAX_ALIASES = 5000;
const MAX_DEPTH = 50;

export interface Yaml {
  readonly value: unknown;
  /** Every string in the document. */
  readonly strings: readonly string[];
  /** The line of a key or, if it is absent, of the nearest group that would hold it. */
  lineOf(path: KeyPath): number | undefined;
}

type Refuse = (offset: number | undefined, problem: string) => never;

/**
 * Cuts the text at its first stray token, since the parser would build an Error for each of perhaps a million. Also
 * limits nesting: building the document recurses, and a stack overflow inside a regular expression ends the process.
 */
function soundPrefix(text: string, place: (line: number) => string): string {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    if ([...parser.next(lexeme)].some(({ type }) => type === "error")) return text.slice(0, parser.offset);
    if (parser.stack.length <= MAX_DEPTH) continue;
    const line = text.slice(0, parser.offset).split("\n").length;
    throw new InputError(
      `${place(line)}: this is not valid YAML or JSON for a scenario. It is nested over ${MAX_DEPTH} deep.`,
    );
  }
  return text;
}

/** Refuses repeated keys and too many aliases. Returns every string in the document. */
function checkNodes(document: Document, refuse: Refuse): string[] {
  const strings: string[] = [];
  let aliases = 0;
  visit(document, {
    Alias(_, { range }) {
      if (++aliases > MAX_ALIASES) refuse(range?.[0], `there are more than ${MAX_ALIASES} aliases.`);
    },
    // The parser's own check for repeated keys takes quadratic time, and does not name the key.
    Map(_, map) {
      const seen = new Set<unknown>();
      for (const key of map.items.map((pair) => pair.key).filter(isScalar)) {
        if (seen.has(key.value)) refuse(key.range?.[0], `the key ${describe(key.value)} is given twice. Keep one.`);
        seen.add(key.value);
      }
    },
    Scalar(_, { value }) {
      if (typeof value === "string") strings.push(value);
    },
  });
  return strings;
}

function offsetOf(node: unknown, [segment, ...rest]: KeyPath): number | undefined {
  let head: unknown;
  let body: unknown;
  if (isSeq(node) && typeof segment === "number") head = body = node.items[segment];
  if (isMap(node)) {
    const pair = node.items.find(({ key }) => isScalar(key) && String(key.value) === segment);
    [head, body] = [pair?.key, pair?.value];
  }
  return isNode(head) ? (offsetOf(body, rest) ?? (head as Node).range?.[0]) : undefined;
}

/** Parses YAML, of which JSON is a subset. `place` turns a line number into a location for messages. */
export function parseYaml(text: string, place: (line: number | undefined) => string): Yaml {
  const lineCounter = new LineCounter();
  const lineAt = (offset: number | undefined) => (offset === undefined ? undefined : lineCounter.linePos(offset).line);
  const refuse: Refuse = (offset, problem) => {
    throw new InputError(`${place(lineAt(offset))}: ${problem}`);
  };
  try {
    const options = { lineCounter, merge: true, uniqueKeys: false, prettyErrors: false, logLevel: "error" } as const;
    const document = parseDocument(soundPrefix(text, place), options);
    const [fault] = [...document.errors, ...document.warnings];
    if (fault?.code === "MULTIPLE_DOCS") refuse(fault.pos[0], 'a second document begins here. Remove the "---".');
    if (fault) {
      const line = text.split("\n")[lineCounter.linePos(fault.pos[0]).line - 1]?.trim() ?? "";
      const advice = /"[^"]*\\/.test(line) ? ` ${WINDOWS_PATH_HINT}` : "";
      refuse(fault.pos[0], `${describe(line)} is not valid YAML or JSON. ${fault.message.slice(0, 200)}.${advice}`);
    }
    const strings = checkNodes(document, refuse);
    return { value: document.toJS(), strings, lineOf: (path) => lineAt(offsetOf(document.contents, path)) };
  } catch (error) {
    if (error instanceof InputError) throw error;
    // The library throws for an alias that is undefined, and for aliases that expand exponentially.
    return refuse(undefined, `this is not valid YAML or JSON. ${(error as Error).message}.`);
  }
}

/** Formats a value as one line of YAML, as it could be given to --set. */
export function flowText(value: unknown): string {
  const options = {
    collectionStyle: "flow",
    flowCollectionPadding: false,
    lineWidth: 0,
    blockQuote: false,
    aliasDuplicateObjects: false,
  } as const;
  return stringify(value, options)
    .trim()
    .replace(/\s*\n\s*/g, " ");
}
