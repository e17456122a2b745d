// `TextEncoderStream` and `TextDecoderStream`.
import { TextDecoder } from "node:internal/text_decoder";
import { TextEncoder } from "node:internal/text_encoder";
import { publish } from "node:internal/web/interfaces";
import type { ReadableStream } from "node:internal/web/readable";
import { TransformStream, type TransformStreamDefaultController as Controller } from "node:internal/web/transform";
import type { WritableStream } from "node:internal/web/writable";

// `convert` is called with no chunk at the end.
function converting(convert: (...chunk: [unknown] | []) => string | Uint8Array): TransformStream {
  const give = (controller: Controller, output: string | Uint8Array): unknown => output.length > 0 && controller.enqueue(output);
  return new TransformStream({
    transform: (chunk: unknown, controller: Controller) => give(controller, convert(chunk)),
    flush: (controller: Controller) => give(controller, convert()),
  });
}

export class TextEncoderStream {
  readonly #pair: TransformStream;

  constructor() {
    const encoder = new TextEncoder();
    // A leading surrogate waits for the next chunk.
    let held = "";
    this.#pair = converting((...chunk) => {
      const text = chunk.length > 0 ? `${held}${chunk[0]}` : held;
      held = chunk.length > 0 && text.charCodeAt(text.length - 1) >> 10 === 0x36 ? text.slice(-1) : "";
      return encoder.encode(text.slice(0, text.length - held.length));
    });
  }

  get encoding(): string { return this.#pair && "utf-8"; }
  get readable(): ReadableStream { return this.#pair.readable; }
  get writable(): WritableStream { return this.#pair.writable; }
}

export class TextDecoderStream {
  readonly #decoder: TextDecoder;
  readonly #pair: TransformStream;

  constructor(label: unknown = "utf-8", options: unknown = undefined) {
    const decoder = (this.#decoder = new TextDecoder(label, options));
    const decodePart = (chunk: unknown): string => decoder.decode(chunk ?? null, { stream: true });
    this.#pair = converting((...chunk) => (chunk.length > 0 ? decodePart(chunk[0]) : decoder.decode()));
  }

  get encoding(): string { return this.#decoder.encoding; }
  get fatal(): boolean { return this.#decoder.fatal; }
  get ignoreBOM(): boolean { return this.#decoder.ignoreBOM; }
  get readable(): ReadableStream { return this.#pair.readable; }
  get writable(): WritableStream { return this.#pair.writable; }
}

publish(TextEncoderStream, ({ encoding, readable, writable }) => ({ encoding, readable, writable }));
publish(TextDecoderStream, ({ encoding, fatal, ignoreBOM, readable, writable }) => ({ encoding, fatal, ignoreBOM, readable, writable }));
