// Checks an Arrow file's footer and the header of each record batch against the file. apache-arrow trusts them: given
// a wrong length or offset it may loop for ever, allocate gigabytes, or return other rows. Importing this module loads it.

import type { FileHandle } from "node:fs/promises";
import { DataType, type Field, MetadataVersion, Schema } from "apache-arrow";
import { Footer } from "apache-arrow/fb/footer";
import { Message } from "apache-arrow/fb/message";
import { MessageHeader } from "apache-arrow/fb/message-header";
import { RecordBatch as RecordBatchHeader } from "apache-arrow/fb/record-batch";
import { ByteBuffer } from "flatbuffers";
import type { Column } from "../../base/columns/column.js";
import { isFieldOf } from "./arrow.js";
import { ARROW_MARK, END_OF_STREAM, TAIL_BYTES } from "./wholeness.js";

/** A message begins with this marker and its header's length, each in four bytes. */
const CONTINUATION = -1;
const PREFIX_BYTES = 8;
/** The magic bytes at the start of a file, with their padding. */
const HEAD_BYTES = 8;
/** Ours are a few kB, and a footer grows by 24 bytes for each record batch. */
const MOST_HEADER_BYTES = 2 ** 24;
/** Writers pad a buffer to 8 or to 64 bytes. */
const MOST_PADDING_BYTES = 63;

function check(isRight: unknown, problem: string): asserts isRight {
  if (!isRight) throw new Error(problem);
}

/** A header's bytes, which throw on any read outside them, and on more reads than a sound header could need. */
class BoundedBytes extends ByteBuffer {
  private readsLeft = 64 * this.capacity();

  override readUint16(offset: number): number {
    return super.readUint16(this.allowed(offset, 2));
  }

  override readInt32(offset: number): number {
    return super.readInt32(this.allowed(offset, 4));
  }

  override __vector_len(offset: number): number {
    const length = super.__vector_len(offset);
    this.allowed(this.__vector(offset), length);
    return length;
  }

  override __string(offset: number): string | Uint8Array {
    this.readsLeft -= this.__vector_len(offset);
    return super.__string(offset);
  }

  private allowed(offset: number, bytes: number): number {
    const isInside = offset >= 0 && bytes >= 0 && offset + bytes <= this.capacity();
    check(isInside && --this.readsLeft > 0, "a header points outside itself");
    return offset;
  }
}

async function bytesAt(file: FileHandle, position: number, length: number): Promise<Buffer> {
  check(position >= 0 && length > 0 && length <= MOST_HEADER_BYTES, "a header has an impossible place or length");
  const bytes = Buffer.alloc(length);
  check((await file.read(bytes, 0, length, position)).bytesRead === length, "a header lies beyond its end");
  return bytes;
}

/** The bytes of each buffer that a column needs for its values. Text has its offsets, and then any number of bytes. */
function valueBytesOf({ name, type }: Field, rows: number): (number | undefined)[] {
  if (DataType.isBool(type)) return [Math.ceil(rows / 8)];
  if (DataType.isUtf8(type)) return [4 * (rows + 1), undefined];
  if (DataType.isTimestamp(type)) return [8 * rows];
  check(DataType.isInt(type) || DataType.isFloat(type), `its column ${name} has a type that leofade never writes`);
  return [type.ArrayType.BYTES_PER_ELEMENT * rows];
}

/** Checks that a record batch's buffers have the sizes of its rows, and fill its body in order. */
function checkRecordBatch(header: RecordBatchHeader, fields: readonly Field[], bodyBytes: number): void {
  check(!header.compression(), "it is compressed, so another program has saved it again");
  const problem = "a record batch's header does not agree with its columns";
  const rows = Number(header.length());
  check(rows >= 0 && header.nodesLength() === fields.length && header.variadicBufferCountsLength() === 0, problem);
  let [buffers, end] = [0, 0];
  const checkNextBuffer = (neededBytes: number | undefined): void => {
    const buffer = buffers < header.buffersLength() && header.buffers(buffers++);
    check(buffer, problem);
    const [start, bytes] = [Number(buffer.offset()), Number(buffer.length())];
    const isPadding = (gap: number): boolean => gap >= 0 && gap <= MOST_PADDING_BYTES;
    check(isPadding(bytes - (neededBytes ?? 0)) || (neededBytes === undefined && bytes >= 0), problem);
    check(start % 8 === 0 && isPadding(start - end), problem);
    end = start + bytes;
  };
  fields.forEach((field, i) => {
    const node = header.nodes(i);
    const nulls = Number(node?.nullCount());
    check(Number(node?.length()) === rows && nulls >= 0 && nulls <= (field.nullable ? rows : 0), problem);
    checkNextBuffer(nulls > 0 ? Math.ceil(rows / 8) : 0);
    // Writers differ on whether text with no rows has an offset.
    for (const bytes of valueBytesOf(field, rows)) checkNextBuffer(rows === 0 ? 0 : bytes);
  });
  check(buffers === header.buffersLength() && end <= bodyBytes, problem);
}

/** Reads the header of the message at `position`. Returns it with its length, prefix included. */
async function messageAt(file: FileHandle, position: number): Promise<{ message: Message; headerBytes: number }> {
  const prefix = await bytesAt(file, position, PREFIX_BYTES);
  check(prefix.readInt32LE(0) === CONTINUATION, "a record batch is not where the footer says");
  const bytes = await bytesAt(file, position + PREFIX_BYTES, prefix.readInt32LE(4));
  const message = Message.getRootAsMessage(new BoundedBytes(bytes));
  // For other versions, apache-arrow finds the buffers at other places in the header.
  check(message.version() === MetadataVersion.V5, "a record batch is of another version of the format");
  check(message.customMetadataLength() === 0, "a record batch has notes that leofade never writes");
  return { message, headerBytes: PREFIX_BYTES + bytes.length };
}

/**
 * Checks every header in an Arrow file, and that it has the given columns. It reads none of the rows.
 * @throws Error, with a message that says what is wrong with "it".
 */
export async function checkHeaders(file: FileHandle, size: number, columns: readonly Column[] = []): Promise<void> {
  const head = await bytesAt(file, 0, ARROW_MARK.length);
  check(head.equals(ARROW_MARK), "it does not begin as an Arrow file does");
  const footerBytes = (await bytesAt(file, size - TAIL_BYTES, TAIL_BYTES)).readInt32LE(0);
  const footerStart = size - TAIL_BYTES - footerBytes;
  const footer = Footer.getRootAsFooter(new BoundedBytes(await bytesAt(file, footerStart, footerBytes)));
  const schema = footer.schema();
  const isPlain = footer.version() === MetadataVersion.V5 && footer.dictionariesLength() === 0;
  check(schema && isPlain, "its footer is not one that leofade writes");
  const { fields } = Schema.decode(schema, new Map(), footer.version());
  const lacking = columns.find((column) => !fields.some((field) => isFieldOf(column, field)));
  check(!lacking, `it has no ${lacking?.type} column ${lacking?.name}`);

  // Up to version 1.0, files lacked the schema message, so that their first record batch came straight away.
  const first = await messageAt(file, HEAD_BYTES);
  let position = HEAD_BYTES + (first.message.headerType() === MessageHeader.Schema ? first.headerBytes : 0);
  for (let i = 0; i < footer.recordBatchesLength(); i++) {
    const block = footer.recordBatches(i);
    const { message, headerBytes } = await messageAt(file, position);
    const bodyBytes = Number(message.bodyLength());
    check(
      Number(block?.offset()) === position &&
        block?.metaDataLength() === headerBytes &&
        Number(block.bodyLength()) === bodyBytes,
      "a record batch is not where the footer says",
    );
    const header = message.headerType() === MessageHeader.RecordBatch && message.header(new RecordBatchHeader());
    check(header, "a record batch has no header");
    checkRecordBatch(header, fields, bodyBytes);
    position += headerBytes + bodyBytes;
  }
  check(position + END_OF_STREAM.length === footerStart, "its record batches do not fill it");
}
