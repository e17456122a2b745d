// Any binary data as a `Uint8Array` over the same memory.

export function bytesOf(source: ArrayBufferView | ArrayBufferLike): Uint8Array {
  if (source.byteLength === 0) return new Uint8Array(0);
  if (!ArrayBuffer.isView(source)) return new Uint8Array(source);
  return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
}
