import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { InputError } from "../base/errors.js";
import { describe, suggest } from "../base/suggest.js";
import { packageFile } from "../package.js";
import type { CommandContext } from "./context.js";

const ENDING = /\.yaml$/;

export function exampleNames(): string[] {
  const files = readdirSync(packageFile("examples")).filter((name) => ENDING.test(name));
  return files.map((name) => name.replace(ENDING, "")).sort();
}

export function printExample(context: CommandContext, example: string): void {
  const name = example.replace(ENDING, "");
  const names = exampleNames();
  if (!names.includes(name)) throw new InputError(`There is no example ${describe(example)}. ${suggest(name, names)}`);
  // The copy may be saved anywhere, so files that the example names are given by their absolute paths.
  const absolutePath = (file: string): string => JSON.stringify(fileURLToPath(packageFile(`examples/${file}`)));
  const text = readFileSync(packageFile(`examples/${name}.yaml`), "utf8");
  context.stdout.write(text.replace(/(?<=^ *file: )\S+/gm, absolutePath));
}
