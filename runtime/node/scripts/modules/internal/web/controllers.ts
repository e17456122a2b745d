// What the source of a `ReadableStream` is handed.
import { illegalConstructor, wrongType } from "node:internal/errors";
import { checkInteger } from "node:internal/option_checks";
import { ByteSource, type Invitation } from "node:internal/web/byte_source";
import { Brand, invalidState, publish } from "node:internal/web/interfaces";
import type { Source } from "node:internal/web/source";

const sources = new Brand<Source>("ReadableStreamDefaultController");
const byteSources = new Brand<ByteSource>("ReadableByteStreamController");
const invitations = new Brand<Invitation>("ReadableStreamBYOBRequest");
const requests = new WeakMap<Invitation, ReadableStreamBYOBRequest>();

export function checkView(name: string, view: unknown): ArrayBufferView {
  if (!ArrayBuffer.isView(view)) throw wrongType(name, "an instance of Buffer, TypedArray, or DataView", view);
  return view;
}

export class ReadableStreamDefaultController {
  constructor() { throw illegalConstructor(); }
  get desiredSize(): number | null { return sources.of(this).desiredSize; }
  close(): void { sources.of(this).close(); }
  enqueue(chunk: unknown = undefined): void { sources.of(this).enqueue(chunk); }
  error(error: unknown = undefined): void { sources.of(this).fail(error); }
}

export class ReadableByteStreamController {
  constructor() { throw illegalConstructor(); }
  get desiredSize(): number | null { return byteSources.of(this).desiredSize; }
  close(): void { byteSources.of(this).close(); }
  enqueue(chunk: unknown): void { byteSources.of(this).enqueue(checkView("buffer", chunk) as Uint8Array); }
  error(error: unknown = undefined): void { byteSources.of(this).fail(error); }

  get byobRequest(): ReadableStreamBYOBRequest | null {
    const { invitation } = byteSources.of(this);
    if (!invitation) return null;
    return requests.getOrInsertComputed(invitation, () => invitations.create(ReadableStreamBYOBRequest, invitation));
  }
}

function inviter(request: ReadableStreamBYOBRequest): ByteSource {
  const { source } = invitations.of(request);
  if (!source) throw invalidState("This BYOB request has been invalidated");
  return source;
}

export class ReadableStreamBYOBRequest {
  constructor() { throw illegalConstructor(); }
  get view(): Uint8Array | null { return invitations.of(this).view; }
  respond(count: number): void { inviter(this).respond(checkInteger("bytesWritten", count, 0)); }

  respondWithNewView(view: ArrayBufferView): void {
    const source = inviter(this);
    if ((checkView("view", view).buffer as ArrayBuffer).detached) throw invalidState("Viewed ArrayBuffer is detached");
    source.respond(view.byteLength, view);
  }
}

export function controllerOf(source: Source): object {
  if (source instanceof ByteSource) return byteSources.create(ReadableByteStreamController, source);
  return sources.create(ReadableStreamDefaultController, source);
}

publish(ReadableStreamDefaultController, () => ({}));
publish(ReadableByteStreamController, () => ({}));
publish(ReadableStreamBYOBRequest, ({ view }) => ({ view }));
