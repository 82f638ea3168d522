/**
 * True in the checked build, which only tests use. Put every assertion under `if (CHECKED)`: the release build drops a
 * bare `assert`, but still compiles its condition. In a small function that hot loops inline, even the empty statement
 * that is left can change the order of instructions, so write `CHECKED ? checkedValue(x) : x` there.
 */
export const CHECKED: bool = !ASC_NO_ASSERT;
