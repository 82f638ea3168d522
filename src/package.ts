import { readFileSync } from "node:fs";

/** The URL of a file that ships with the package. src/, dist/ and bundle/ are equally deep, so this works from each. */
export function packageFile(path: string): URL {
  return new URL(`../${path}`, import.meta.url);
}

export function packageVersion(): string {
  return (JSON.parse(readFileSync(packageFile("package.json"), "utf8")) as { version: string }).version;
}
