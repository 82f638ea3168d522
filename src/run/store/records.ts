// Files of MessagePack records. Each record follows its length and its CRC-32, both little-endian.

import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { crc32 } from "node:zlib";
import { decode, Encoder, ExtensionCodec } from "@msgpack/msgpack";

const HEAD_BYTES = 8;

/** A type's index in this list is its MessagePack extension type in the files. Uint8Array has a built-in type. */
const ARRAY_TYPES = [Uint32Array, Float32Array, Float64Array, BigInt64Array];

const extensionCodec = new ExtensionCodec();
for (const [type, ArrayType] of ARRAY_TYPES.entries()) {
  extensionCodec.register({
    type,
    encode: (value) =>
      value instanceof ArrayType ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength) : null,
    // The bytes are copied, because a typed array needs an aligned buffer.
    decode: (bytes) => new ArrayType(new Uint8Array(bytes).buffer),
  });
}

export class DamagedRecord extends Error {}

/** The CRC covers `owner` too, so that a record of another campaign counts as damaged. */
export class RecordEncoder {
  private readonly encoder = new Encoder({ extensionCodec, ignoreUndefined: true });

  constructor(private readonly owner: string) {}

  /** Returns a record's header and body, which are valid until the next call. */
  encode(value: unknown): Uint8Array[] {
    const body = this.encoder.encodeSharedRef(value);
    const head = Buffer.alloc(HEAD_BYTES);
    head.writeUInt32LE(body.length, 0);
    head.writeUInt32LE(crc32(body, crc32(this.owner)), 4);
    return [head, body];
  }
}

/** The records in a file's first `bytes`, by default all, with one in memory at a time. */
export function* readRecords(path: string, owner: string, bytes?: number): Generator<unknown, void> {
  if (bytes === 0) return;
  const descriptor = openSync(path, "r");
  try {
    const { size } = fstatSync(descriptor);
    let position = 0;
    const take = (length: number): Uint8Array => {
      if (position + length > size) throw new DamagedRecord(`${path} is cut short`);
      const taken = new Uint8Array(length);
      position += readSync(descriptor, taken, 0, length, position);
      return taken;
    };
    do {
      const head = new DataView(take(HEAD_BYTES).buffer);
      const body = take(head.getUint32(0, true));
      if (crc32(body, crc32(owner)) !== head.getUint32(4, true)) {
        throw new DamagedRecord(`${path} is damaged, or is not of the campaign in its manifest`);
      }
      yield decode(body, { extensionCodec });
    } while (position < (bytes ?? size));
  } finally {
    closeSync(descriptor);
  }
}
