// `WritableStream`, its writer and its controller.
import { illegalConstructor, invalidAmount, wrongType } from "node:internal/errors";
import type { AbortSignal } from "node:internal/event_target";
import { checkObject } from "node:internal/option_checks";
import { WEB_STATE } from "node:internal/streams/status";
import { Brand, invalidState, publish } from "node:internal/web/interfaces";
import { methodOf, promised } from "node:internal/web/promises";
import { Sink, Writer } from "node:internal/web/sink";
import { SizedQueue, type Strategy } from "node:internal/web/strategies";

export const sinks = new Brand<Sink>("WritableStream");
const writers = new Brand<Writer>("WritableStreamDefaultWriter");
const controlled = new Brand<Sink>("WritableStreamDefaultController");

// Sinks and transformers keep some names for later use.
export function checkAbsent(role: string, owner: object, ...names: string[]): void {
  if (typeof owner !== "function") checkObject(role, owner);
  for (const name of names) {
    const value = (owner as Record<string, unknown>)[name];
    if (value !== undefined) throw invalidAmount(`${role}.${name}`, value);
  }
}

function unlocked(stream: WritableStream): Sink {
  const sink = sinks.of(stream);
  if (sink.writer) throw invalidState("WritableStream is locked");
  return sink;
}

export class WritableStream {
  constructor(given: object = {}, strategy: Strategy | undefined = undefined) {
    checkAbsent("sink", given, "type");
    const sink = new Sink(new SizedQueue(strategy, 1));
    const [start, write, close, abort] = ["start", "write", "close", "abort"].map(name => methodOf(given, "sink", name));
    sinks.attach(this, sink);
    sink.begin({ start, write, close, abort }, controlled.create(WritableStreamDefaultController, sink));
  }

  get locked(): boolean { return sinks.of(this).writer !== undefined; }
  get [WEB_STATE](): Sink | undefined { return sinks.find(this); }
  abort(reason: unknown = undefined): Promise<void> { return promised(() => unlocked(this).abort(reason)); }
  close(): Promise<void> { return promised(() => unlocked(this).close()); }
  getWriter(): WritableStreamDefaultWriter { return writers.create(WritableStreamDefaultWriter, new Writer(sinks.of(this))); }
}

export class WritableStreamDefaultWriter {
  constructor(stream: WritableStream) {
    const sink = sinks.find(stream);
    if (!sink) throw wrongType("stream", "an instance of WritableStream", stream);
    writers.attach(this, new Writer(sink));
  }

  get closed(): Promise<void> { return promised(() => writers.of(this).closed.promise); }
  get ready(): Promise<void> { return promised(() => writers.of(this).ready.promise); }
  get desiredSize(): number | null { return writers.of(this).attached.desiredSize; }
  abort(reason: unknown = undefined): Promise<void> { return promised(() => writers.of(this).attached.abort(reason)); }
  close(): Promise<void> { return promised(() => writers.of(this).attached.close()); }
  write(chunk: unknown = undefined): Promise<void> { return promised(() => writers.of(this).attached.write(chunk)); }
  releaseLock(): void { writers.of(this).release(); }
}

export class WritableStreamDefaultController {
  constructor() { throw illegalConstructor(); }
  get signal(): AbortSignal { return controlled.of(this).aborter.signal; }
  error(reason: unknown = undefined): void { controlled.of(this).fail(reason); }
}

publish(WritableStream, stream => ({ locked: stream.locked, state: sinks.of(stream).state }));
publish(WritableStreamDefaultWriter);
publish(WritableStreamDefaultController);
