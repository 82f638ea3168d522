// Finds or makes a Python that has pyarrow and fastparquet.

import { spawnSync } from "node:child_process";
import { join } from "node:path";
import envPaths from "env-paths";

const PACKAGES = ["pyarrow", "fastparquet"];

/** In the user's cache, so that neither a rebuild nor `npm ci` deletes it. */
const ENVIRONMENT = join(envPaths("leofade", { suffix: "" }).cache, "python");

export const HOW_TO_GET_PYTHON = `Put micromamba on the PATH, or set LEOFADE_PYTHON to a Python that has ${PACKAGES.join(" and ")}.`;

const hasPackages = (python: string): boolean =>
  spawnSync(python, ["-c", `import ${PACKAGES.join(", ")}`], { stdio: "ignore" }).status === 0;

/**
 * The path of LEOFADE_PYTHON, or else of an environment from conda-forge, which is made the first time.
 * undefined if there is neither, nor micromamba to make one.
 * @throws if the Python that was named or made does not work, since that must not pass for a skipped check.
 */
export function findPython(): string | undefined {
  const named = process.env.LEOFADE_PYTHON;
  const python = named || join(ENVIRONMENT, process.platform === "win32" ? "python.exe" : "bin/python");
  if (hasPackages(python)) return python;
  if (named) throw new Error(`LEOFADE_PYTHON is ${named}, which cannot be run or lacks ${PACKAGES.join(" or ")}.`);
  if (spawnSync("micromamba", ["--version"]).error) return undefined;

  console.log(` Installing ${PACKAGES.join(" and ")} from conda-forge in ${ENVIRONMENT}`);
  const create = ["create", "-y", "-q", "-p", ENVIRONMENT, "--override-channels", "-c", "conda-forge"];
  spawnSync("micromamba", [...create, "python", ...PACKAGES], { stdio: ["ignore", "inherit", "inherit"] });
  if (hasPackages(python)) return python;
  throw new Error(`micromamba did not make a working environment in ${ENVIRONMENT}.`);
}
