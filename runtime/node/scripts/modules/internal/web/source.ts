// The inside of a `ReadableStream`: its state, its reader, and when it asks its source for more.
import { invalidState } from "node:internal/web/interfaces";
import { Deferred, ignore, type Method, promised } from "node:internal/web/promises";
import type { SizedQueue } from "node:internal/web/strategies";

export interface ReadRequest {
  // `isLast` goes with no chunk or, for a reader that brings its own buffer, with an empty view of it.
  give(chunk: unknown, isLast: boolean): void;
  fail(error: unknown): void;
}

export interface SourceMethods {
  start?: Method;
  pull?: Method;
  cancel?: Method;
}

export class Reader {
  readonly bringsBuffers: boolean;
  readonly requests: ReadRequest[] = [];
  source?: Source;
  closed = new Deferred(true);

  constructor(source: Source, bringsBuffers = false) {
    if (source.reader) throw invalidState("ReadableStream is locked");
    this.bringsBuffers = bringsBuffers;
    this.source = source;
    source.reader = this;
    if (source.state === "closed") this.closed.resolve();
    if (source.state === "errored") this.closed.reject(source.error);
  }

  get attached(): Source {
    if (!this.source) throw invalidState("The reader is not attached to a stream");
    return this.source;
  }

  // `begin` starts the read, unless the stream has failed.
  read(begin = (source: Source, request: ReadRequest): void => source.read(request)): Promise<IteratorResult<unknown>> {
    return new Promise((resolve, fail) => {
      const source = this.attached;
      source.isDisturbed = true;
      if (source.state === "errored") fail(source.error);
      else begin(source, { give: (value, done) => resolve({ value, done } as IteratorResult<unknown>), fail });
    });
  }

  release(): void {
    if (!this.source) return;
    const error = invalidState("Reader released");
    this.closed = this.closed.rejectAnew(error);
    this.source.forgetReader();
    this.source = undefined;
    for (const request of this.requests.splice(0)) request.fail(invalidState("Releasing reader"));
  }
}

export class Source<Chunk = unknown> {
  state: "readable" | "closed" | "errored" = "readable";
  error: unknown;
  isDisturbed = false;
  isClosing = false;
  reader?: Reader;
  // Unlike a reader's `closed`, this needs no lock.
  readonly outcome = new Deferred(true);
  protected readonly queue: SizedQueue<Chunk>;
  #methods: SourceMethods = {};
  #controller: unknown;
  #pull: "unstarted" | "idle" | "running" | "wanted again" = "unstarted";

  constructor(queue: SizedQueue<Chunk>) {
    this.queue = queue;
  }

  begin(methods: SourceMethods, controller: unknown): void {
    this.#methods = methods;
    this.#controller = controller;
    const started = methods.start?.(controller);
    new Promise(resolve => resolve(started)).then(() => this.#afterPull(true), error => this.fail(error));
  }

  get isOpen(): boolean { return this.state === "readable" && !this.isClosing; }
  get waiting(): number { return this.reader?.requests.length ?? 0; }
  get wantsMore(): boolean { return this.isOpen && this.#pull !== "unstarted" && (this.waiting > 0 || this.queue.room > 0); }

  get desiredSize(): number | null {
    return this.state === "readable" ? this.queue.room : this.state === "closed" ? 0 : null;
  }

  protected pullIfWanted(): void {
    if (!this.wantsMore) return;
    if (this.#pull !== "idle") return void (this.#pull = "wanted again");
    this.#pull = "running";
    promised(() => this.#methods.pull?.(this.#controller))
      .then(() => this.#afterPull(this.#pull === "wanted again"), error => this.fail(error));
  }

  #afterPull(isWanted: boolean): void {
    this.#pull = "idle";
    if (isWanted) this.pullIfWanted();
  }

  protected checkOpen(): void {
    if (!this.isOpen) throw invalidState("Controller is already closed");
  }

  enqueue(chunk: Chunk): void {
    this.checkOpen();
    try {
      if (this.waiting > 0) this.reader?.requests.shift()?.give(chunk, false);
      else this.queue.push(chunk, this.queue.measure(chunk));
    } catch (error) {
      this.fail(error);
      throw error;
    }
    this.pullIfWanted();
  }

  close(): void {
    this.checkOpen();
    this.isClosing = true;
    if (this.queue.isEmpty) this.finish();
  }

  protected finish(): void {
    this.state = "closed";
    this.#methods = {};
    this.outcome.resolve();
    this.reader?.closed.resolve();
    if (!this.reader?.bringsBuffers) this.#endRequests();
  }

  #endRequests(): void {
    for (const request of this.reader?.requests.splice(0) ?? []) request.give(undefined, true);
  }

  protected afterTaking(): void {
    if (this.isClosing && this.queue.isEmpty) this.finish();
    else this.pullIfWanted();
  }

  read(request: ReadRequest): void {
    if (this.state === "closed") return request.give(undefined, true);
    if (this.queue.isEmpty) {
      this.reader?.requests.push(request);
      return this.pullIfWanted();
    }
    const chunk = this.queue.shift();
    this.afterTaking();
    request.give(chunk, false);
  }

  protected discard(): void {
    this.queue.clear();
  }

  fail(error: unknown): void {
    if (this.state !== "readable") return;
    this.state = "errored";
    this.error = error;
    this.#methods = {};
    this.discard();
    this.outcome.reject(error);
    this.reader?.closed.reject(error);
    for (const request of this.reader?.requests.splice(0) ?? []) request.fail(error);
  }

  cancel(reason: unknown): Promise<void> {
    this.isDisturbed = true;
    if (this.state !== "readable") return this.state === "closed" ? Promise.resolve() : Promise.reject(this.error);
    const { cancel } = this.#methods;
    this.finish();
    this.#endRequests();
    this.discard();
    return promised(() => cancel?.(reason)).then(ignore);
  }

  forgetReader(): void {
    this.reader = undefined;
  }
}
