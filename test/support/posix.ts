// Tests of what only POSIX systems have.

import { testWhereAble } from "./shared.js";

export const onWindows = process.platform === "win32";

const LACKS = {
  shell: "Windows has no POSIX shell",
  signals: "Windows cannot send a signal that a process may catch",
  symlinks: "on Windows, making a symbolic link needs a privilege",
};

/** On Windows it is skipped, and says why. */
export function posixTest(need: keyof typeof LACKS, name: string, body: () => unknown): void {
  testWhereAble(onWindows && LACKS[need], name, body);
}
