// The little of `Buffer` that `fs` needs.
import buffer = require("node:buffer");

export interface Buffer extends Uint8Array {
  toString(encoding?: string): string;
}

interface BufferClass {
  alloc(size: number): Buffer;
  concat(parts: Uint8Array[]): Buffer;
  from(data: unknown, encoding?: string): Buffer;
  from(memory: ArrayBufferLike, offset: number, length: number): Buffer;
  isEncoding(name: unknown): boolean;
}

export const buffers = buffer.Buffer as unknown as BufferClass;

/** A `Buffer` over the same memory. */
export function bytesOf(view: ArrayBufferView, offset = 0, length = view.byteLength - offset): Buffer {
  return buffers.from(view.buffer, view.byteOffset + offset, length);
}
