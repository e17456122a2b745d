// `TextEncoder`.
import { decodeUtf8, encodeUtf8 } from "node:internal/bindings/buffer";
import { checkType, wrongType } from "node:internal/errors";

export class TextEncoder {
  get encoding(): string {
    return "utf-8";
  }

  encode(text: unknown = ""): Uint8Array {
    return encodeUtf8(`${text}`);
  }

  encodeInto(text: string, target: Uint8Array): { read: number; written: number } {
    checkType("src", "string", text);
    if (!(target instanceof Uint8Array)) throw wrongType("dest", "an instance of Uint8Array", target);
    // No more units than bytes can fit. One more keeps the last pair of surrogates whole.
    const bytes = encodeUtf8(text.slice(0, target.length + 1));
    let written = Math.min(bytes.length, target.length);
    while (written < bytes.length && bytes[written] >> 6 === 2) written--;
    const fitting = bytes.subarray(0, written);
    target.set(fitting);
    return { read: decodeUtf8(fitting).length, written };
  }
}

Object.defineProperty(TextEncoder.prototype, Symbol.toStringTag, { value: "TextEncoder", configurable: true });
