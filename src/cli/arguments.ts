// Reads the values of the commands' options.

import { InvalidArgumentError, Option } from "commander";
import { readNumber } from "../base/values.js";
import type { Shard } from "../engine/plan/parts.js";

const MAX_SHARDS = 100_000;

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number, 1 or more.");
  return Number(text);
}

export function number(text: string): number {
  const value = readNumber(text);
  if (value !== undefined) return value;
  throw new InvalidArgumentError("It must be a number alone. South and west are negative, as in --lon -82.5.");
}

export function metres(text: string): number {
  if (/^\d,\d{3}$/.test(text)) throw new InvalidArgumentError("Write it with no comma.");
  return number(text);
}

export function shardCount(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MAX_SHARDS) return Number(text);
  throw new InvalidArgumentError(`The number of shards must be a whole number from 1 to ${MAX_SHARDS}.`);
}

export function shard(text: string): Shard {
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(text) ?? [];
  if (count === undefined) throw new InvalidArgumentError("Write it as in 0/4, for the first of four shards.");
  const found = { index: Number(index), count: shardCount(count) };
  if (found.index < found.count) return found;
  throw new InvalidArgumentError(`Shards count from 0, so the last of ${count} is ${found.count - 1}/${count}.`);
}

export const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

export const setOption = (): Option =>
  new Option(
    "--set <key=value>",
    "change a dotted key to a YAML value, or remove it with null; may be repeated",
  ).argParser(repeated);
