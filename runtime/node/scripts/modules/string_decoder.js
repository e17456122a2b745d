// `node:string_decoder`.
"use strict";
const { Buffer, _canonicalEncoding } = require("node:buffer");
const { wrongType } = require("node:internal/errors");
const { bytesOf } = require("node:internal/utility_binding");

// How many bytes at the end belong to a character, or a base64 group, that is not complete.
function incomplete(bytes, encoding) {
  if (encoding.startsWith("base64")) return bytes.length % 3;
  if (encoding === "utf16le") {
    const odd = bytes.length % 2;
    return bytes[bytes.length - odd - 1] >> 2 === 0x36 ? odd + 2 : odd;
  }
  for (let count = 1; encoding === "utf8" && count <= Math.min(3, bytes.length); count++) {
    const length = Math.clz32(~(bytes[bytes.length - count] << 24));
    if (length !== 1) return length > count && length <= 4 ? count : 0;
  }
  return 0;
}

function StringDecoder(encoding) {
  this.encoding = _canonicalEncoding(encoding);
  this._held = Buffer.alloc(0);
}

StringDecoder.prototype.write = function (chunk) {
  if (typeof chunk === "string") return chunk;
  if (!ArrayBuffer.isView(chunk)) throw wrongType("buf", "an instance of Buffer, TypedArray, or DataView", chunk);
  const bytes = Buffer.concat([this._held, bytesOf(chunk)]), end = bytes.length - incomplete(bytes, this.encoding);
  this._held = bytes.subarray(end);
  return bytes.toString(this.encoding, 0, end);
};

StringDecoder.prototype.end = function (chunk = "") {
  const text = this.write(chunk) + this._held.toString(this.encoding);
  this._held = Buffer.alloc(0);
  return text;
};

module.exports = { StringDecoder };
