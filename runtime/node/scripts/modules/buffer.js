// `node:buffer`.
"use strict";
const { checkType, coded, wrongType, outOfRange } = require("node:internal/errors");
const { bytesOf } = require("node:internal/utility_binding");
const { checkInteger, invalidValue } = require("node:internal/option_checks");
const { domException, missingArguments } = require("node:internal/utility_checks");
const { bytes: native, inspect, kinds } = globalThis["jsmelt:node"];

const codecNamed = name => ({ name, encode: text => native.encode(text, name), decode: bytes => native.decode(bytes, name) });
const utf8 = codecNamed("utf8"), latin1 = codecNamed("latin1"), utf16le = codecNamed("utf16le");
const codecs = {
  __proto__: null,
  utf8, "utf-8": utf8, latin1, binary: latin1, utf16le, "utf-16le": utf16le, ucs2: utf16le, "ucs-2": utf16le,
  ascii: codecNamed("ascii"), hex: codecNamed("hex"), base64: codecNamed("base64"), base64url: codecNamed("base64url"),
};

function codec(encoding) {
  const found = codecs[String(encoding || "utf8").toLowerCase()];
  if (!found) throw coded(TypeError, "ERR_UNKNOWN_ENCODING", `Unknown encoding: ${encoding}`);
  return found;
}

// The real constructor. `Buffer` shares its prototype, and can be called without `new`.
class Bytes extends Uint8Array {}

function Buffer(value, second, third) {
  if (typeof value === "number" && typeof second === "string") throw wrongType("string", "of type string", value);
  return typeof value === "number" ? Buffer.alloc(value) : Buffer.from(value, second, third);
}
Object.setPrototypeOf(Buffer, Uint8Array);
Buffer.prototype = Bytes.prototype;
Bytes.prototype.constructor = Buffer;
Object.defineProperty(Buffer, Symbol.species, { value: Bytes, configurable: true });

const view = bytes => new Bytes(bytes.buffer, bytes.byteOffset, bytes.byteLength);
const quick = (name, method) => native.accelerate(name, method, Bytes.prototype);
const allocate = quick("allocate", size => new Bytes(size));
const fromText = quick("fromText", (text, encoding) => view(codec(encoding).encode(text)));
const isArrayBuffer = value => value instanceof ArrayBuffer || value instanceof SharedArrayBuffer;
const MOST = Number.MAX_SAFE_INTEGER;
const checkOffset = (name, value, most = MOST) => checkInteger(name, value, 0, most);
const outOfBounds = name => coded(RangeError, "ERR_BUFFER_OUT_OF_BOUNDS", name ? `"${name}" is outside of buffer bounds` : "Attempt to access memory outside buffer bounds");

function checkBytes(name, value) {
  if (!(value instanceof Uint8Array)) throw wrongType(name, "an instance of Buffer or Uint8Array", value);
  return value;
}

function viewOfBuffer(buffer, offset, length) {
  offset = +offset || 0;
  if (offset > buffer.byteLength) throw outOfBounds("offset");
  if (length === undefined) return new Bytes(buffer, offset);
  if (length > buffer.byteLength - offset) throw outOfBounds("length");
  return new Bytes(buffer, offset, length > 0 ? length : 0);
}

function compare(a, b) {
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at++) if (a[at] !== b[at]) return a[at] < b[at] ? -1 : 1;
  return Math.sign(a.length - b.length);
}

Object.assign(Buffer, {
  poolSize: 8192,
  compare: (a, b) => compare(checkBytes("buf1", a), checkBytes("buf2", b)),
  isBuffer: value => value instanceof Buffer,
  isEncoding: encoding => typeof encoding === "string" && encoding.toLowerCase() in codecs,

  byteLength(value, encoding) {
    const chosen = codec(Buffer.isEncoding(encoding) ? encoding : "utf8");
    // Node reckons these two from the length alone.
    if (typeof value === "string" && chosen.name === "hex") return value.length >>> 1;
    if (typeof value === "string" && chosen.name.startsWith("base64")) return Math.floor(value.replace(/==?$/, "").length * 0.75);
    if (typeof value === "string") return chosen.encode(value).length;
    if (ArrayBuffer.isView(value) || isArrayBuffer(value)) return value.byteLength;
    throw wrongType("string", "of type string or an instance of Buffer or ArrayBuffer", value);
  },

  // These four are not methods, because old code calls them with `new`.
  allocUnsafe: function (size) { return Buffer.alloc(size); },
  allocUnsafeSlow: function (size) { return Buffer.alloc(size); },

  alloc: function (size, fill, encoding) {
    if (typeof size !== "number") throw wrongType("size", "of type number", size);
    if (!(size >= 0 && size <= MOST)) throw outOfRange("size", `>= 0 && <= ${MOST}`, size);
    const bytes = allocate(size);
    return fill && size > 0 ? bytes.fill(fill, 0, bytes.length, encoding) : bytes;
  },

  from: function (value, second, third) {
    if (typeof value === "string") return fromText(value, typeof second === "string" ? second : undefined);
    if (isArrayBuffer(value)) return viewOfBuffer(value, second, third);
    if (typeof value === "object" && value !== null) {
      const inner = value.valueOf?.();
      if (inner != null && inner !== value && (typeof inner === "string" || typeof inner === "object")) return Buffer.from(inner, second, third);
      if (value.length !== undefined || isArrayBuffer(value.buffer)) return new Bytes(typeof value.length === "number" ? value : 0);
      if (value.type === "Buffer" && Array.isArray(value.data)) return new Bytes(value.data);
      const text = value[Symbol.toPrimitive]?.("string");
      if (typeof text === "string") return Buffer.from(text, second);
    }
    throw wrongType("first argument", "of type string or an instance of Buffer, ArrayBuffer, or Array or an Array-like Object", value);
  },

  copyBytesFrom(source, offset = 0, length = MOST) {
    if (!ArrayBuffer.isView(source) || source instanceof DataView) throw wrongType("view", "an instance of TypedArray", source);
    return view(bytesOf(source.slice(checkOffset("offset", offset), offset + checkOffset("length", length))));
  },

  concat(list, length) {
    if (!Array.isArray(list)) throw wrongType("list", "an instance of Array", list);
    if (list.length === 0) return new Bytes(0);
    let total = 0, at = 0;
    for (let index = 0; index < list.length; index++) total += (list[index] instanceof Uint8Array ? list[index] : checkBytes(`list[${index}]`, list[index])).length;
    const whole = allocate(length === undefined ? total : checkOffset("length", length));
    for (const part of list) {
      const fitting = part.length <= whole.length - at ? part : part.subarray(0, whole.length - at);
      whole.set(fitting, at);
      at += fitting.length;
    }
    return whole;
  },
});

function patternOf(value, encoding) {
  if (typeof value === "number") return Uint8Array.of(value);
  if (typeof value === "string") return codec(encoding).encode(value);
  if (value instanceof Uint8Array) return value;
  throw wrongType("value", "one of type number or string or an instance of Buffer or Uint8Array", value);
}

function search(buffer, value, from, end, encoding, step) {
  if (typeof end === "string") [end, encoding] = [undefined, end];
  if (typeof from === "string") [from, encoding] = [undefined, from];
  // UTF-16 is searched by whole units.
  const unit = typeof value !== "number" && Buffer.isEncoding(encoding) && codec(encoding) === utf16le ? 2 : 1;
  const length = end === undefined ? buffer.length : Math.min(Math.max(Math.trunc(end) || 0, 0), buffer.length);
  const wanted = patternOf(value, encoding), last = length - wanted.length;
  from = Math.trunc(from);
  const start = Number.isNaN(from) ? (step > 0 ? 0 : buffer.length) : from < 0 ? buffer.length + from : from;
  if (wanted.length === 0) return Math.min(Math.max(start, 0), length);
  if (step > 0 && start > last) return -1;
  if (unit > 1 && (wanted.length < unit || buffer.length < unit)) return -1;
  const first = step > 0 ? Math.max(start, 0) : Math.min(start, last);
  for (let at = Math.floor(first / unit) * unit; at >= 0 && at <= last; at += step * unit) {
    let matched = 0;
    while (matched < wanted.length && buffer[at + matched] === wanted[matched]) matched++;
    if (matched === wanted.length) return at;
  }
  return -1;
}

// Splits `[start[, end]][, encoding]`.
function rangeAndEncoding(first, second, encoding) {
  if (typeof first === "string" && second === undefined) return [undefined, undefined, first];
  return typeof second === "string" ? [first, undefined, second] : [first, second, encoding];
}

function copyIndex(name, value, fallback, most = Infinity) {
  const index = value === undefined ? fallback : Number.isFinite(+value) ? Math.floor(value) : 0;
  if (index < 0 || index > most) throw outOfRange(name, most < Infinity ? `>= 0 && <= ${most}` : ">= 0", index);
  return index;
}

function swap(buffer, size) {
  if (buffer.length % size) throw coded(RangeError, "ERR_INVALID_BUFFER_SIZE", `Buffer size must be a multiple of ${8 * size}-bits`);
  for (let at = 0; at < buffer.length; at += size) buffer.subarray(at, at + size).reverse();
  return buffer;
}

const methods = {
  toString(encoding, start = 0, end = this.length) {
    const chosen = codec(encoding === undefined ? encoding : `${encoding}`);
    return chosen.decode(this.subarray(Math.max(start, 0), Math.max(end, 0)));
  },
  toJSON() { return { type: "Buffer", data: [...this] }; },
  equals(other) { return compare(this, checkBytes("otherBuffer", other)) === 0; },
  compare(target, targetStart = 0, targetEnd = target?.length, start = 0, end = this.length) {
    const other = checkBytes("target", target).subarray(checkOffset("targetStart", targetStart), checkOffset("targetEnd", targetEnd, target.length));
    return compare(this.subarray(checkOffset("sourceStart", start), checkOffset("sourceEnd", end, this.length)), other);
  },
  subarray(start, end) { return Uint8Array.prototype.subarray.call(this, start, end); },
  slice(start, end) { return this.subarray(start, end); },
  indexOf(value, from, end, encoding) { return search(this, value, from, end, encoding, 1); },
  lastIndexOf(value, from, end, encoding) { return search(this, value, from, end, encoding, -1); },
  includes(value, from, end, encoding) { return search(this, value, from, end, encoding, 1) >= 0; },
  swap16() { return swap(this, 2); },
  swap32() { return swap(this, 4); },
  swap64() { return swap(this, 8); },

  copy(target, targetStart, sourceStart, sourceEnd) {
    const bytes = ArrayBuffer.isView(target) && !(target instanceof Uint8Array) ? bytesOf(target) : checkBytes("target", target);
    const to = copyIndex("targetStart", targetStart, 0), start = copyIndex("sourceStart", sourceStart, 0, this.length);
    const copied = this.subarray(start, Math.min(copyIndex("sourceEnd", sourceEnd, this.length), start + Math.max(bytes.length - to, 0)));
    if (copied.length > 0) bytes.set(copied, to);
    return copied.length;
  },

  write(text, second, third, fourth) {
    const [offset = 0, length = this.length, encoding] = rangeAndEncoding(second, third, fourth);
    const room = Math.min(this.length - checkOffset("offset", offset, this.length), checkOffset("length", length, this.length));
    const chosen = codec(encoding), bytes = chosen.encode(checkType("string", "string", text));
    let count = Math.min(bytes.length, room);
    // Only whole characters are written.
    while (chosen === utf8 && count < bytes.length && bytes[count] >> 6 === 2) count--;
    if (chosen === utf16le) count -= count % 2;
    this.set(bytes.subarray(0, count), offset);
    return count;
  },

  fill(value, second, third, fourth) {
    const isText = typeof value === "string";
    const [start, givenEnd, encoding] = isText ? rangeAndEncoding(second, third, fourth) : [second, third];
    const from = start === undefined ? 0 : start, end = start === undefined || givenEnd === undefined ? this.length : givenEnd;
    if (encoding != null) checkType("encoding", "string", encoding);
    const pattern = isText ? codec(encoding).encode(value) : ArrayBuffer.isView(value) ? bytesOf(value).slice() : Uint8Array.of(value);
    if (checkOffset("offset", from) >= checkOffset("end", end, this.length)) return this;
    if (pattern.length === 0 && value !== "") throw invalidValue("value", value);
    if (pattern.length <= 1) return Uint8Array.prototype.fill.call(this, pattern[0], from, end);
    for (let at = from; at < end; at++) this[at] = pattern[(at - from) % pattern.length];
    return this;
  },

  [Symbol.for("nodejs.util.inspect.custom")](depth, options) {
    const most = module.exports.INSPECT_MAX_BYTES, rest = this.length - most;
    const more = rest > 0 ? ` ... ${rest} more byte${rest > 1 ? "s" : ""}` : "";
    const bytes = methods.toString.call(this, "hex", 0, most).replace(/..(?!$)/g, "$& ") + more;
    const named = kinds.namedKeys(this).filter(key => typeof key === "string").map(key => `${key}: ${inspect(this[key], options)}`);
    return `<Buffer ${[bytes, ...named].filter(Boolean).join(", ")}>`;
  },
};

function checkField(buffer, offset, size) {
  if (Number.isInteger(offset) && offset >= 0 && offset <= buffer.length - size) return;
  if (Math.floor(checkType("offset", "number", offset)) !== offset) throw outOfRange("offset", "an integer", offset);
  throw buffer.length < size ? outOfBounds() : outOfRange("offset", `>= 0 and <= ${buffer.length - size}`, offset);
}

function field(buffer, offset, size) {
  checkField(buffer, offset, size);
  return new DataView(buffer.buffer, buffer.byteOffset + offset, size);
}

function checkValue(value, type) {
  if (type.startsWith("Big")) checkType("value", "bigint", value);
  if (type === "BigInt64" && (value < -(2 ** 63) || value >= 2 ** 63)) throw outOfRange("value", ">= -(2n ** 63n) and < 2n ** 63n", value);
  if (type === "BigUint64" && (value < 0 || value >= 2 ** 64)) throw outOfRange("value", ">= 0n and < 2n ** 64n", value);
  return value;
}

function checkSize(size) {
  if (Math.floor(checkType("byteLength", "number", size)) !== size) throw outOfRange("byteLength", "an integer", size);
  if (size < 1 || size > 6) throw outOfRange("byteLength", ">= 1 and <= 6", size);
  return size;
}

function addAccessors(name, read, write) {
  Object.assign(methods, { [`read${name}`]: read, [`write${name}`]: write });
}

for (const [order, isLittle] of [["BE", false], ["LE", true]]) {
  for (const [name, type, size] of [["Float", "Float32", 4], ["Double", "Float64", 8], ["BigInt64", "BigInt64", 8], ["BigUInt64", "BigUint64", 8]]) {
    addAccessors(
      name + order,
      function (offset = 0) { return field(this, offset, size)[`get${type}`](0, isLittle); },
      function (value, offset = 0) { field(this, offset, size)[`set${type}`](0, checkValue(value, type), isLittle); return offset + size; },
    );
  }
  for (const [name, isSigned] of [["Int", true], ["UInt", false]]) {
    const place = (offset, size, significance) => offset + (isLittle ? significance : size - 1 - significance);
    function read(offset, size) {
      checkField(this, offset, size);
      let value = 0;
      for (let byte = size - 1; byte >= 0; byte--) value = value * 256 + this[place(offset, size, byte)];
      return isSigned && value >= 256 ** size / 2 ? value - 256 ** size : value;
    }
    function write(value, offset, size) {
      const least = isSigned ? -(256 ** size) / 2 : 0, most = least + 256 ** size - 1;
      if (value < least || value > most) {
        const bound = `2 ** ${8 * size - Number(isSigned)}`;
        throw outOfRange("value", size > 4 ? `>= ${isSigned ? `-(${bound})` : 0} and < ${bound}` : `>= ${least} and <= ${most}`, value);
      }
      checkField(this, offset, size);
      for (let byte = 0; byte < size; byte++) this[place(offset, size, byte)] = Math.floor(Math.trunc(value) / 256 ** byte);
      return offset + size;
    }
    addAccessors(
      name + order,
      function (offset, size) { return read.call(this, offset, checkSize(size)); },
      function (value, offset, size) { return write.call(this, value, offset, checkSize(size)); },
    );
    for (const size of [1, 2, 4]) {
      addAccessors(
        name + 8 * size + (size > 1 ? order : ""),
        function (offset = 0) { return read.call(this, offset, size); },
        function (value, offset = 0) { return write.call(this, value, offset, size); },
      );
    }
  }
}
for (const name of ["ascii", "base64", "base64url", "hex", "latin1", "ucs2", "utf8"]) {
  methods[`${name}Slice`] = function (start, end) { return methods.toString.call(this, name, start, end); };
  methods[`${name}Write`] = function (text, offset = 0, length = this.length - offset) {
    if (offset < 0 || offset > this.length) throw outOfBounds("offset");
    if (length < 0 || length > this.length - offset) throw outOfBounds("length");
    return methods.write.call(this, text, offset, length, name);
  };
}
for (const name of Object.keys(methods)) methods[name] = quick(name, methods[name]);
for (const name of Object.keys(methods)) methods[name.replace("UInt", "Uint")] = methods[name];
methods.toLocaleString = methods.toString;
methods.inspect = methods[Symbol.for("nodejs.util.inspect.custom")];
Object.assign(Bytes.prototype, methods);
Object.defineProperties(Bytes.prototype, {
  parent: { get() { return this instanceof Buffer && this !== Bytes.prototype ? this.buffer : undefined; }, enumerable: true },
  offset: { get() { return this instanceof Buffer && this !== Bytes.prototype ? this.byteOffset : undefined; }, enumerable: true },
});

const invalidCharacter = () => domException("Invalid character", "InvalidCharacterError", 5);

function atob(text) {
  if (arguments.length === 0) throw missingArguments("input");
  try {
    return latin1.decode(Uint8Array.fromBase64(String(text)));
  } catch {
    throw invalidCharacter();
  }
}

function btoa(text) {
  if (arguments.length === 0) throw missingArguments("input");
  if (/[^\0-\xff]/.test(text)) throw invalidCharacter();
  return codecs.base64.decode(latin1.encode(String(text)));
}

function inputBytes(input) {
  if (isArrayBuffer(input) || (ArrayBuffer.isView(input) && !(input instanceof DataView))) return bytesOf(input);
  throw wrongType("input", "an instance of ArrayBuffer, Buffer, or TypedArray", input);
}

module.exports = {
  Buffer, atob, btoa,
  isUtf8: input => native.isUtf8(inputBytes(input)),
  isAscii: input => inputBytes(input).every(byte => byte < 128),
  INSPECT_MAX_BYTES: 50,
  constants: { MAX_LENGTH: MOST, MAX_STRING_LENGTH: 2 ** 29 - 24 },
  kMaxLength: MOST,
  kStringMaxLength: 2 ** 29 - 24,
};
Object.defineProperty(module.exports, "_canonicalEncoding", { value: encoding => codec(encoding).name });
