// `node:string_decoder`.
import { Buffer, encodingName } from "node:internal/bindings/buffer";
import { bytesOf } from "node:internal/bytes";
import { callable } from "node:internal/callable";
import { invalidThis, wrongType } from "node:internal/errors";

const HELD = Symbol("held");
const NOTHING = Buffer.alloc(0);

/** The length of the UTF-8 sequence that a byte starts, and 1 for one that goes on with a sequence. */
const leadingOnes = (byte: number): number => Math.clz32(~(byte << 24));
const isLeadSurrogate = (highByte: number): boolean => highByte >> 2 === 0x36;

/** How many bytes at the end belong to a character, or a group of base64, that is not complete. */
function unfinished(bytes: Uint8Array, encoding: string, wasHolding: boolean): number {
  const { length } = bytes;
  if (encoding === "utf8") {
    for (let count = 1; count <= Math.min(3, length); count++) {
      const whole = leadingOnes(bytes[length - count]);
      if (whole !== 1) return whole > count && whole <= 4 ? count : 0;
    }
    return 0;
  }
  if (encoding !== "utf16le") return encoding.startsWith("base64") ? length % 3 : 0;
  if (length % 2 === 0) return length > 0 && isLeadSurrogate(bytes[length - 1]) ? 2 : 0;
  return wasHolding && length === 3 && isLeadSurrogate(bytes[1]) ? 3 : 1;
}

class Decoder {
  declare encoding: string;
  declare [HELD]: Buffer;

  write(chunk: unknown): string {
    if (typeof chunk === "string") return chunk;
    if (!ArrayBuffer.isView(chunk)) throw wrongType("buf", "an instance of Buffer, TypedArray, or DataView", chunk);
    const held = this[HELD];
    if (!held) throw invalidThis("StringDecoder");
    const bytes = held.length === 0 && Buffer.isBuffer(chunk) ? chunk : Buffer.concat([held, bytesOf(chunk)]);
    const end = bytes.length - unfinished(bytes, this.encoding, held.length > 0);
    this[HELD] = end === bytes.length ? NOTHING : Buffer.from(bytes.subarray(end));
    return bytes.toString(this.encoding, 0, end);
  }

  end(chunk: unknown = ""): string {
    const text = this.write(chunk) + this[HELD].toString(this.encoding);
    this[HELD] = NOTHING;
    return text;
  }

  // Packages that inherit from the class use the rest.
  text(bytes: Uint8Array, start: number): string {
    this[HELD] = NOTHING;
    return this.write(bytes.subarray(start));
  }

  get lastChar(): Buffer {
    const bytes = Buffer.alloc(4);
    bytes.set(this[HELD] ?? NOTHING);
    return bytes;
  }

  get lastTotal(): number {
    const held = this[HELD];
    if (!held?.length) return 0;
    return this.encoding === "utf8" ? leadingOnes(held[0]) : this.encoding !== "utf16le" ? 3 : held.length > 1 ? 4 : 2;
  }

  get lastNeed(): number {
    return this.lastTotal - (this[HELD]?.length ?? 0);
  }
}

const StringDecoder = callable(Decoder, function StringDecoder(this: Decoder, encoding?: string) {
  this.encoding = encodingName(encoding);
  this[HELD] = NOTHING;
});

export = { StringDecoder };
