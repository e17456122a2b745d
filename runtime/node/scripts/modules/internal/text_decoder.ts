// `TextDecoder`.
import { inspect } from "node:internal/bindings/common";
import { kinds } from "node:internal/bindings/kinds";
import { bytesOf } from "node:internal/bytes";
import { coded, wrongType } from "node:internal/errors";

interface State {
  readonly name: string;
}

interface Decoders {
  create(label: string, isFatal: boolean, keepsMark: boolean): State | undefined;
  /** `undefined` if the bytes are malformed, and that is fatal. */
  decode(state: State, bytes: ArrayBufferView, hasMore: boolean): string | undefined;
}

const decoders = (globalThis as unknown as Record<"jsmelt:decoders", Decoders>)["jsmelt:decoders"];

function optionsOf(options: unknown): Record<string, unknown> {
  if (options != null && Object(options) !== options) throw wrongType("options", "of type object", options);
  return (options ?? {}) as Record<string, unknown>;
}

function viewOf(input: unknown): ArrayBufferView {
  if (ArrayBuffer.isView(input)) return input;
  if (kinds.kindOf(input).endsWith("ArrayBuffer")) return bytesOf(input as ArrayBuffer);
  throw wrongType("input", "an instance of SharedArrayBuffer, ArrayBuffer or ArrayBufferView", input);
}

export class TextDecoder {
  readonly #state: State;
  readonly #fatal: boolean;
  readonly #ignoreBOM: boolean;

  constructor(label: unknown = "utf-8", options?: unknown) {
    const name = `${label}`;
    const { fatal, ignoreBOM } = optionsOf(options);
    this.#fatal = Boolean(fatal);
    this.#ignoreBOM = Boolean(ignoreBOM);
    const state = decoders.create(name, this.#fatal, this.#ignoreBOM);
    if (!state) throw coded(RangeError, "ERR_ENCODING_NOT_SUPPORTED", `The "${name}" encoding is not supported`);
    this.#state = state;
  }

  get encoding(): string { return this.#state.name; }
  get fatal(): boolean { return this.#fatal; }
  get ignoreBOM(): boolean { return this.#ignoreBOM; }

  decode(input: unknown = new Uint8Array(0), options?: unknown): string {
    const text = decoders.decode(this.#state, viewOf(input), Boolean(optionsOf(options).stream));
    if (text !== undefined) return text;
    const message = `The encoded data was not valid for encoding ${this.encoding}`;
    throw coded(TypeError, "ERR_ENCODING_INVALID_ENCODED_DATA", message);
  }

  [Symbol.for("nodejs.util.inspect.custom")](_depth: number, options: object): string {
    const { encoding, fatal, ignoreBOM } = this;
    return `TextDecoder ${inspect({ encoding, fatal, ignoreBOM }, options)}`;
  }
}

Object.defineProperty(TextDecoder.prototype, Symbol.toStringTag, { value: "TextDecoder", configurable: true });
