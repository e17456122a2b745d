// The inside of a `ReadableStream` of bytes, whose source can write straight into the reader's buffer.
import { invalidAmount, invalidValue } from "node:internal/errors";
import { invalidState } from "node:internal/web/interfaces";
import { type ReadRequest, Source } from "node:internal/web/source";
import { SizedQueue } from "node:internal/web/strategies";

type ViewClass = { new (buffer: ArrayBuffer, offset: number, length: number): ArrayBufferView; BYTES_PER_ELEMENT?: number };

// A buffer that a read waits to have filled. The counts are of bytes.
interface Target {
  bytes: Uint8Array<ArrayBuffer>;
  // Where `bytes` lay, which it no longer tells once a source has moved its buffer.
  place: { byteOffset: number; length: number; capacity: number };
  filled: number;
  least: number;
  View: ViewClass;
  // Its reader has let go, so what it gets is for the next.
  isOrphan: boolean;
}

// What a source is asked to fill. It lasts until the source answers.
export interface Invitation {
  source?: ByteSource;
  view: Uint8Array | null;
}

const sizeOf = (View: ViewClass): number => View.BYTES_PER_ELEMENT ?? 1;

// Detaches the view's buffer, and gives the same bytes.
function take(view: ArrayBufferView): Uint8Array<ArrayBuffer> {
  const { buffer, byteOffset, byteLength } = view;
  if (!(buffer instanceof ArrayBuffer)) throw invalidValue("view", view, "must not be over shared memory");
  return new Uint8Array(buffer.transfer(), byteOffset, byteLength);
}

function newTarget(bytes: Uint8Array<ArrayBuffer>, View: ViewClass, least: number): Target {
  const place = { byteOffset: bytes.byteOffset, length: bytes.length, capacity: bytes.buffer.byteLength };
  return { bytes, place, filled: 0, least: least * sizeOf(View), View, isOrphan: false };
}

export class ByteSource extends Source<Uint8Array> {
  readonly #chunkSize?: number;
  #targets: Target[] = [];
  #invitation?: Invitation;

  constructor(highWaterMark: number | undefined, chunkSize?: number) {
    super(new SizedQueue({ highWaterMark }, 0));
    this.#chunkSize = chunkSize;
  }

  get invitation(): Invitation | undefined {
    const [target] = this.#targets;
    return target && (this.#invitation ??= { source: this, view: target.bytes.subarray(target.filled) });
  }

  #withdraw(): void {
    if (this.#invitation) Object.assign(this.#invitation, { source: undefined, view: null });
    this.#invitation = undefined;
  }

  #store(bytes: Uint8Array): void {
    if (bytes.length > 0) this.queue.push(bytes, bytes.length);
  }

  // Moves queued bytes into the target, and says whether it is ready. Then it has whole elements.
  #fill(target: Target): boolean {
    const reachable = Math.min(target.bytes.length, target.filled + this.queue.highWaterMark - this.queue.room);
    const whole = reachable - (reachable % sizeOf(target.View));
    const goal = whole >= target.least ? whole : reachable;
    while (target.filled < goal) {
      const bytes = this.queue.shift();
      const count = Math.min(bytes.length, goal - target.filled);
      target.bytes.set(bytes.subarray(0, count), target.filled);
      target.filled += count;
      if (count < bytes.length) this.queue.unshift(bytes.subarray(count), bytes.length - count);
    }
    return whole >= target.least;
  }

  #answer({ bytes, filled, View }: Target, request: ReadRequest | undefined): void {
    const { buffer, byteOffset } = take(bytes);
    request?.give(new View(buffer, byteOffset, Math.floor(filled / sizeOf(View))), this.state === "closed");
  }

  // Gives queued bytes to the reads that wait.
  #serve(): void {
    while (this.reader && this.waiting > 0 && !this.queue.isEmpty) {
      if (this.reader.bringsBuffers && !this.#fill(this.#targets[0])) return;
      const target = this.#targets.shift();
      const request = this.reader.requests.shift();
      if (target && this.reader.bringsBuffers) this.#answer(target, request);
      else request?.give(this.queue.shift(), false);
    }
  }

  #rescueOrphan(): void {
    const [target] = this.#targets;
    if (!target?.isOrphan) return;
    this.#targets.shift();
    this.#store(target.bytes.slice(0, target.filled));
  }

  override enqueue(chunk: Uint8Array): void {
    if (chunk.byteLength === 0) throw invalidState("chunk ArrayBuffer is zero-length or already detached");
    this.checkOpen();
    const [target] = this.#targets;
    if (target?.bytes.buffer.detached) throw invalidState("Destination ArrayBuffer is detached");
    const bytes = take(chunk);
    this.#withdraw();
    if (target) target.bytes = take(target.bytes);
    this.#rescueOrphan();
    this.#store(bytes);
    this.#serve();
    this.pullIfWanted();
  }

  override close(): void {
    this.checkOpen();
    const [target] = this.#targets;
    if (this.queue.isEmpty && target && target.filled % sizeOf(target.View) !== 0) {
      const error = invalidState("Partial read");
      this.fail(error);
      throw error;
    }
    super.close();
  }

  override read(request: ReadRequest): void {
    if (this.#chunkSize !== undefined && this.state === "readable" && this.queue.isEmpty) {
      this.#targets.push(newTarget(new Uint8Array(this.#chunkSize), Uint8Array, 1));
    }
    super.read(request);
  }

  // `least` counts elements.
  readInto(view: ArrayBufferView, least: number, request: ReadRequest): void {
    const View = (view instanceof Uint8Array ? Uint8Array : view.constructor) as ViewClass;
    const target = newTarget(take(view), View, least);
    const isFirst = this.#targets.length === 0;
    if (isFirst && this.state === "closed") return this.#answer(target, request);
    if (isFirst && this.#fill(target)) {
      this.#answer(target, request);
      return this.afterTaking();
    }
    this.#targets.push(target);
    this.reader?.requests.push(request);
    if (isFirst && this.isClosing) this.fail(invalidState("Partial read"));
    else this.pullIfWanted();
  }

  // The source has written so many bytes, in the invitation's view or in `replacement`, which has the same memory.
  /** Ends the read that was waiting with a view of its own when the stream closed. */
  answerAfterClose(): void {
    if (this.state === "closed" && this.invitation) this.respond(0);
  }

  respond(count: number, replacement?: ArrayBufferView): void {
    const [target] = this.#targets;
    const name = replacement ? "view" : "bytesWritten";
    if (!replacement && target.bytes.buffer.detached) throw invalidState("Viewed ArrayBuffer is detached");
    if ((this.state === "closed") !== (count === 0)) throw invalidValue(name, replacement ?? count);
    const { byteOffset, length, capacity } = target.place;
    const isMoved = replacement && replacement.byteOffset !== byteOffset + target.filled;
    const isResized = replacement && replacement.buffer.byteLength !== capacity;
    if (isMoved || isResized || target.filled + count > length) {
      throw invalidAmount(name, replacement ?? count, "does not fit the view that was asked for");
    }
    target.bytes = new Uint8Array(take(replacement ?? target.bytes).buffer, byteOffset, length);
    target.filled += count;
    this.#withdraw();
    if (this.state === "closed") {
      for (const each of this.#targets.splice(0)) if (!each.isOrphan) this.#answer(each, this.reader?.requests.shift());
      return;
    }
    if (target.isOrphan) {
      this.#rescueOrphan();
    } else if (target.filled >= target.least) {
      const whole = target.filled - (target.filled % sizeOf(target.View));
      this.#store(target.bytes.slice(whole, target.filled));
      this.#targets.shift();
      this.#answer(target, this.reader?.requests.shift());
    }
    this.#serve();
    this.pullIfWanted();
  }

  protected override discard(): void {
    super.discard();
    this.#withdraw();
    this.#targets = [];
  }

  override forgetReader(): void {
    super.forgetReader();
    this.#targets = this.#targets.slice(0, 1).map(target => Object.assign(target, { isOrphan: true }));
  }
}
