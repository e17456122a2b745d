// `Buffer`, with the types of the members that other modules use.

export interface Buffer extends Uint8Array {
  toString(encoding?: string, start?: number, end?: number): string;
  subarray(start?: number, end?: number): Buffer & Uint8Array<ArrayBuffer>;
}

interface BufferClass {
  alloc(size: number): Buffer;
  byteLength(data: string | Uint8Array, encoding?: string): number;
  concat(parts: readonly Uint8Array[]): Buffer;
  from(data: unknown, encoding?: string): Buffer;
  from(memory: ArrayBufferLike, offset: number, length: number): Buffer;
  isBuffer(value: unknown): value is Buffer;
  isEncoding(name: unknown): name is string;
}

interface Buffers {
  Buffer: BufferClass;
  encodeUtf8(this: void, text: string): Uint8Array;
  decodeUtf8(this: void, bytes: Uint8Array): string;
  /** The usual spelling. It throws for an unknown encoding. */
  encodingName(this: void, encoding: unknown): string;
  isUtf8(bytes: Uint8Array): boolean;
  isAscii(bytes: Uint8Array): boolean;
  shownBytes: number;
}

export const buffers = (globalThis as unknown as Record<"jsmelt:buffer", Buffers>)["jsmelt:buffer"];
export const Buffer = buffers.Buffer;
export const { decodeUtf8, encodeUtf8, encodingName } = buffers;
