// `node:crypto`: hashes and random values.
import { Buffer } from "node:internal/bindings/buffer";
import { hashes } from "node:internal/bindings/hashes";
import { kinds } from "node:internal/bindings/kinds";
import { bytesOf } from "node:internal/bytes";
import { checkType, outOfRange, wrongType } from "node:internal/errors";
import { createHash, createHmac, getHashes, hash } from "node:internal/hashes";
import { later } from "node:internal/loop";
import { checkObject } from "node:internal/option_checks";
import { nextTick } from "node:internal/ticks";
import { domException } from "node:internal/utility_checks";

type Source = ArrayBufferView | ArrayBufferLike;
type Callback<T> = (error: null | undefined, result: T) => void;

const LARGEST_SIZE = 2 ** 31 - 1;
/** `randomInt` draws six bytes. */
const DRAWS = 2 ** 48;

function sourceBytes(name: string, source: unknown): Uint8Array {
  if (ArrayBuffer.isView(source) || kinds.kindOf(source).endsWith("ArrayBuffer")) return bytesOf(source as Source);
  throw wrongType(name, "an instance of ArrayBuffer or ArrayBufferView", source);
}

/** Turns a count of elements into one of bytes. */
function byteCount(name: string, count: unknown, elementSize: number, most: number): number {
  const bytes = checkType(name, "number", count) * elementSize;
  if (!(bytes >= 0 && bytes <= most)) throw outOfRange(name, `>= 0 && <= ${most}`, bytes);
  return Math.trunc(bytes);
}

function randomFillSync<T extends Source>(target: T, offset: unknown = 0, size?: unknown): T {
  const bytes = sourceBytes("buf", target);
  const elementSize = (target as Partial<Uint8Array>).BYTES_PER_ELEMENT ?? 1;
  const start = byteCount("offset", offset, elementSize, bytes.length);
  const end = size === undefined ? bytes.length : start + byteCount("size", size, elementSize, LARGEST_SIZE);
  if (end > bytes.length) throw outOfRange("size + offset", `<= ${bytes.length}`, end);
  hashes.randomize(bytes.subarray(start, end));
  return target;
}

function randomFill<T extends Source>(target: T, ...rest: unknown[]): void {
  const callback: Callback<T> = checkType("callback", "function", rest.pop());
  randomFillSync(target, rest[0], rest[1]);
  later(() => callback(null, target));
}

function randomBytes(size: number, callback?: Callback<Uint8Array>): Uint8Array | undefined {
  const bytes = Buffer.alloc(byteCount("size", size, 1, LARGEST_SIZE));
  if (callback === undefined) return randomFillSync(bytes);
  randomFill(bytes, callback);
  return undefined;
}

function getRandomValues<T extends ArrayBufferView>(array: T): T {
  if (kinds.kindOf(array) !== "TypedArray" || Object.prototype.toString.call(array).includes("Float")) {
    throw domException("The data argument must be an integer-type TypedArray", "TypeMismatchError", 17);
  }
  if (array.byteLength > 65536) {
    throw domException("The requested length exceeds 65,536 bytes", "QuotaExceededError", 22);
  }
  return randomFillSync(array);
}

function drawBelow(range: number): number {
  // Draws from the uneven remainder would favour small results.
  for (;;) {
    const draw = randomFillSync(new Uint8Array(6)).reduce((total, byte) => total * 256 + byte);
    if (draw < DRAWS - (DRAWS % range)) return draw % range;
  }
}

function randomInt(min: number, max?: number | Callback<number>, callback?: Callback<number>): number | undefined {
  if (max === undefined || typeof max === "function") [min, max, callback] = [0, min, max];
  if (callback !== undefined) checkType("callback", "function", callback);
  if (!Number.isSafeInteger(min)) throw wrongType("min", "a safe integer", min);
  if (!Number.isSafeInteger(max)) throw wrongType("max", "a safe integer", max);
  if (max <= min) throw outOfRange("max", `greater than the value of "min" (${min})`, max);
  if (max - min >= DRAWS) throw outOfRange("max - min", `<= ${DRAWS - 1}`, max - min);
  const result = min + drawBelow(max - min);
  if (!callback) return result;
  nextTick(() => callback(undefined, result));
  return undefined;
}

/** Nothing is cached, so `disableEntropyCache` always holds. */
function randomUUID(options: { disableEntropyCache?: boolean } = {}): string {
  checkObject("options", options);
  checkType("options.disableEntropyCache", "boolean", options.disableEntropyCache ?? false);
  const bytes = randomFillSync(new Uint8Array(16));
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  return bytes.toHex().replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

export = {
  createHash, createHmac, getHashes, hash,
  getRandomValues, randomBytes, randomFill, randomFillSync, randomInt, randomUUID,
  webcrypto: { getRandomValues, randomUUID },
};
