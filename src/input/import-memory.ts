// Rewrites the kernels so that they import their memory, whose size the caller then chooses. A second build would do the
// same, but would slow every installation for the sake of a few. The format is in chapter 5 of the WebAssembly standard.

const HEADER_BYTES = 8;
const [TYPE_SECTION, IMPORT_SECTION, MEMORY_SECTION] = [1, 2, 5];
const [MEMORY_KIND, NO_MAXIMUM] = [2, 0];

const nameBytes = (name: string): number[] => [name.length, ...Buffer.from(name)];

/** Splits a module into its sections. Each is an id, its content's length in LEB128, and that content. */
function* sectionsOf(bytes: Uint8Array): Generator<Uint8Array, void> {
  for (let start = HEADER_BYTES; start < bytes.length; ) {
    let [content, length] = [start + 1, 0];
    for (let shift = 0, byte = 0x80; byte & 0x80; shift += 7) {
      byte = bytes[content++] ?? 0;
      length += (byte & 0x7f) * 2 ** shift;
    }
    yield bytes.subarray(start, content + length);
    start = content + length;
  }
}

/** Takes a module that imports nothing, and returns one that imports `env.memory` in place of its own memory. */
export function withImportedMemory(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const imports = [1, ...nameBytes("env"), ...nameBytes("memory"), MEMORY_KIND, NO_MAXIMUM, 0];
  const importSection = Uint8Array.of(IMPORT_SECTION, imports.length, ...imports);
  const sections = [...sectionsOf(bytes)].flatMap((section) => {
    if (section[0] === MEMORY_SECTION) return [];
    return section[0] === TYPE_SECTION ? [section, importSection] : [section];
  });
  return new Uint8Array(Buffer.concat([bytes.subarray(0, HEADER_BYTES), ...sections]));
}
