// `node:buffer`. The class itself is in Rust.
import { atob, btoa } from "node:internal/base64";
import { Buffer, buffers } from "node:internal/bindings/buffer";
import { kinds } from "node:internal/bindings/kinds";
import { bytesOf } from "node:internal/bytes";
import { coded, wrongType } from "node:internal/errors";

const MAX_LENGTH = Number.MAX_SAFE_INTEGER;
const MAX_STRING_LENGTH = 2 ** 29 - 24;
/** The last code point that each encoding of `transcode` has. */
const LAST_CHARACTERS: Record<string, number | undefined> = { ascii: 0x7f, latin1: 0xff, utf8: 0x10ffff, utf16le: 0x10ffff };

function inputBytes(input: unknown): Uint8Array {
  const kind = kinds.kindOf(input);
  if (kind === "TypedArray" || kind.endsWith("ArrayBuffer")) return bytesOf(input as ArrayBuffer);
  throw wrongType("input", "an instance of ArrayBuffer, Buffer, or TypedArray", input);
}

function transcode(source: unknown, from: unknown, to: unknown): Buffer {
  if (!(source instanceof Uint8Array)) throw wrongType("source", "an instance of Buffer or Uint8Array", source);
  const [first, second] = [from, to].map(name => (Buffer.isEncoding(name) ? buffers.encodingName(name) : ""));
  const last = LAST_CHARACTERS[second];
  if (last === undefined || LAST_CHARACTERS[first] === undefined) {
    throw coded(Error, "U_ILLEGAL_ARGUMENT_ERROR", "Unable to transcode Buffer [U_ILLEGAL_ARGUMENT_ERROR]");
  }
  const text = Buffer.from(source).toString(first);
  const fit = (character: string): string => ((character.codePointAt(0) as number) <= last ? character : "?");
  return Buffer.from(last > 0xff ? text : Array.from(text, fit).join(""), second);
}

export = {
  Buffer,
  atob,
  btoa,
  isAscii: (input: unknown): boolean => buffers.isAscii(inputBytes(input)),
  isUtf8: (input: unknown): boolean => buffers.isUtf8(inputBytes(input)),
  transcode,
  constants: Object.freeze({ MAX_LENGTH, MAX_STRING_LENGTH }),
  kMaxLength: MAX_LENGTH,
  kStringMaxLength: MAX_STRING_LENGTH,
  get INSPECT_MAX_BYTES(): number { return buffers.shownBytes; },
  set INSPECT_MAX_BYTES(count: number) { buffers.shownBytes = count; },
};
