// `TextEncoder` and `TextDecoder`.
"use strict";
const { Buffer, isUtf8 } = require("node:buffer");
const { StringDecoder } = require("node:string_decoder");
const { coded } = require("node:internal/errors");
const { bytes: native } = globalThis["jsmelt:node"];

class TextEncoder {
  get encoding() { return "utf-8"; }
  encode(text = "") { return native.encodeUtf8(text); }

  encodeInto(text, target) {
    const bytes = Buffer.from(target.buffer, target.byteOffset, target.length), written = bytes.write(text);
    return { read: bytes.toString("utf8", 0, written).length, written };
  }
}

const ENCODINGS = { __proto__: null, utf8: "utf-8", "utf-8": "utf-8", "utf-16": "utf-16le", "utf-16le": "utf-16le" };

class TextDecoder {
  #decoder;
  #isAtStart = true;

  constructor(label = "utf-8", { fatal = false, ignoreBOM = false } = {}) {
    this.encoding = ENCODINGS[String(label).trim().toLowerCase()];
    if (!this.encoding) throw coded(RangeError, "ERR_ENCODING_NOT_SUPPORTED", `The "${label}" encoding is not supported`);
    Object.assign(this, { fatal, ignoreBOM });
    this.#decoder = new StringDecoder(this.encoding);
  }

  decode(input = new Uint8Array(0), { stream = false } = {}) {
    const bytes = ArrayBuffer.isView(input) ? Buffer.from(input.buffer, input.byteOffset, input.byteLength) : Buffer.from(input);
    const before = this.#decoder._held;
    let text = stream ? this.#decoder.write(bytes) : this.#decoder.end(bytes);
    const usedLength = before.length + bytes.length - this.#decoder._held.length;
    if (this.fatal && !(this.encoding === "utf-8" ? isUtf8(Buffer.concat([before, bytes], usedLength)) : text.isWellFormed())) {
      throw coded(TypeError, "ERR_ENCODING_INVALID_ENCODED_DATA", `The encoded data was not valid for encoding ${this.encoding}`);
    }
    const hasMark = this.#isAtStart && !this.ignoreBOM && text.startsWith("\ufeff");
    this.#isAtStart = !stream || (this.#isAtStart && text === "");
    return (hasMark ? text.slice(1) : text).toWellFormed();
  }
}

module.exports = { TextEncoder, TextDecoder };
