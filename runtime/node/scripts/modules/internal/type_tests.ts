// `util.types`.
import { type Kind, kinds } from "node:internal/bindings/kinds";

type Test = (value: unknown) => boolean;

const { kindOf, unwrap } = kinds;
const typedArrayPrototype: object = Object.getPrototypeOf(Uint8Array.prototype);
const isKind = (...kinds: Kind[]): Test => value => kinds.includes(kindOf(value));
const tagOf = (value: unknown): unknown => (value as Record<symbol, unknown>)[Symbol.toStringTag];
const isTagged = (kind: Kind, ...tags: unknown[]): Test => value =>
  kindOf(value) === kind && tags.includes(tagOf(value));
const wraps = (type: string): Test => value => kindOf(value) === "Wrapper" && typeof unwrap(value as object) === type;

/** The name of a typed array's built-in class, which its own properties cannot disguise. */
export function typedArrayName(value: unknown): string | undefined {
  return Object.getOwnPropertyDescriptor(typedArrayPrototype, Symbol.toStringTag)?.get?.call(value);
}

export const types: Record<string, Test> = {
  isAnyArrayBuffer: isKind("ArrayBuffer", "SharedArrayBuffer"),
  isArgumentsObject: isKind("Arguments"),
  isArrayBufferView: ArrayBuffer.isView,
  isAsyncFunction: isTagged("Function", "AsyncFunction", "AsyncGeneratorFunction"),
  isBigIntObject: wraps("bigint"),
  isBooleanObject: wraps("boolean"),
  isBoxedPrimitive: isKind("Wrapper"),
  isGeneratorFunction: isTagged("Function", "GeneratorFunction", "AsyncGeneratorFunction"),
  isGeneratorObject: value => kindOf(value) === "Generator" || isTagged("Object", "AsyncGenerator")(value),
  isModuleNamespaceObject: isKind("Module"),
  isNativeError: isKind("Error"),
  isNumberObject: wraps("number"),
  isStringObject: wraps("string"),
  isSymbolObject: wraps("symbol"),
  // Nothing here makes one of these.
  isCryptoKey: () => false,
  isExternal: () => false,
  isKeyObject: () => false,
};

const KINDS: Kind[] = [
  "ArrayBuffer", "DataView", "Date", "Map", "MapIterator", "Promise", "Proxy", "RegExp", "Set", "SetIterator",
  "SharedArrayBuffer", "TypedArray", "WeakMap", "WeakSet",
];
for (const kind of KINDS) types[`is${kind}`] = isKind(kind);

const ELEMENTS = "Int8 Uint8 Uint8Clamped Int16 Uint16 Int32 Uint32 Float16 Float32 Float64 BigInt64 BigUint64";
for (const element of ELEMENTS.split(" ")) {
  types[`is${element}Array`] = value => typedArrayName(value) === `${element}Array`;
}
