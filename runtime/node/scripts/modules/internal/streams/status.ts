// Questions about any stream: ours, a package's copy of an older Node's, or a bare emitter with `pipe` or `write`.
import { unsupported } from "node:internal/errors";
import type { EventEmitter } from "node:internal/events/emitter";

// Gives the inside of one of the web's streams, without linking their classes.
export const WEB_STATE = Symbol("webState");

interface WebState {
  readonly state: string;
  readonly isDisturbed?: boolean;
  readonly outcome: { promise: Promise<void> };
  fail(error: unknown): void;
}

export const webStateOf = (value: unknown): WebState | undefined => (value as { [WEB_STATE]?: WebState } | undefined)?.[WEB_STATE];

export const webStreams = {
  // A readable one, a writable one, or a pair.
  isAny(value: unknown): boolean {
    const pair = value as { readable?: unknown; writable?: unknown } | undefined;
    return Boolean(webStateOf(value) ?? (webStateOf(pair?.readable) && webStateOf(pair?.writable)));
  },
  // Anything else stays as it is. The adapters replace this in a program that names a web stream.
  toNode(value: unknown): unknown {
    if (webStreams.isAny(value)) throw unsupported("a web stream here, in a program that does not name its class");
    return value;
  },
};

interface AnyState {
  life?: { closeWatchers: (() => void)[] };
  autoDestroy?: boolean;
  emitClose?: boolean;
  destroyed?: boolean;
  closed?: boolean;
  closeEmitted?: boolean;
  errored?: unknown;
  errorEmitted?: boolean;
  ended?: boolean;
  length?: number;
}

export interface AnyStream extends EventEmitter {
  readonly _readableState?: AnyState & { readable?: boolean; endEmitted?: boolean };
  readonly _writableState?: AnyState & { writable?: boolean; finished?: boolean; pendingcb?: number };
  readonly readable?: boolean;
  readonly readableAborted?: boolean;
  readonly readableDidRead?: boolean;
  readonly writable?: boolean;
  readonly writableEnded?: boolean;
  readonly writableFinished?: boolean;
  readonly destroyed?: boolean;
  readonly pipe?: unknown;
  readonly write?: unknown;
  destroy?(error?: unknown): unknown;
  close?(): unknown;
}

export function isStream(value: unknown): value is AnyStream {
  const stream = value as AnyStream | undefined;
  if (stream?._readableState || stream?._writableState) return true;
  return typeof stream?.on === "function" && (typeof stream.write === "function" || typeof stream.pipe === "function");
}

// A `Writable` inherits a `pipe` too, and a duplex stream may have a side turned off.
export function hasReadableSide(stream: AnyStream): boolean {
  if (typeof stream.pipe !== "function") return false;
  return !stream._writableState || (stream._readableState !== undefined && stream._readableState.readable !== false);
}

export function hasWritableSide(stream: AnyStream): boolean {
  return typeof stream.write === "function" && (!stream._readableState || stream._writableState?.writable !== false);
}

export function stateOf(stream: AnyStream): AnyState | undefined {
  return stream._writableState ?? stream._readableState;
}

export function errorOf(stream: AnyStream): unknown {
  const error = stream._writableState?.errored || stream._readableState?.errored;
  // Older streams keep only a flag.
  return typeof error === "boolean" ? undefined : (error ?? undefined);
}

export function isDestroyed(stream: unknown): boolean | null {
  return isStream(stream) ? Boolean(stream.destroyed || stateOf(stream)?.destroyed) : null;
}

export function hasEmittedEnd({ _readableState: state }: AnyStream): boolean {
  return Boolean(state?.endEmitted && !state.errored);
}

export function hasEmittedFinish({ _writableState: state, writableFinished }: AnyStream): boolean {
  return writableFinished ?? Boolean(state?.finished && !state.errored);
}

// Nothing is left in the side, though the event that says so may be yet to come.
export function isSpent(state: AnyState | undefined): boolean {
  return Boolean(state?.ended && state.length === 0 && !state.errored);
}

export function isReadable(stream: unknown): boolean | null {
  if (webStateOf(stream)) return webStateOf(stream)?.state === "readable";
  if (!isStream(stream) || typeof stream.readable !== "boolean") return null;
  return !isDestroyed(stream) && hasReadableSide(stream) && stream.readable && !hasEmittedEnd(stream);
}

export function isWritable(stream: unknown): boolean | null {
  if (webStateOf(stream)) return webStateOf(stream)?.state === "writable";
  if (!isStream(stream) || typeof stream.writable !== "boolean") return null;
  const hasEnded = stream.writableEnded ?? stream._writableState?.ended;
  return !isDestroyed(stream) && hasWritableSide(stream) && stream.writable && !hasEnded;
}

export function isErrored(stream: unknown): boolean {
  if (webStateOf(stream)) return webStateOf(stream)?.state === "errored";
  return isStream(stream) && Boolean(errorOf(stream) ?? stateOf(stream)?.errorEmitted);
}

export function isDisturbed(stream: unknown): boolean {
  if (webStateOf(stream)) return Boolean(webStateOf(stream)?.isDisturbed);
  return isStream(stream) && Boolean(stream.readableDidRead || stream.readableAborted);
}
