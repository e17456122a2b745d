// `node:buffer`.
"use strict";
const { coded, wrongType, outOfRange } = require("node:internal/errors");
const { bytes: native } = globalThis["jsmelt:node"];

function fromCodes(codes) {
  let text = "";
  for (let at = 0; at < codes.length; at += 8192) text += String.fromCharCode.apply(null, codes.subarray(at, at + 8192));
  return text;
}

function toCodes(Type, text) {
  const codes = new Type(text.length);
  for (let at = 0; at < text.length; at++) codes[at] = text.charCodeAt(at);
  return codes;
}

// Takes either alphabet, and skips what belongs to neither.
function fromBase64(text) {
  const letters = text.split("=", 1)[0].replaceAll("-", "+").replaceAll("_", "/").replace(/[^A-Za-z0-9+/]/g, "");
  return Uint8Array.fromBase64(letters.length % 4 === 1 ? letters.slice(0, -1) : letters);
}

const utf8 = { name: "utf8", encode: native.encodeUtf8, decode: native.decodeUtf8 };
const latin1 = { name: "latin1", encode: text => toCodes(Uint8Array, text), decode: fromCodes };
const utf16le = {
  name: "utf16le",
  encode: text => new Uint8Array(toCodes(Uint16Array, text).buffer),
  decode: bytes => fromCodes(new Uint16Array(new Uint8Array(bytes).buffer, 0, bytes.length >> 1)),
};
const codecs = {
  __proto__: null, utf8, "utf-8": utf8, latin1, binary: latin1, utf16le, "utf-16le": utf16le, ucs2: utf16le, "ucs-2": utf16le,
  ascii: { name: "ascii", encode: latin1.encode, decode: bytes => fromCodes(Uint8Array.from(bytes, byte => byte & 127)) },
  hex: { name: "hex", encode: text => Uint8Array.fromHex(/^(?:[0-9a-f]{2})*/i.exec(text)[0]), decode: bytes => bytes.toHex() },
  base64: { name: "base64", encode: fromBase64, decode: bytes => bytes.toBase64() },
  base64url: { name: "base64url", encode: fromBase64, decode: bytes => bytes.toBase64({ alphabet: "base64url", omitPadding: true }) },
};

function codec(encoding) {
  const found = codecs[String(encoding || "utf8").toLowerCase()];
  if (!found) throw coded(TypeError, "ERR_UNKNOWN_ENCODING", `Unknown encoding: ${encoding}`);
  return found;
}

// The real constructor. `Buffer` shares its prototype, and can be called without `new`.
class Bytes extends Uint8Array {}

function Buffer(value, second, third) {
  return typeof value === "number" ? Buffer.alloc(value) : Buffer.from(value, second, third);
}
Object.setPrototypeOf(Buffer, Uint8Array);
Buffer.prototype = Bytes.prototype;
Bytes.prototype.constructor = Buffer;
Object.defineProperty(Buffer, Symbol.species, { value: Bytes, configurable: true });

const view = bytes => new Bytes(bytes.buffer, bytes.byteOffset, bytes.byteLength);
const isArrayBuffer = value => value instanceof ArrayBuffer || value instanceof SharedArrayBuffer;
const toBytes = (value, encoding) => (typeof value === "number" ? Uint8Array.of(value) : typeof value === "string" ? codec(encoding).encode(value) : value);

function compare(a, b) {
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at++) if (a[at] !== b[at]) return a[at] < b[at] ? -1 : 1;
  return Math.sign(a.length - b.length);
}

Object.assign(Buffer, {
  poolSize: 8192,
  compare,
  isBuffer: value => value instanceof Buffer,
  isEncoding: encoding => typeof encoding === "string" && encoding.toLowerCase() in codecs,
  byteLength: (value, encoding) => toBytes(value, encoding).byteLength,
  allocUnsafe: size => Buffer.alloc(size),
  allocUnsafeSlow: size => Buffer.alloc(size),

  alloc(size, fill, encoding) {
    if (typeof size !== "number") throw wrongType("size", "of type number", size);
    if (!(size >= 0)) throw outOfRange("size", `>= 0 && <= ${Number.MAX_SAFE_INTEGER}`, size);
    return fill ? new Bytes(size).fill(fill, encoding) : new Bytes(size);
  },

  from(value, second, third) {
    if (typeof value === "string") return view(codec(typeof second === "string" ? second : undefined).encode(value));
    if (isArrayBuffer(value)) return new Bytes(value, second, third);
    if (value?.type === "Buffer" && Array.isArray(value.data)) return new Bytes(value.data);
    if (value instanceof String) return Buffer.from(String(value), second);
    if (typeof value === "object" && value?.length !== undefined) return new Bytes(value);
    throw wrongType("value", "of type string or an instance of Buffer, ArrayBuffer, or Array or an Array-like Object", value);
  },

  concat(list, length = list.reduce((total, part) => total + part.length, 0)) {
    const whole = new Bytes(length);
    let at = 0;
    for (const part of list) {
      if (!(part instanceof Uint8Array)) throw wrongType("list", "an array of Buffer or Uint8Array", part);
      at += Bytes.prototype.copy.call(part, whole, at);
    }
    return whole;
  },
});

function search(buffer, value, from, encoding, step) {
  if (typeof from === "string") [from, encoding] = [undefined, from];
  const wanted = toBytes(value, encoding), last = buffer.length - wanted.length;
  const start = from === undefined ? (step > 0 ? 0 : last) : from < 0 ? buffer.length + from : from;
  for (let at = step > 0 ? Math.max(start, 0) : Math.min(start, last); at >= 0 && at <= last; at += step) {
    let matched = 0;
    while (matched < wanted.length && buffer[at + matched] === wanted[matched]) matched++;
    if (matched === wanted.length) return at;
  }
  return -1;
}

// Splits `[start[, end]][, encoding]`.
function rangeAndEncoding(args) {
  const index = args.findIndex(argument => typeof argument === "string");
  return index < 0 ? [args] : [args.slice(0, index), args[index]];
}

function swap(buffer, size) {
  if (buffer.length % size) throw coded(RangeError, "ERR_INVALID_BUFFER_SIZE", `Buffer size must be a multiple of ${8 * size}-bits`);
  for (let at = 0; at < buffer.length; at += size) buffer.subarray(at, at + size).reverse();
  return buffer;
}

const methods = {
  toString(encoding, start = 0, end = this.length) {
    return codec(encoding).decode(this.subarray(Math.max(start, 0), Math.max(end, 0)));
  },
  toJSON() { return { type: "Buffer", data: [...this] }; },
  equals(other) { return compare(this, other) === 0; },
  compare(other, otherStart, otherEnd, start, end) { return compare(this.subarray(start, end), other.subarray(otherStart, otherEnd)); },
  slice(start, end) { return this.subarray(start, end); },
  indexOf(value, from, encoding) { return search(this, value, from, encoding, 1); },
  lastIndexOf(value, from, encoding) { return search(this, value, from, encoding, -1); },
  includes(value, from, encoding) { return this.indexOf(value, from, encoding) >= 0; },
  swap16() { return swap(this, 2); },
  swap32() { return swap(this, 4); },
  swap64() { return swap(this, 8); },

  copy(target, to = 0, start = 0, end = this.length) {
    const copied = this.subarray(start, Math.min(end, start + Math.max(target.length - to, 0)));
    if (copied.length > 0) target.set(copied, to);
    return copied.length;
  },

  write(text, ...rest) {
    const [[offset = 0, length = this.length], encoding] = rangeAndEncoding(rest);
    if (offset < 0 || offset > this.length) throw outOfRange("offset", `>= 0 && <= ${this.length}`, offset);
    const chosen = codec(encoding), bytes = chosen.encode(text);
    let count = Math.min(bytes.length, length, this.length - offset);
    // Only whole characters are written.
    while (chosen === utf8 && count < bytes.length && bytes[count] >> 6 === 2) count--;
    this.set(bytes.subarray(0, count), offset);
    return count;
  },

  fill(value, ...rest) {
    const [[start = 0, end = this.length], encoding] = rangeAndEncoding(rest), pattern = toBytes(value ?? 0, encoding);
    if (pattern.length <= 1) return Uint8Array.prototype.fill.call(this, pattern[0], start, end);
    for (let at = start; at < end; at++) this[at] = pattern[(at - start) % pattern.length];
    return this;
  },

  [Symbol.for("nodejs.util.inspect.custom")]() {
    const more = this.length > 50 ? ` ... ${this.length - 50} more byte${this.length > 51 ? "s" : ""}` : "";
    return `<Buffer ${this.toString("hex", 0, 50).replace(/..(?!$)/g, "$& ")}${more}>`;
  },
};

function field(buffer, offset, size) {
  if (buffer.length < size) throw coded(RangeError, "ERR_BUFFER_OUT_OF_BOUNDS", "Attempt to access memory outside buffer bounds");
  if (!Number.isInteger(offset) || offset < 0 || offset > buffer.length - size) {
    throw outOfRange("offset", `>= 0 and <= ${buffer.length - size}`, offset);
  }
  return new DataView(buffer.buffer, buffer.byteOffset + offset, size);
}

function addAccessors(name, read, write) {
  for (const spelling of [name, name.replace("UInt", "Uint")]) Object.assign(methods, { [`read${spelling}`]: read, [`write${spelling}`]: write });
}

for (const [order, isLittle] of [["BE", false], ["LE", true]]) {
  for (const [name, type, size] of [["Float", "Float32", 4], ["Double", "Float64", 8], ["BigInt64", "BigInt64", 8], ["BigUInt64", "BigUint64", 8]]) {
    addAccessors(
      name + order,
      function (offset = 0) { return field(this, offset, size)[`get${type}`](0, isLittle); },
      function (value, offset = 0) { field(this, offset, size)[`set${type}`](0, value, isLittle); return offset + size; },
    );
  }
  for (const [name, isSigned] of [["Int", true], ["UInt", false]]) {
    const place = (offset, size, significance) => offset + (isLittle ? significance : size - 1 - significance);
    function read(offset, size) {
      field(this, offset, size);
      let value = 0;
      for (let byte = size - 1; byte >= 0; byte--) value = value * 256 + this[place(offset, size, byte)];
      return isSigned && value >= 256 ** size / 2 ? value - 256 ** size : value;
    }
    function write(value, offset, size) {
      const least = isSigned ? -(256 ** size) / 2 : 0, most = least + 256 ** size - 1;
      if (value < least || value > most) throw outOfRange("value", `>= ${least} and <= ${most}`, value);
      field(this, offset, size);
      for (let byte = 0; byte < size; byte++) this[place(offset, size, byte)] = Math.floor(Math.trunc(value) / 256 ** byte);
      return offset + size;
    }
    addAccessors(name + order, read, write);
    for (const size of [1, 2, 4]) {
      addAccessors(
        name + 8 * size + (size > 1 ? order : ""),
        function (offset = 0) { return read.call(this, offset, size); },
        function (value, offset = 0) { return write.call(this, value, offset, size); },
      );
    }
  }
}
Object.assign(Bytes.prototype, methods);

const invalidCharacter = () => Object.assign(new Error("Invalid character"), { name: "InvalidCharacterError", code: 5 });

function atob(text) {
  try {
    return fromCodes(Uint8Array.fromBase64(String(text)));
  } catch {
    throw invalidCharacter();
  }
}

function btoa(text) {
  if (/[^\0-\xff]/.test(text)) throw invalidCharacter();
  return latin1.encode(String(text)).toBase64();
}

module.exports = {
  Buffer, atob, btoa,
  isUtf8: bytes => native.isUtf8(isArrayBuffer(bytes) ? new Uint8Array(bytes) : bytes),
  constants: { MAX_LENGTH: 2 ** 33, MAX_STRING_LENGTH: 2 ** 29 - 24 },
  kMaxLength: 2 ** 33,
};
Object.defineProperty(module.exports, "_canonicalEncoding", { value: encoding => codec(encoding).name });
