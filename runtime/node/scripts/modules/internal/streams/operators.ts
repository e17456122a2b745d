// `map`, `filter` and the other methods that treat a readable stream as a sequence.
import { abortError, checkType, coded, outOfRange } from "node:internal/errors";
import { AbortController, AbortSignal } from "node:internal/event_target";
import { type Abortable, checkAborted, onAbort, type Signal, signalOf } from "node:internal/events/abort";
import { checkInteger, checkObject } from "node:internal/option_checks";
import { isIterable } from "node:internal/streams/iteration";
import { Readable } from "node:internal/streams/readable";

interface Options extends Abortable {
  concurrency?: number;
  highWaterMark?: number;
}

type Visitor = (chunk: unknown, options: Abortable) => unknown;
type Reducer = (total: unknown, chunk: unknown, options: Abortable) => unknown;
type Chunks = AsyncGenerator<unknown, void>;

// What a visitor gives for a chunk that is left out, and what follows the last chunk.
const NOTHING = Symbol("nothing");
const END = Symbol("end");

function readSignal(options: Options | undefined): Signal | undefined {
  if (options != null) checkObject("options", options);
  return signalOf(options);
}

// Up to `concurrency` visits run at once, and their results keep the order of the chunks.
async function* visitAll(stream: Readable, visit: Visitor, concurrency: number, ahead: number, outer?: Signal): Chunks {
  const signal = AbortSignal.any(outer ? [outer] : []);
  const results: Promise<unknown>[] = [];
  let running = 0;
  let isOver = false;
  let changed = Promise.withResolvers<void>();

  function announce(): void {
    changed.resolve();
    changed = Promise.withResolvers();
  }

  function add(result: Promise<unknown>): void {
    running++;
    results.push(result);
    const settle = (hasFailed: boolean): void => {
      running--;
      isOver ||= hasFailed;
      announce();
    };
    result.then(() => settle(false), () => settle(true));
    announce();
  }

  async function feed(): Promise<unknown> {
    for await (const chunk of stream) {
      if (isOver) break;
      checkAborted(signal);
      add(Promise.try(visit, chunk, { signal }));
      while (!isOver && (running >= concurrency || results.length >= concurrency + ahead)) await changed.promise;
    }
    return END;
  }

  const fed = feed();
  fed.then(() => add(fed), () => add(fed));
  try {
    for (;;) {
      while (results.length === 0) await changed.promise;
      const result = await results[0];
      if (result === END) return;
      checkAborted(signal);
      if (result !== NOTHING) yield result;
      void results.shift();
      announce();
    }
  } finally {
    isOver = true;
    announce();
  }
}

// `choose` makes the result from the chunk and what `visit` has said of it.
function mapped(stream: Readable, visit: Visitor, options?: Options, choose?: (chunk: unknown, answer: unknown) => unknown): Chunks {
  checkType("fn", "function", visit);
  const signal = readSignal(options);
  const concurrency = checkInteger("options.concurrency", Math.floor(options?.concurrency ?? 1), 1);
  const ahead = checkInteger("options.highWaterMark", Math.floor(options?.highWaterMark ?? concurrency - 1), 0);
  const chosen: Visitor = choose ? async (chunk, context) => choose(chunk, await visit(chunk, context)) : visit;
  return visitAll(stream, chosen, concurrency, ahead, signal);
}

const keepIfTrue = (chunk: unknown, answer: unknown): unknown => (answer ? chunk : NOTHING);

async function firstOf(chunks: Chunks): Promise<unknown> {
  for await (const chunk of chunks) return chunk;
  return NOTHING;
}

async function* flattened(chunks: Chunks): Chunks {
  for await (const chunk of chunks) {
    if (isIterable(chunk)) yield* chunk;
    else yield chunk;
  }
}

function toCount(given: unknown): number {
  const count = Number(given) || 0;
  if (count < 0) throw outOfRange("number", ">= 0", count);
  return count;
}

async function* sliced(stream: Readable, start: number, end: number, signal: Signal | undefined): Chunks {
  let index = 0;
  checkAborted(signal);
  for await (const chunk of stream) {
    checkAborted(signal);
    if (index >= start && index < end) yield chunk;
    if (++index >= end) return;
  }
}

const operators = {
  map(this: Readable, visit: Visitor, options: Options | undefined = undefined): Readable {
    return Readable.from(mapped(this, visit, options));
  },

  filter(this: Readable, visit: Visitor, options: Options | undefined = undefined): Readable {
    return Readable.from(mapped(this, visit, options, keepIfTrue));
  },

  flatMap(this: Readable, visit: Visitor, options: Options | undefined = undefined): Readable {
    return Readable.from(flattened(mapped(this, visit, options)));
  },

  drop(this: Readable, count: number, options: Options | undefined = undefined): Readable {
    const signal = readSignal(options);
    return Readable.from(sliced(this, toCount(count), Infinity, signal));
  },

  take(this: Readable, count: number, options: Options | undefined = undefined): Readable {
    const signal = readSignal(options);
    return Readable.from(sliced(this, 0, toCount(count), signal));
  },

  async forEach(this: Readable, visit: Visitor, options: Options | undefined = undefined): Promise<void> {
    await firstOf(mapped(this, visit, options, () => NOTHING));
  },

  async find(this: Readable, visit: Visitor, options: Options | undefined = undefined): Promise<unknown> {
    const found = await firstOf(mapped(this, visit, options, keepIfTrue));
    return found === NOTHING ? undefined : found;
  },

  async some(this: Readable, visit: Visitor, options: Options | undefined = undefined): Promise<boolean> {
    return (await firstOf(mapped(this, visit, options, keepIfTrue))) !== NOTHING;
  },

  async every(this: Readable, visit: Visitor, options: Options | undefined = undefined): Promise<boolean> {
    return (await firstOf(mapped(this, visit, options, (chunk, answer) => keepIfTrue(chunk, !answer)))) === NOTHING;
  },

  async reduce(this: Readable, reducer: Reducer, ...rest: [initial?: unknown, options?: Options]): Promise<unknown> {
    checkType("reducer", "function", reducer);
    const signal = readSignal(rest[1]);
    const controller = new AbortController();
    const stopHeeding = onAbort(signal, () => controller.abort());
    let total = rest.length > 0 ? rest[0] : NOTHING;
    try {
      if (signal?.aborted) this.once("error", () => {}).destroy(abortError(signal));
      checkAborted(signal);
      for await (const chunk of this) {
        checkAborted(signal);
        total = total === NOTHING ? chunk : await reducer(total, chunk, { signal: controller.signal });
      }
    } finally {
      stopHeeding();
      controller.abort();
    }
    if (total === NOTHING) throw coded(TypeError, "ERR_MISSING_ARGS", "Reduce of an empty stream requires an initial value");
    return total;
  },
};

for (const [name, value] of Object.entries(operators)) {
  Object.defineProperty(Readable.prototype, name, { value, writable: true, configurable: true });
}
