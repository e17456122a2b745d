// From a readable stream to an async iterator, and back.
import { Buffer } from "node:internal/bindings/buffer";
import { abortError, wrongType } from "node:internal/errors";
import { isThenable } from "node:internal/option_checks";
import type { Callback } from "node:internal/streams/base";
import { nullValue } from "node:internal/streams/errors";
import { finished } from "node:internal/streams/finished";
import type { Readable, ReadableOptions } from "node:internal/streams/readable";
import { type AnyStream, hasEmittedFinish, isDestroyed, isReadable, isWritable } from "node:internal/streams/status";
import { nextTick } from "node:internal/ticks";

export type Iterated = Iterable<unknown> | AsyncIterable<unknown>;

export function isIterable(value: unknown): value is Iterated {
  const source = value as (Iterable<unknown> & AsyncIterable<unknown>) | undefined;
  return typeof (source?.[Symbol.asyncIterator] ?? source?.[Symbol.iterator]) === "function";
}

// Destroys any kind of stream. One that is cut short gets an `AbortError`, unless there is a better one.
export function tearDown(stream: AnyStream, error?: unknown): void {
  if (isDestroyed(stream)) return;
  const isCutShort = isReadable(stream) || (isWritable(stream) && !hasEmittedFinish(stream));
  error ||= isCutShort ? abortError() : undefined;
  if (typeof stream.destroy === "function") stream.destroy(error);
  else if (typeof stream.close === "function") stream.close();
  else nextTick(() => (error && stream.emit("error", error), stream.emit("close")));
}

export async function* chunksOf(stream: Readable, destroyOnReturn: boolean): AsyncGenerator<unknown, void> {
  let wake: (() => void) | undefined;
  let outcome: { error: unknown } | undefined;
  const onReadable = (): void => wake?.();
  stream.on("readable", onReadable);
  const stopWatching = finished(stream, { writable: false }, error => {
    outcome = { error };
    wake?.();
  });
  let hasThrown = false;
  try {
    for (;;) {
      const chunk = stream.destroyed ? null : stream.read();
      if (chunk !== null) yield chunk;
      else if (outcome?.error) throw outcome.error;
      else if (outcome) return;
      else await new Promise<void>(resolve => (wake = resolve));
    }
  } catch (error) {
    hasThrown = true;
    throw error;
  } finally {
    const isLeftEarly = !outcome && !hasThrown;
    if ((hasThrown || destroyOnReturn) && (isLeftEarly || stream._readableState.autoDestroy)) {
      tearDown(stream);
    } else {
      stream.removeListener("readable", onReadable);
      stopWatching();
    }
  }
}

// The options of a `Readable` that gives what `source` does.
export function readingFrom(source: unknown, options?: ReadableOptions): ReadableOptions {
  if (typeof source === "string" || Buffer.isBuffer(source)) {
    return {
      objectMode: true,
      ...options,
      read() {
        this.push(source);
        this.push(null);
      },
    };
  }
  if (!isIterable(source)) throw wrongType("iterable", "an instance of Iterable", source);
  const iterator = Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
  let isPulling = false;

  async function pull(stream: Readable): Promise<void> {
    isPulling = true;
    try {
      for (let hasRoom = true; hasRoom && !stream.destroyed; ) {
        const step = iterator.next();
        const { done, value } = isThenable(step) ? await step : step;
        const chunk = !done && isThenable(value) ? await value : value;
        if (!done && chunk === null) throw nullValue();
        hasRoom = stream.push(done ? null : chunk);
      }
    } catch (error) {
      stream.destroy(error);
    }
    isPulling = false;
  }

  async function close(error: unknown): Promise<void> {
    if (error != null && typeof iterator.throw === "function") {
      const { done, value } = await iterator.throw(error);
      await value;
      if (done) return;
    }
    if (typeof iterator.return === "function") await (await iterator.return())?.value;
  }

  return {
    objectMode: true,
    highWaterMark: 1,
    ...options,
    read() {
      if (!isPulling) void pull(this);
    },
    destroy(error: unknown, done: Callback) {
      close(error).then(() => nextTick(() => done(error)), other => nextTick(() => done(other || error)));
    },
  };
}
