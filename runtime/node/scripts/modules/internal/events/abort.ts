// Listening to an `AbortSignal`, without linking the class.
import { abortError, wrongType } from "node:internal/errors";

// An option of `addEventListener`: the listener runs even after `stopImmediatePropagation`.
export const UNSTOPPABLE = Symbol("unstoppable");

export interface Signal {
  readonly aborted: boolean;
  readonly reason: unknown;
  addEventListener(type: string, listener: () => void, options?: object): void;
  removeEventListener(type: string, listener: () => void): void;
}

export interface Abortable {
  signal?: Signal;
}

export function checkSignal(name: string, signal: unknown): Signal {
  if (typeof signal === "object" && signal !== null && "aborted" in signal) return signal as Signal;
  throw wrongType(name, "an instance of AbortSignal", signal);
}

export function signalOf(options: Abortable | null | undefined): Signal | undefined {
  const signal = options?.signal;
  return signal === undefined ? undefined : checkSignal("options.signal", signal);
}

// Returns what stops the listening. A signal that has already aborted never calls `listener`.
export function onAbort(signal: Signal | undefined, listener: () => void): () => void {
  signal?.addEventListener("abort", listener, { once: true, [UNSTOPPABLE]: true });
  return () => signal?.removeEventListener("abort", listener);
}

export function checkAborted(signal: Signal | undefined): void {
  if (signal?.aborted) throw abortError(signal);
}
