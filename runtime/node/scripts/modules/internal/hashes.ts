// Hashes and HMACs.
import { Buffer } from "node:internal/bindings/buffer";
import { hashes, type HashState } from "node:internal/bindings/hashes";
import { kinds } from "node:internal/bindings/kinds";
import { bytesOf } from "node:internal/bytes";
import { checkType, coded, invalidValue, wrongType } from "node:internal/errors";
import { checkInteger } from "node:internal/option_checks";
import { isObject } from "node:internal/utility_checks";

interface HashOptions {
  outputLength?: number;
  outputEncoding?: string;
  /** That of an HMAC's key. */
  encoding?: string;
}

const BLOCK_SIZES: Record<string, number> = {
  md5: 64, sha1: 64, sha224: 64, sha256: 64, sha384: 128, sha512: 128, "sha512-224": 128, "sha512-256": 128,
};

export const getHashes = (): string[] => Object.keys(BLOCK_SIZES);

/** Our name for an algorithm that OpenSSL may spell `SHA-256`, `SHA2-256`, `RSA-SHA256` or `SHA512/256`. */
function canonical(algorithm: string): string | undefined {
  const name = algorithm.toLowerCase().replace(/^(?:rsa|ssl3)-|withrsaencryption$/, "").replace(/^sha2?-/, "sha");
  return getHashes().find(known => known === name.replace("/", "-"));
}

function dataBytes(name: string, data: unknown, encoding?: unknown): Uint8Array {
  if (ArrayBuffer.isView(data)) return bytesOf(data);
  if (typeof data === "string") return Buffer.from(data, Buffer.isEncoding(encoding) ? encoding : "utf8");
  throw wrongType(name, "of type string or an instance of Buffer, TypedArray, or DataView", data);
}

function encoded(digest: Uint8Array, encoding: unknown): Buffer | string {
  return Buffer.isEncoding(encoding) ? Buffer.from(digest).toString(encoding) : Buffer.from(digest);
}

function started(algorithm: string, data: Uint8Array): HashState {
  const state = hashes.start(algorithm);
  hashes.update(state, data);
  return state;
}

/** None of these algorithms has an extendable output, so only its own length will do. */
function checkOutputLength(state: HashState, options?: HashOptions): HashState {
  const length = options?.outputLength;
  if (length === undefined) return state;
  if (checkInteger("options.outputLength", length, 0, 2 ** 32 - 1) === hashes.finish(state).length) return state;
  throw coded(Error, "ERR_OSSL_EVP_NOT_XOF_OR_INVALID_LENGTH", `Output length ${length} is invalid for this digest`);
}

function unfinished(state: HashState | undefined): HashState {
  if (!state) throw coded(Error, "ERR_CRYPTO_HASH_FINALIZED", "Digest already called");
  return state;
}

function update(state: HashState | undefined, data: unknown, encoding: unknown): void {
  if (typeof data === "string" && encoding === "hex" && data.length % 2 !== 0) {
    throw invalidValue("encoding", encoding, `is invalid for data of length ${data.length}`);
  }
  hashes.update(unfinished(state), dataBytes("data", data, encoding));
}

class Hash {
  #state: HashState | undefined;

  constructor(state: HashState) {
    this.#state = state;
  }

  update(data: unknown, encoding?: string): this {
    update(this.#state, data, encoding);
    return this;
  }

  copy(options?: HashOptions): Hash {
    return new Hash(checkOutputLength(hashes.copy(unfinished(this.#state)), options));
  }

  digest(encoding?: string): Buffer | string {
    const digest = hashes.finish(unfinished(this.#state));
    this.#state = undefined;
    return encoded(digest, encoding);
  }
}

class Hmac {
  #inner: HashState | undefined;
  readonly #outer: HashState;

  constructor(algorithm: string, secret: Uint8Array) {
    const key = new Uint8Array(BLOCK_SIZES[algorithm]);
    key.set(secret.length > key.length ? hashes.finish(started(algorithm, secret)) : secret);
    this.#inner = started(algorithm, key.map(byte => byte ^ 0x36));
    this.#outer = started(algorithm, key.map(byte => byte ^ 0x5c));
  }

  update(data: unknown, encoding?: string): this {
    update(this.#inner, data, encoding);
    return this;
  }

  digest(encoding?: string): Buffer | string {
    if (!this.#inner) return encoded(new Uint8Array(0), encoding);
    hashes.update(this.#outer, hashes.finish(this.#inner));
    this.#inner = undefined;
    return encoded(hashes.finish(this.#outer), encoding);
  }
}

export function createHash(algorithm: string, options?: HashOptions): Hash {
  const name = canonical(checkType("algorithm", "string", algorithm));
  if (!name) throw new Error("Digest method not supported");
  return new Hash(checkOutputLength(hashes.start(name), options));
}

export function createHmac(algorithm: string, key: unknown, options?: HashOptions): Hmac {
  const name = canonical(checkType("hmac", "string", algorithm));
  const secret = typeof key === "string" ? Buffer.from(key, options?.encoding)
    : kinds.kindOf(key).endsWith("ArrayBuffer") ? bytesOf(key as ArrayBuffer)
    : dataBytes("key", key);
  if (!name) throw coded(TypeError, "ERR_CRYPTO_INVALID_DIGEST", `Invalid digest: ${algorithm}`);
  return new Hmac(name, secret);
}

export function hash(algorithm: string, data: unknown, options: HashOptions | string = {}): Buffer | string {
  if (typeof options === "string") options = { outputEncoding: options };
  if (!isObject(options)) throw wrongType("options", "of type object", options);
  const encoding: string = checkType("outputEncoding", "string", options.outputEncoding ?? "hex");
  if (encoding.toLowerCase() !== "buffer" && !Buffer.isEncoding(encoding)) {
    throw invalidValue("outputEncoding", encoding);
  }
  return createHash(algorithm, options).update(data).digest(encoding);
}
