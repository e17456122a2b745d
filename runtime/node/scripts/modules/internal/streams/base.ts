// `Stream`, the parent of all five classes. Older packages derive from it directly, and only emit `data` and `end`.
import { callable } from "node:internal/callable";
import { type EmitterOptions, EventEmitter, type Listener } from "node:internal/events/emitter";

export type Callback = (error?: unknown) => void;

// What can be piped into: a `Writable`, a package's own stream, or `process.stdout`.
export interface Destination extends EventEmitter {
  readonly fd?: unknown;
  readonly writable?: boolean;
  readonly writableNeedDrain?: boolean;
  readonly _isStdio?: boolean;
  readonly _writableState?: { readonly errorEmitted?: boolean };
  write(chunk: unknown): boolean | void;
  end(): unknown;
  destroy?(error?: unknown): unknown;
}

export interface PipeOptions {
  end?: boolean;
}

// Standard output and standard error outlive whatever is piped into them.
export function isStandardOutput(stream: Pick<Destination, "fd" | "_isStdio" | "_writableState">): boolean {
  return stream._isStdio === true || ((stream.fd === 1 || stream.fd === 2) && !stream._writableState);
}

// Adds each listener, and returns what removes them all.
export function listenAll(emitter: EventEmitter, listeners: Record<string, Listener>): () => void {
  const entries = Object.entries(listeners);
  for (const [name, listener] of entries) emitter.on(name, listener);
  return () => {
    for (const [name, listener] of entries) emitter.removeListener(name, listener);
  };
}

// Some packages' emitters lack `prependListener`.
export function listenFirst(emitter: EventEmitter, name: string, listener: Listener): void {
  if (typeof emitter.prependListener === "function") emitter.prependListener(name, listener);
  else emitter.on(name, listener);
}

class Base extends EventEmitter {
  pipe<To extends Destination>(destination: To, options?: PipeOptions): To {
    const source = this as Base & { readable?: boolean; pause?(): void; resume?(): void };
    const ends = options?.end !== false && !isStandardOutput(destination);
    const stops = [
      listenAll(source, {
        data(chunk: unknown) {
          if (destination.writable && destination.write(chunk) === false) source.pause?.();
        },
        end() {
          detach();
          if (ends) destination.end();
        },
        close() {
          detach();
          if (ends) destination.destroy?.();
        },
      }),
      listenAll(destination, { drain: () => source.readable && source.resume?.(), close: detach }),
    ];
    for (const side of [source, destination]) {
      const fail = (error: unknown): void => {
        detach();
        if (EventEmitter.prototype.listenerCount.call(side, "error") === 0) side.emit("error", error);
      };
      listenFirst(side, "error", fail);
      stops.push(() => side.removeListener("error", fail));
    }
    function detach(): void {
      for (const stop of stops) stop();
    }
    destination.emit("pipe", source);
    return destination;
  }
}

export type Stream = Base;
export const Stream = callable(Base, function Stream(this: Base, options?: EmitterOptions) {
  EventEmitter.call(this, options);
});
