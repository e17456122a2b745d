// `TextEncoderStream` and `TextDecoderStream`.
import { TextDecoder, TextEncoder } from "node:internal/encoding";
import { Brand, publish } from "node:internal/web/interfaces";
import type { ReadableStream } from "node:internal/web/readable";
import { TransformStream, type TransformStreamDefaultController as Controller } from "node:internal/web/transform";
import type { WritableStream } from "node:internal/web/writable";

const encoders = new Brand<TransformStream>("TextEncoderStream");
const decoders = new Brand<{ decoder: TextDecoder; pair: TransformStream }>("TextDecoderStream");

// `convert` is called with no chunk at the end.
function converting(convert: (...chunk: [unknown] | []) => string | Uint8Array): TransformStream {
  const give = (controller: Controller, output: string | Uint8Array): unknown => output.length > 0 && controller.enqueue(output);
  return new TransformStream({
    transform: (chunk: unknown, controller: Controller) => give(controller, convert(chunk)),
    flush: (controller: Controller) => give(controller, convert()),
  });
}

export class TextEncoderStream {
  constructor() {
    const encoder = new TextEncoder();
    // A leading surrogate waits for the next chunk.
    let held = "";
    encoders.attach(this, converting((...chunk) => {
      const text = chunk.length > 0 ? `${held}${chunk[0]}` : held;
      held = chunk.length > 0 && text.charCodeAt(text.length - 1) >> 10 === 0x36 ? text.slice(-1) : "";
      return encoder.encode(text.slice(0, text.length - held.length));
    }));
  }

  get encoding(): string { return encoders.of(this), "utf-8"; }
  get readable(): ReadableStream { return encoders.of(this).readable; }
  get writable(): WritableStream { return encoders.of(this).writable; }
}

export class TextDecoderStream {
  constructor(label: unknown = "utf-8", options: unknown = undefined) {
    const decoder = new TextDecoder(label, options);
    const pair = converting((...chunk) => (chunk.length > 0 ? decoder.decode(chunk[0] ?? null, { stream: true }) : decoder.decode()));
    decoders.attach(this, { decoder, pair });
  }

  get encoding(): string { return decoders.of(this).decoder.encoding; }
  get fatal(): boolean { return decoders.of(this).decoder.fatal; }
  get ignoreBOM(): boolean { return decoders.of(this).decoder.ignoreBOM; }
  get readable(): ReadableStream { return decoders.of(this).pair.readable; }
  get writable(): WritableStream { return decoders.of(this).pair.writable; }
}

publish(TextEncoderStream, ({ encoding, readable, writable }) => ({ encoding, readable, writable }));
publish(TextDecoderStream, ({ encoding, fatal, ignoreBOM, readable, writable }) => ({ encoding, fatal, ignoreBOM, readable, writable }));
