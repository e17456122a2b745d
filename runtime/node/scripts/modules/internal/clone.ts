// `structuredClone`.
import { type Kind, kinds } from "node:internal/bindings/kinds";
import { coded, missingArguments } from "node:internal/errors";
import { domException, domExceptionClass, isObject } from "node:internal/utility_checks";
import { CLONE, type Platform, TRANSFER } from "node:internal/web/transfer";

type Fields = Record<string, unknown>;
type ViewClass = new (buffer: ArrayBufferLike, offset: number, length: number) => ArrayBufferView;

const { kindOf, unwrap } = kinds;
const ERRORS = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];
/** The tags of objects whose state is out of reach, and that would otherwise pass for empty ones. */
const OPAQUE = [
  "Array Iterator", "AsyncGenerator", "FinalizationRegistry", "Iterator Helper", "RegExp String Iterator",
  "String Iterator", "URL", "URLSearchParams",
];

const cloneError = (message: string): Error => domException(message, "DataCloneError", 25);
const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

const isStream = (value: object): value is Platform => kindOf(value) === "Object" && TRANSFER in value;

function refuse(value: unknown): Error {
  return cloneError(`${isObject(value) ? `#<${tagOf(value)}>` : String(value)} could not be cloned.`);
}

function define(object: object, key: string, value: unknown, enumerable: boolean): void {
  Object.defineProperty(object, key, { value, enumerable, writable: true, configurable: true });
}

function copyBuffer(buffer: ArrayBuffer): ArrayBuffer {
  if (buffer.detached) throw cloneError("An ArrayBuffer is detached and could not be cloned.");
  const copy = new ArrayBuffer(buffer.byteLength, buffer.resizable ? { maxByteLength: buffer.maxByteLength } : {});
  new Uint8Array(copy).set(new Uint8Array(buffer));
  return copy;
}

/** The built-in class of a view, which for a subclass such as `Buffer` is further up the chain. */
function viewClass(view: object): ViewClass {
  let found: unknown;
  for (let link = Object.getPrototypeOf(view); link; link = Object.getPrototypeOf(link)) {
    if (link.constructor?.name === tagOf(view)) found = link.constructor;
  }
  if (!found) throw refuse(view);
  return found as ViewClass;
}

function copyError(error: Error): Error {
  const DomException = domExceptionClass();
  if (DomException && error instanceof DomException) return new DomException(error.message, error.name);
  const message = Object.getOwnPropertyDescriptor(error, "message")?.value;
  return new (ERRORS.find(type => type.name === error.name) ?? Error)(message);
}

class Cloner {
  readonly #copies = new Map<object, object>();

  transfer(stream: Platform): void {
    this.#copies.set(stream, stream[TRANSFER]?.(structuredClone) as object);
  }

  clone(value: unknown): unknown {
    if (typeof value === "function" || typeof value === "symbol") throw refuse(value);
    if (!isObject(value)) return value;
    const known = this.#copies.get(value);
    if (known) return known;
    const kind = kindOf(value);
    if (isStream(value)) throw cloneError("Object that needs transfer was found in message but not listed in transferList");
    const own = kind === "Object" ? (value as Platform)[CLONE]?.() : undefined;
    const copy = own ?? this.#shell(kind, value);
    this.#copies.set(value, copy);
    if (!own) this.#fill(kind, value, copy);
    return copy;
  }

  /** The copy, still without the members that could lead back to it. */
  #shell(kind: Kind, value: object): object {
    switch (kind) {
      case "Object":
      case "Arguments":
        if (OPAQUE.includes(tagOf(value)) || tagOf(value).startsWith("Temporal.")) throw refuse(value);
        return {};
      case "Array":
        return Object.assign([], { length: (value as unknown[]).length });
      case "Date":
        return new Date(unwrap(value) as number);
      case "Wrapper":
        return Object(this.clone(unwrap(value)));
      case "RegExp":
        return new RegExp(value as RegExp);
      case "Map":
        return new Map();
      case "Set":
        return new Set();
      case "Error":
        return copyError(value as Error);
      case "ArrayBuffer":
        return copyBuffer(value as ArrayBuffer);
      // The copy must share its memory, which here only the buffer itself does.
      case "SharedArrayBuffer":
        return value;
      case "TypedArray":
      case "DataView": {
        const { buffer, byteOffset, byteLength, length } = value as Uint8Array;
        const View = viewClass(value);
        return new View(this.clone(buffer) as ArrayBufferLike, byteOffset, kind === "DataView" ? byteLength : length);
      }
      default:
        throw refuse(value);
    }
  }

  #fill(kind: Kind, value: object, copy: object): void {
    if (kind === "Map") {
      const entries = Array.from(Map.prototype.entries.call(value));
      for (const [key, member] of entries) (copy as Map<unknown, unknown>).set(this.clone(key), this.clone(member));
    } else if (kind === "Set") {
      for (const member of Array.from(Set.prototype.values.call(value))) (copy as Set<unknown>).add(this.clone(member));
    } else if (kind === "Error") {
      const { stack } = value as Error;
      const cause = Object.getOwnPropertyDescriptor(value, "cause");
      define(copy, "stack", typeof stack === "string" ? stack : undefined, false);
      if (cause && "value" in cause) define(copy, "cause", this.clone(cause.value), false);
    } else if (kind === "Array" || kind === "Object" || kind === "Arguments") {
      for (const key of Object.keys(value)) {
        // A getter may have deleted it.
        if (Object.hasOwn(value, key)) define(copy, key, this.clone((value as Fields)[key]), true);
      }
    }
  }
}

function transferList(options: unknown): ArrayBuffer[] {
  const wrong = (detail: string): Error =>
    coded(TypeError, "ERR_INVALID_ARG_TYPE", `Failed to execute 'structuredClone': ${detail}`);
  if (options != null && Object(options) !== options) throw wrong("Options cannot be converted to a dictionary");
  const { transfer = [] } = (options ?? {}) as Fields;
  if (!isObject(transfer) || !(Symbol.iterator in transfer)) {
    throw wrong("transfer in Options cannot be converted to sequence.");
  }
  const list = [...(transfer as Iterable<ArrayBuffer>)];
  list.forEach((buffer, index) => {
    if (Object(buffer) !== buffer) throw wrong(`transfer in Options[${index}] is not an object.`);
    if (kindOf(buffer) !== "ArrayBuffer" && !isStream(buffer)) throw cloneError("Found invalid value in transferList.");
    if (buffer.detached || (buffer as Platform).locked) throw cloneError("Cannot transfer object of unsupported type.");
  });
  if (new Set(list).size < list.length) throw cloneError("Transfer list contains duplicate ArrayBuffer");
  return list;
}

export function structuredClone(value: unknown, options?: unknown): unknown {
  if (arguments.length === 0) throw missingArguments("value");
  const transferred = transferList(options);
  const cloner = new Cloner();
  for (const item of transferred) if (isStream(item)) cloner.transfer(item);
  const copy = cloner.clone(value);
  for (const item of transferred) if (kindOf(item) === "ArrayBuffer") item.transfer(0);
  return copy;
}
