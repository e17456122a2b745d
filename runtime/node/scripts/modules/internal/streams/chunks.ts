// What streams carry, and the parts of `Buffer` and `StringDecoder` that they use.
import buffer = require("node:buffer");
import stringDecoder = require("node:string_decoder");
import { coded, wrongType } from "node:internal/errors";
import { inspect } from "node:internal/option_checks";

export interface Bytes extends Uint8Array {
  toString(encoding?: string): string;
  subarray(start?: number, end?: number): Bytes & Uint8Array<ArrayBuffer>;
}

export interface Decoder {
  readonly encoding: string;
  write(chunk: Uint8Array | string): string;
  end(): string;
}

export const Buffer = buffer.Buffer as unknown as {
  alloc(size: number): Bytes;
  byteLength(data: string | Uint8Array, encoding?: string): number;
  concat(parts: readonly Uint8Array[]): Bytes;
  from(data: string | Uint8Array, encoding?: string): Bytes;
  from(memory: ArrayBufferLike, offset: number, length: number): Bytes;
  isBuffer(value: unknown): value is Bytes;
  isEncoding(name: unknown): name is string;
};

export const StringDecoder = stringDecoder.StringDecoder as unknown as new (encoding?: string) => Decoder;

export function checkEncoding(encoding: unknown): string {
  if (Buffer.isEncoding(encoding)) return encoding;
  throw coded(TypeError, "ERR_UNKNOWN_ENCODING", `Unknown encoding: ${typeof encoding === "string" ? encoding : inspect(encoding)}`);
}

// A buffer over the same memory.
export function viewAsBuffer(view: ArrayBufferView): Bytes {
  return Buffer.isBuffer(view) ? view : Buffer.from(view.buffer, view.byteOffset, view.byteLength);
}

export function notBytes(chunk: unknown, name = "chunk"): Error {
  return wrongType(name, "of type string or an instance of Buffer, TypedArray, or DataView", chunk);
}
