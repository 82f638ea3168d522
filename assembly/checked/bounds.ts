// Bounds checks for raw memory, in the checked build only. WASM traps only outside the whole memory, so an overrun
// would otherwise change the next buffer in silence. instrument.js puts `checkAccess` before every load and store.
//
// Each buffer has whole pages to itself, with a guard zone on either side. A table gives the bounds of the buffer that
// owns each page. So an access that misses its buffer by anything from one byte to two guard zones always fails.
//
//   0        HEAP_START                     TABLE_START   BUFFERS_START
//   | null   | constants, objects, arrays   | table       | guard  buffer  guard | guard  buffer  guard | ...

const PAGE_SHIFT: usize = 16;
const PAGE_BYTES: usize = 1 << PAGE_SHIFT;
const GUARD_BYTES: usize = PAGE_BYTES / 2;

/** The `memoryBase` of the checked target in asconfig.json. */
const HEAP_START: usize = PAGE_BYTES;
const TABLE_START: usize = 256 * PAGE_BYTES;
/** An entry of the table is the three fields below, padded. There is one for each of the 2^16 possible pages. */
const ENTRY_BYTES: usize = 16;
const BUFFERS_START: usize = TABLE_START + (ENTRY_BYTES << 16);

// The offsets of an entry's fields: the buffer's address, its size and, if it is a column, the bytes of one sample.
const START: usize = 0;
const BYTES: usize = 4;
const BYTES_PER_SAMPLE: usize = 8;

let buffersEnd: usize = BUFFERS_START;
let unusedSamples: i32 = 0;

function entryOf(address: usize): usize {
  return TABLE_START + (address >> PAGE_SHIFT) * ENTRY_BYTES;
}

/** The memory that a buffer takes up with its guard zones. */
export function guardedBytes(bytes: usize): usize {
  return (bytes + 2 * GUARD_BYTES + PAGE_BYTES - 1) & ~(PAGE_BYTES - 1);
}

/** Allows access to only the first `bytes` of a buffer that was allocated with room for `capacity`. */
export function setBounds(start: usize, capacity: usize, bytes: usize, bytesPerSample: usize = 0): void {
  const end = entryOf(start + guardedBytes(capacity));
  for (let entry = entryOf(start); entry < end; entry += ENTRY_BYTES) {
    store<usize>(entry + START, start);
    store<usize>(entry + BYTES, bytes);
    store<usize>(entry + BYTES_PER_SAMPLE, bytesPerSample);
  }
}

export function allocateGuarded(bytes: usize): usize {
  const start = buffersEnd + GUARD_BYTES;
  buffersEnd += guardedBytes(bytes);
  const missingPages = <i32>(buffersEnd >> PAGE_SHIFT) - memory.size();
  // Growing is slow, so it is done in large steps.
  if (missingPages > 0) assert(memory.grow(max(missingPages, 256)) >= 0, "The memory cannot grow");
  setBounds(start, bytes, bytes);
  return start;
}

/** Copies a buffer to a larger one, and returns the new address. Any later use of the old address fails. */
export function moveGuarded(start: usize, capacity: usize, newCapacity: usize): usize {
  const newStart = allocateGuarded(newCapacity);
  memory.copy(newStart, start, capacity);
  setBounds(start, capacity, 0);
  return newStart;
}

/** Cuts a buffer into `count` buffers of `bytes` each, which lie `guardedBytes(bytes)` apart. */
export function splitGuarded(start: usize, count: i32, bytes: usize, bytesPerSample: usize = 0): void {
  for (let i = 0; i < count; i++) setBounds(start + <usize>i * guardedBytes(bytes), bytes, bytes, bytesPerSample);
}

/** Shortens every column by so many samples, so that the room for the longest pass hides no shorter pass's overrun. */
export function setUnusedSamples(samples: i32): void {
  unusedSamples = samples;
}

function failAccess(address: usize, bytes: usize, start: usize, size: i32): void {
  const place =
    start === 0
      ? `address ${address}, which is in no buffer`
      : `offset ${<i32>(address - start)} of a buffer of ${size} bytes`;
  abort(`Out of bounds: ${bytes} bytes at ${place}`);
}

/** Fails unless the `bytes` at `pointer + offset` lie in one buffer, or among the objects. Returns `pointer`. */
export function checkAccess(pointer: usize, offset: usize, bytes: usize): usize {
  const address = pointer + offset;
  if (address >= HEAP_START && address < TABLE_START) return pointer;
  const entry = entryOf(address);
  const start = load<usize>(entry + START);
  const size = load<i32>(entry + BYTES) - load<i32>(entry + BYTES_PER_SAMPLE) * unusedSamples;
  if (<i64>(address - start) + <i64>bytes > <i64>size) failAccess(address, bytes, start, size);
  return pointer;
}
