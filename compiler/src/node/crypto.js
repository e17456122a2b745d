// `node:crypto`: hashes and random values.
"use strict";
const { Buffer } = require("node:buffer");
const { later } = require("node:internal/loop");
const { coded, wrongType, outOfRange } = require("node:internal/errors");
const { bytes: native } = globalThis["jsmelt:node"];

const BLOCK_SIZES = { __proto__: null, md5: 64, sha1: 64, sha224: 64, sha256: 64, sha384: 128, sha512: 128 };
const bytesOf = view => Buffer.from(view.buffer, view.byteOffset, view.byteLength);

function copyOf(data, encoding) {
  if (typeof data === "string") return Buffer.from(data, encoding);
  if (ArrayBuffer.isView(data)) return Buffer.from(bytesOf(data));
  throw wrongType("data", "of type string or an instance of Buffer, TypedArray, or DataView", data);
}

function canonical(algorithm) {
  const name = String(algorithm).toLowerCase().replace("-", "");
  if (!BLOCK_SIZES[name]) throw new Error("Digest method not supported");
  return name;
}

class Hash {
  #finish;
  #chunks;

  constructor(finish, chunks = []) {
    this.#finish = finish;
    this.#chunks = chunks;
  }

  #open() {
    if (!this.#chunks) throw coded(Error, "ERR_CRYPTO_HASH_FINALIZED", "Digest already called");
    return this.#chunks;
  }

  update(data, encoding) { this.#open().push(copyOf(data, encoding)); return this; }
  copy() { return new Hash(this.#finish, this.#open().slice()); }

  digest(encoding) {
    const digest = bytesOf(this.#finish(this.#open()));
    this.#chunks = undefined;
    return Buffer.isEncoding(encoding) ? digest.toString(encoding) : digest;
  }
}

function createHash(algorithm) {
  const name = canonical(algorithm);
  return new Hash(chunks => native.hash(name, Buffer.concat(chunks)));
}

function createHmac(algorithm, secret) {
  const name = canonical(algorithm), given = copyOf(secret), size = BLOCK_SIZES[name];
  const key = Buffer.concat([given.length > size ? native.hash(name, given) : given], size);
  const keyed = (pad, chunks) => native.hash(name, Buffer.concat([key.map(byte => byte ^ pad), ...chunks]));
  return new Hash(chunks => keyed(0x5c, [keyed(0x36, chunks)]));
}

function getRandomValues(view) {
  native.randomize(bytesOf(view));
  return view;
}

function randomBytes(size, callback) {
  const bytes = getRandomValues(Buffer.alloc(size));
  return callback ? later(() => callback(null, bytes)) : bytes;
}

function randomInt(least, end) {
  if (end === undefined) [least, end] = [0, least];
  const range = end - least;
  if (!Number.isInteger(range) || range < 1 || range >= 2 ** 48) throw outOfRange("max - min", "a whole number from 1 to 2 ** 48 - 1", range);
  // Draws from the uneven remainder would favour small results.
  for (;;) {
    const draw = randomBytes(6).readUIntBE(0, 6);
    if (draw < 2 ** 48 - (2 ** 48 % range)) return least + (draw % range);
  }
}

function randomUUID() {
  const bytes = randomBytes(16);
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  return bytes.toHex().replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

module.exports = {
  createHash, createHmac, getRandomValues, randomBytes, randomInt, randomUUID,
  randomFillSync(view, offset = 0, size = view.length - offset) { getRandomValues(view.subarray(offset, offset + size)); return view; },
  hash: (algorithm, data, encoding = "hex") => createHash(algorithm).update(data).digest(encoding),
  getHashes: () => Object.keys(BLOCK_SIZES),
  webcrypto: { getRandomValues, randomUUID },
};
