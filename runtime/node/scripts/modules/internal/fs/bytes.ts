// Part of any view as a `Buffer` over the same memory.
import { Buffer } from "node:internal/bindings/buffer";

export function bytesOf(view: ArrayBufferView, offset = 0, length = view.byteLength - offset): Buffer {
  if (length === view.byteLength && Buffer.isBuffer(view)) return view;
  return Buffer.from(view.buffer, view.byteOffset + offset, length);
}
