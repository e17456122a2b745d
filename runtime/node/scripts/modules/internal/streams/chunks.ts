// What streams carry, and the part of `StringDecoder` that they use.
import stringDecoder = require("node:string_decoder");
import { Buffer } from "node:internal/bindings/buffer";
import { inspect } from "node:internal/bindings/common";
import { coded, wrongType } from "node:internal/errors";

export interface Decoder {
  readonly encoding: string;
  write(chunk: Uint8Array | string): string;
  end(): string;
}

export const StringDecoder = stringDecoder.StringDecoder as unknown as new (encoding?: string) => Decoder;

export function checkEncoding(encoding: unknown): string {
  if (Buffer.isEncoding(encoding)) return encoding;
  throw coded(TypeError, "ERR_UNKNOWN_ENCODING", `Unknown encoding: ${typeof encoding === "string" ? encoding : inspect(encoding)}`);
}

// A buffer over the same memory.
export function viewAsBuffer(view: ArrayBufferView): Buffer {
  return Buffer.isBuffer(view) ? view : Buffer.from(view.buffer, view.byteOffset, view.byteLength);
}

export function notBytes(chunk: unknown, name = "chunk"): Error {
  return wrongType(name, "of type string or an instance of Buffer, TypedArray, or DataView", chunk);
}
