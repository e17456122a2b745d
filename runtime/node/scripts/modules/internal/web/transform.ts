// `TransformStream` and its controller.
import { illegalConstructor } from "node:internal/errors";
import { Brand, invalidState, publish } from "node:internal/web/interfaces";
import { Deferred, type Method, methodOf, promised } from "node:internal/web/promises";
import { readableOver, type ReadableStream } from "node:internal/web/readable";
import { Sink } from "node:internal/web/sink";
import { Source } from "node:internal/web/source";
import { SizedQueue, type Strategy } from "node:internal/web/strategies";
import { checkAbsent, sinks, WritableStream } from "node:internal/web/writable";

const transformers = new Brand<Transformer>("TransformStream");
const controlled = new Brand<Transformer>("TransformStreamDefaultController");

class Transformer {
  readonly readable: ReadableStream;
  readonly writable: WritableStream;
  readonly source: Source;
  readonly #sink: Sink;
  // Writes wait for it while the readable side is full.
  room = new Deferred();
  // Whichever of `flush` and `cancel` comes first.
  #ending?: Promise<void>;

  constructor(given: object, writing: Strategy | undefined, reading: Strategy | undefined) {
    const source = (this.source = new Source(new SizedQueue(reading, 0)));
    const sink = (this.#sink = new Sink(new SizedQueue(writing, 1)));
    const [start, flush, cancel, transform = (chunk: unknown): void => this.enqueue(chunk)] =
      ["start", "flush", "cancel", "transform"].map(name => methodOf(given, "transformer", name));
    const controller = controlled.create(TransformStreamDefaultController, this);
    const started = new Deferred<unknown>();
    const checkSource = (): void => {
      if (source.state === "errored") throw source.error;
    };
    sink.begin({
      start: () => started.promise,
      write: chunk => this.#write(() => transform(chunk, controller)),
      close: () => this.#end(flush, controller, () => (checkSource(), source.isOpen && source.close())),
      abort: reason => this.#end(cancel, reason, () => (checkSource(), source.fail(reason))),
    }, undefined);
    this.writable = sinks.create(WritableStream, sink);
    this.readable = readableOver(source, {
      start: () => started.promise,
      pull: () => void this.room.resolve(),
      cancel: reason => this.#end(cancel, reason, () => this.failWrites(reason)),
    });
    started.resolve(start?.(controller));
  }

  async #write(transform: () => unknown): Promise<void> {
    if (this.room.isPending) await this.room.promise;
    if (this.#sink.state === "erroring") throw this.#sink.error;
    try {
      await transform();
    } catch (error) {
      this.fail(error);
      throw error;
    }
  }

  #end(method: Method | undefined, argument: unknown, conclude: () => unknown): Promise<void> {
    return (this.#ending ??= promised(() => method?.(argument)).then(() => void conclude(), error => {
      this.fail(error);
      throw error;
    }));
  }

  enqueue(chunk: unknown): void {
    if (!this.source.isOpen) throw invalidState("Unable to enqueue");
    try {
      this.source.enqueue(chunk);
    } catch (error) {
      this.failWrites(error);
      throw error;
    }
    if (!this.source.wantsMore && !this.room.isPending) this.room = new Deferred();
  }

  failWrites(error: unknown): void {
    this.#sink.fail(error);
    this.room.resolve();
  }

  fail(error: unknown): void {
    this.source.fail(error);
    this.failWrites(error);
  }
}

export class TransformStream {
  constructor(given: object = {}, writing: Strategy | undefined = undefined, reading: Strategy | undefined = undefined) {
    checkAbsent("transformer", given, "readableType", "writableType");
    transformers.attach(this, new Transformer(given, writing, reading));
  }

  get readable(): ReadableStream { return transformers.of(this).readable; }
  get writable(): WritableStream { return transformers.of(this).writable; }
}

export class TransformStreamDefaultController {
  constructor() { throw illegalConstructor(); }
  get desiredSize(): number | null { return controlled.of(this).source.desiredSize; }
  enqueue(chunk: unknown = undefined): void { controlled.of(this).enqueue(chunk); }
  error(reason: unknown = undefined): void { controlled.of(this).fail(reason); }

  terminate(): void {
    const transformer = controlled.of(this);
    if (transformer.source.isOpen) transformer.source.close();
    transformer.failWrites(invalidState("TransformStream has been terminated"));
  }
}

publish(TransformStream, stream => {
  const { readable, writable, room } = transformers.of(stream);
  return { readable, writable, backpressure: room.isPending };
});
publish(TransformStreamDefaultController);
