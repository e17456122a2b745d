// What the web's classes share. Each is a thin face, and keeps its state in an inner object that scripts cannot reach.
import { inspect } from "node:internal/bindings/common";
import { coded, invalidThis } from "node:internal/errors";

export class Brand<Inner> {
  readonly #name: string;
  readonly #inners = new WeakMap<object, Inner>();

  constructor(name: string) {
    this.#name = name;
  }

  attach<Face extends object>(face: Face, inner: Inner): Face {
    this.#inners.set(face, inner);
    return face;
  }

  // For a class whose constructor scripts may not call, or that takes other arguments.
  create<Face extends object>(Class: { prototype: Face }, inner: Inner): Face {
    return this.attach(Object.create(Class.prototype) as Face, inner);
  }

  find(face: unknown): Inner | undefined {
    return this.#inners.get(face as object);
  }

  of(face: unknown): Inner {
    const inner = this.find(face);
    if (inner === undefined) throw invalidThis(this.#name);
    return inner;
  }
}

export function invalidState(reason: string, Type: ErrorConstructor = TypeError): Error {
  return coded(Type, "ERR_INVALID_STATE", `Invalid state: ${reason}`);
}

// Gives a class its tag and enumerable members. `shown` gives the fields that `util.inspect` lists.
export function publish<Face extends object>(
  { name, prototype }: { name: string; prototype: Face },
  shown?: (face: Face) => object,
): void {
  for (const key of Object.getOwnPropertyNames(prototype)) {
    if (key !== "constructor") Object.defineProperty(prototype, key, { enumerable: true });
  }
  Object.defineProperty(prototype, Symbol.toStringTag, { value: name, configurable: true });
  if (!shown) return;
  function value(this: Face, depth: number, options: { depth?: number | null } = {}): Face | string {
    if (this === undefined) throw invalidThis(name);
    if (depth < 0) return this;
    return `${name} ${inspect(shown?.(this), { ...options, depth: options.depth == null ? null : depth })}`;
  }
  Object.defineProperty(prototype, Symbol.for("nodejs.util.inspect.custom"), { value, writable: true, configurable: true });
}
