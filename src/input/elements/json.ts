// Parses the JSON of an element file, and finds the lines that its parts are on, which JSON.parse does not tell.

import { InputError } from "../../base/errors.js";
import { describe } from "../../base/suggest.js";
import { breaksIn } from "../text/text-file.js";
import { tidyName } from "./element-set.js";

export const isContainer = (value: unknown): value is object => typeof value === "object" && value !== null;

/** `firstLine` is the line of the file on which the text begins. */
function notJson(error: Error, text: string, file: string, firstLine?: number): InputError {
  const position = /position (\d+)/.exec(error.message)?.[1];
  if (position === undefined) {
    const place = firstLine === undefined ? file : `${file}, line ${firstLine}`;
    return new InputError(`${place} is not valid JSON, or is cut short: ${tidyName(error.message).slice(0, 100)}.`);
  }
  const before = text.slice(0, Number(position));
  const place = `${file}, line ${breaksIn(before) + (firstLine ?? 1)}`;
  return new InputError(`${place}: this is not valid JSON, or is cut short, after ${describe(before.slice(-30))}.`);
}

/** Parses one JSON value, or several that each begin a line, as in NDJSON. It returns those as a list. */
export function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (wholeError) {
    const pieces = text.split(/\n(?=[[{])(?<=[\]}]\s{1,99})/);
    if (pieces.length === 1) throw notJson(wholeError as Error, text, file);
    let line = 1;
    return pieces.map((piece) => {
      try {
        return JSON.parse(piece);
      } catch (error) {
        throw notJson(error as Error, piece, file, line);
      } finally {
        line += piece.split("\n").length;
      }
    });
  }
}

/** The key under which `withObjectLines` puts a line number. */
export const LINE_KEY = "line in the file";

/** Rewrites valid JSON so that each object that is not empty also holds the number of the line on which it opens. */
export function withObjectLines(text: string): string {
  let [line, isInString] = [1, false];
  return text.replace(/\\.|["\n]|\{(?=\s*")/g, (mark) => {
    if (mark === "\n") line++;
    if (mark === '"') isInString = !isInString;
    return mark === "{" && !isInString ? `{"${LINE_KEY}":${line},` : mark;
  });
}

/** The line on which each string of valid JSON first stands. */
export function stringLines(text: string): Map<string, number> {
  const lines = new Map<string, number>();
  let [line, start] = [1, -1];
  for (const { 0: mark, index } of text.matchAll(/\\.|["\n]/g)) {
    if (mark === "\n") line++;
    if (mark !== '"') continue;
    if (start >= 0) {
      const value: string = JSON.parse(text.slice(start, index + 1));
      if (!lines.has(value)) lines.set(value, line);
    }
    start = start < 0 ? index : -1;
  }
  return lines;
}
