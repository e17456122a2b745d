// `TextEncoder` and `TextDecoder`.
import { checkType, coded, wrongType } from "node:internal/errors";
import { binding, bytesOf } from "node:internal/utility_binding";

const { bytes: native, kinds } = binding;

export class TextEncoder {
  get encoding(): string {
    return "utf-8";
  }

  encode(text: unknown = ""): Uint8Array {
    return native.encodeUtf8(`${text}`);
  }

  encodeInto(text: string, target: Uint8Array): { read: number; written: number } {
    checkType("src", "string", text);
    if (!(target instanceof Uint8Array)) throw wrongType("dest", "an instance of Uint8Array", target);
    // No more units than bytes can fit. One more keeps the last pair of surrogates whole.
    const bytes = native.encodeUtf8(text.slice(0, target.length + 1));
    let written = Math.min(bytes.length, target.length);
    while (written < bytes.length && bytes[written] >> 6 === 2) written--;
    const fitting = bytes.subarray(0, written);
    target.set(fitting);
    return { read: native.decodeUtf8(fitting).length, written };
  }
}

interface Codec {
  name: string;
  labels: string;
  /** How many bytes at the end start a character and do not finish it. */
  unfinished(bytes: Uint8Array): number;
  /** `undefined` if the bytes are malformed and `isFatal`. */
  decode(bytes: Uint8Array, isFatal: boolean): string | undefined;
}

function fromUnits(units: Uint16Array): string {
  let text = "";
  for (let at = 0; at < units.length; at += 8192) text += String.fromCharCode(...units.subarray(at, at + 8192));
  return text;
}

function unfinishedUtf8(bytes: Uint8Array): number {
  for (let count = 1; count <= Math.min(3, bytes.length); count++) {
    const [lead, second] = bytes.subarray(-count);
    if (lead >> 6 === 2) continue;
    if (lead < 0xc2 || lead > 0xf4 || Math.clz32(~(lead << 24)) <= count) return 0;
    // Overlong forms, surrogates and what is past U+10FFFF already show in the second byte.
    const least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
    const most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
    return count === 1 || (second >= least && second <= most) ? count : 0;
  }
  return 0;
}

function utf16(name: string, labels: string, highByte: 0 | 1): Codec {
  function unfinished(bytes: Uint8Array): number {
    const odd = bytes.length % 2;
    return bytes[bytes.length - odd - 2 + highByte] >> 2 === 0x36 ? odd + 2 : odd;
  }
  function decode(bytes: Uint8Array, isFatal: boolean): string | undefined {
    const rest = unfinished(bytes);
    const units = new Uint16Array((bytes.length - rest) / 2);
    for (let at = 0; at < units.length; at++) {
      units[at] = (bytes[2 * at + highByte] << 8) | bytes[2 * at + 1 - highByte];
    }
    const text = fromUnits(units);
    if (isFatal && (rest > 0 || !text.isWellFormed())) return undefined;
    return text.toWellFormed() + (rest > 0 ? "\ufffd" : "");
  }
  return { name, labels, unfinished, decode };
}

/** The characters from 0x80 on, where Windows-1252 is not Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const CODECS: Codec[] = [
  {
    name: "utf-8",
    labels: "utf8 unicode-1-1-utf-8 unicode11utf8 unicode20utf8 x-unicode20utf8",
    unfinished: unfinishedUtf8,
    decode: (bytes, isFatal) => (isFatal && !native.isUtf8(bytes) ? undefined : native.decodeUtf8(bytes)),
  },
  utf16("utf-16le", "utf-16 ucs-2 unicode unicodefeff csunicode iso-10646-ucs-2", 1),
  utf16("utf-16be", "unicodefffe", 0),
  {
    name: "windows-1252",
    labels: "ansi_x3.4-1968 ascii cp1252 cp819 csisolatin1 ibm819 iso-8859-1 iso-ir-100 iso8859-1 iso88591 "
      + "iso_8859-1 iso_8859-1:1987 l1 latin1 us-ascii x-cp1252",
    unfinished: () => 0,
    decode: bytes => fromUnits(Uint16Array.from(bytes, byte => WINDOWS_1252.charCodeAt(byte - 0x80) || byte)),
  },
];

function optionsOf(options: unknown): Record<string, unknown> {
  if (options != null && Object(options) !== options) throw wrongType("options", "of type object", options);
  return (options ?? {}) as Record<string, unknown>;
}

function inputBytes(input: unknown): Uint8Array {
  if (ArrayBuffer.isView(input) || kinds.kindOf(input).endsWith("ArrayBuffer")) return bytesOf(input as ArrayBuffer);
  throw wrongType("input", "an instance of SharedArrayBuffer, ArrayBuffer or ArrayBufferView", input);
}

function join(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const whole = new Uint8Array(first.length + second.length);
  whole.set(first);
  whole.set(second, first.length);
  return whole;
}

export class TextDecoder {
  readonly #codec: Codec;
  readonly #fatal: boolean;
  readonly #ignoreBOM: boolean;
  #held: Uint8Array = new Uint8Array(0);
  #isAtStart = true;

  constructor(label: unknown = "utf-8", options?: unknown) {
    const wanted = `${label}`.replace(/^[\t\n\f\r ]+|[\t\n\f\r ]+$/g, "").toLowerCase();
    const { fatal, ignoreBOM } = optionsOf(options);
    const codec = CODECS.find(({ name, labels }) => name === wanted || labels.split(" ").includes(wanted));
    if (!codec) throw coded(RangeError, "ERR_ENCODING_NOT_SUPPORTED", `The "${label}" encoding is not supported`);
    this.#codec = codec;
    this.#fatal = Boolean(fatal);
    this.#ignoreBOM = Boolean(ignoreBOM);
  }

  get encoding(): string {
    return this.#codec.name;
  }

  get fatal(): boolean {
    return this.#fatal;
  }

  get ignoreBOM(): boolean {
    return this.#ignoreBOM;
  }

  decode(input: unknown = new Uint8Array(0), options?: unknown): string {
    const { stream } = optionsOf(options);
    const bytes = join(this.#held, inputBytes(input));
    const end = bytes.length - (stream ? this.#codec.unfinished(bytes) : 0);
    const text = this.#codec.decode(bytes.subarray(0, end), this.#fatal);
    const dropsMark = this.#isAtStart && !this.#ignoreBOM;
    this.#held = bytes.slice(text === undefined ? bytes.length : end);
    this.#isAtStart = !stream || (this.#isAtStart && !text);
    if (text === undefined) {
      const message = `The encoded data was not valid for encoding ${this.encoding}`;
      throw coded(TypeError, "ERR_ENCODING_INVALID_ENCODED_DATA", message);
    }
    return dropsMark && text.startsWith("\ufeff") ? text.slice(1) : text;
  }

  [Symbol.for("nodejs.util.inspect.custom")](_depth: number, options: object): string {
    const { encoding, fatal, ignoreBOM } = this;
    return `TextDecoder ${binding.inspect({ encoding, fatal, ignoreBOM }, options)}`;
  }
}

for (const { name, prototype } of [TextEncoder, TextDecoder]) {
  Object.defineProperty(prototype, Symbol.toStringTag, { value: name, configurable: true });
}
