// Deep comparison, for `assert` and `util.isDeepStrictEqual`.
import { type Kind, kinds } from "node:internal/bindings/kinds";
import { bytesOf } from "node:internal/bytes";
import { isObject } from "node:internal/utility_checks";

export type Mode = "loose" | "strict" | "strictWithoutPrototypes";

type Fields = Record<PropertyKey, unknown>;
type Collection = Map<unknown, unknown> | Set<unknown>;
type Member = [key: unknown, value: unknown];

const { kindOf, namedKeys, unwrap } = kinds;
const isEnumerable = (object: object, key: PropertyKey): boolean =>
  Object.prototype.propertyIsEnumerable.call(object, key);
const tagOf = (object: object): string => Object.prototype.toString.call(object);

/** The kinds that have something to compare besides their properties, and "Object" for the rest. */
function comparedKind(object: object): Kind {
  if (Array.isArray(object)) return "Array";
  const kind = kindOf(object);
  if (kind !== "Object" && kind !== "Proxy") return kind;
  return object instanceof Error && tagOf(object) !== "[object Object]" ? "Error" : "Object";
}

/** Node trusts an inherited `constructor`, and looks at the prototype only without one. */
function haveSameClass(a: object, b: object): boolean {
  if (a.constructor !== undefined && !Object.hasOwn(a, "constructor")) return a.constructor === b.constructor;
  return Object.getPrototypeOf(a) === Object.getPrototypeOf(b);
}

function haveSameElements(a: ArrayLike<unknown>, b: ArrayLike<unknown>): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) {
    if (a[index] !== b[index]) return false;
  }
  return true;
}

function isUrl(object: object): object is { href: string } {
  return tagOf(object) === "[object URL]";
}

class Comparison {
  readonly #isStrict: boolean;
  readonly #comparesClasses: boolean;
  /** The objects of both sides whose members are being compared. */
  readonly #open = new Set<object>();

  constructor(mode: Mode) {
    this.#isStrict = mode !== "loose";
    this.#comparesClasses = mode === "strict";
  }

  equal(a: unknown, b: unknown): boolean {
    if (Object.is(a, b)) return true;
    if (isObject(a) && isObject(b)) return this.#equalObjects(a, b);
    // oxlint-disable-next-line eqeqeq -- this is what loose means
    return !this.#isStrict && !isObject(a) && !isObject(b) && a == b;
  }

  #equalObjects(a: object, b: object): boolean {
    if (this.#comparesClasses && !haveSameClass(a, b)) return false;
    const kind = comparedKind(a);
    if (tagOf(a) !== tagOf(b) || kind !== comparedKind(b) || !this.#equalSlots(kind, a, b)) return false;
    const keys = this.#keysOf(kind, a);
    if (keys.length !== this.#keysOf(kind, b).length) return false;

    // A cycle has to close on both sides at once.
    const open = this.#open;
    if (open.has(a) || open.has(b)) return open.has(a) && open.has(b);
    open.add(a).add(b);
    const isEqual = this.#equalProperties(keys, a as Fields, b as Fields) && this.#equalContents(kind, a, b);
    open.delete(a);
    open.delete(b);
    return isEqual;
  }

  /** The enumerable keys, but for the indices of a list. */
  #keysOf(kind: Kind, object: object): PropertyKey[] {
    if (kind !== "Array" && kind !== "TypedArray") {
      const symbols = this.#isStrict ? Object.getOwnPropertySymbols(object) : [];
      return [...Object.keys(object), ...symbols.filter(symbol => isEnumerable(object, symbol))];
    }
    const keys = kindOf(object) === "Proxy" ? Reflect.ownKeys(object).filter(key => !isIndex(key)) : namedKeys(object);
    return keys.filter(key => (this.#isStrict || typeof key === "string") && isEnumerable(object, key));
  }

  #equalProperties(keys: PropertyKey[], a: Fields, b: Fields): boolean {
    for (const key of keys) {
      if (!isEnumerable(b, key) || !this.equal(a[key], b[key])) return false;
    }
    return true;
  }

  /** Compares the internal state that cannot lead to other objects. */
  #equalSlots(kind: Kind, a: object, b: object): boolean {
    switch (kind) {
      case "Array":
        return (a as unknown[]).length === (b as unknown[]).length;
      case "Map":
      case "Set":
        return (a as Collection).size === (b as Collection).size;
      case "Date":
      case "Wrapper":
        return Object.is(unwrap(a), unwrap(b));
      case "RegExp":
        return (["source", "flags", "lastIndex"] as const).every(key => (a as RegExp)[key] === (b as RegExp)[key]);
      case "TypedArray":
      case "DataView":
      case "ArrayBuffer":
      case "SharedArrayBuffer":
        if (kind === "TypedArray" && !this.#isStrict) return haveSameElements(a as Uint8Array, b as Uint8Array);
        return haveSameElements(bytesOf(a as ArrayBufferView), bytesOf(b as ArrayBufferView));
      case "WeakMap":
      case "WeakSet":
      case "Promise":
        return false;
      default:
        return !isUrl(a) || (isUrl(b) && a.href === b.href);
    }
  }

  #equalContents(kind: Kind, a: object, b: object): boolean {
    switch (kind) {
      case "Array":
        return this.#equalArrays(a as unknown[], b as unknown[]);
      case "Map":
      case "Set":
        return this.#equalCollections(a as Collection, b as Collection, kind === "Map");
      case "Error":
        return this.#equalErrors(a as Fields, b as Fields);
      default:
        return true;
    }
  }

  #equalErrors(a: Fields, b: Fields): boolean {
    if (Object.hasOwn(a, "cause") !== Object.hasOwn(b, "cause")) return false;
    return ["message", "name", "cause", "errors"].every(key => isEnumerable(b, key) || this.equal(a[key], b[key]));
  }

  #equalArrays(a: unknown[], b: unknown[]): boolean {
    for (let index = 0; index < a.length; index++) {
      if (b[index] === undefined && !Object.hasOwn(b, index)) return this.#equalSparseArrays(a, b, index);
      if ((a[index] === undefined && !Object.hasOwn(a, index)) || !this.equal(a[index], b[index])) return false;
    }
    return true;
  }

  /** Goes by the keys from `start` on, since a run of holes can be billions long. */
  #equalSparseArrays(a: unknown[], b: unknown[], start: number): boolean {
    const indicesOf = (list: unknown[]): number[] =>
      Object.keys(list).filter(isIndex).map(Number).filter(index => index >= start);
    const indices = indicesOf(a);
    return haveSameElements(indices, indicesOf(b)) && indices.every(index => this.equal(a[index], b[index]));
  }

  #equalCollections(a: Collection, b: Collection, isMap: boolean): boolean {
    const unsettled: Member[] = [];
    const settled = new Set<unknown>();
    for (const member of a.entries()) {
      const [key, value] = member;
      // An object that both maps have as a key may yet pair off with an equal object.
      const hasSameValue = (): boolean => !isObject(key) && this.equal(value, (b as Map<unknown, unknown>).get(key));
      if (b.has(key) && (!isMap || hasSameValue())) settled.add(key);
      else if (this.#isStrict && !isObject(key)) return false;
      else unsettled.push(member);
    }
    if (unsettled.length === 0) return true;
    const candidates = [...b.entries()].filter(([key]) => !settled.has(key));
    return pairOff(unsettled, candidates, (x, y) => this.equal(x[0], y[0]) && (!isMap || this.equal(x[1], y[1])));
  }
}

function isIndex(key: PropertyKey): boolean {
  return typeof key === "string" && String(Number(key) >>> 0) === key && key !== "4294967295";
}

/** Whether each member has a candidate of its own. It takes linear time if their order is the same or reversed. */
function pairOff(members: Member[], candidates: Member[], match: (a: Member, b: Member) => boolean): boolean {
  let first = 0;
  for (const member of members) {
    if (first === candidates.length) return false;
    if (match(member, candidates[first])) {
      first++;
      continue;
    }
    let index = candidates.length - 1;
    while (index > first && !match(member, candidates[index])) index--;
    if (index === first) return false;
    candidates.splice(index, 1);
  }
  return true;
}

export function isDeepEqual(a: unknown, b: unknown, mode: Mode): boolean {
  return new Comparison(mode).equal(a, b);
}

export function isDeepStrictEqual(a: unknown, b: unknown, skipPrototype?: unknown): boolean {
  return isDeepEqual(a, b, skipPrototype ? "strictWithoutPrototypes" : "strict");
}
