import { readdirSync, readFileSync } from "node:fs";
import { InputError } from "../errors.js";
import { packageFile } from "../package.js";
import { describe, suggest } from "../scenario/suggest.js";

const ENDING = /\.yaml$/;

export function exampleNames(): string[] {
  const files = readdirSync(packageFile("examples")).filter((name) => ENDING.test(name));
  return files.map((name) => name.replace(ENDING, "")).sort();
}

export function printExample(example: string): void {
  const name = example.replace(ENDING, "");
  const names = exampleNames();
  if (!names.includes(name)) throw new InputError(`There is no example ${describe(example)}. ${suggest(name, names)}`);
  process.stdout.write(readFileSync(packageFile(`examples/${name}.yaml`)));
}
