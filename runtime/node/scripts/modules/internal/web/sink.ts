// The inside of a `WritableStream`: its queue of writes, its writer, and how it closes or fails.
import { AbortController } from "node:internal/event_target";
import { invalidState } from "node:internal/web/interfaces";
import { Deferred, type Method, promised } from "node:internal/web/promises";
import type { SizedQueue } from "node:internal/web/strategies";

export interface SinkMethods {
  start?: Method;
  write?: Method;
  close?: Method;
  abort?: Method;
}

export interface Write {
  chunk: unknown;
  done: Deferred;
}

export class Writer {
  sink?: Sink;
  ready = new Deferred(true);
  closed = new Deferred(true);

  constructor(sink: Sink) {
    if (sink.writer) throw invalidState("WritableStream is locked");
    this.sink = sink;
    sink.writer = this;
    if (sink.state === "erroring" || sink.state === "errored") this.ready.reject(sink.error);
    else if (!sink.isFull) this.ready.resolve();
    if (sink.state === "errored") this.closed.reject(sink.error);
    if (sink.state === "closed") this.closed.resolve();
  }

  get attached(): Sink {
    if (!this.sink) throw invalidState("Writer is not bound to a WritableStream");
    return this.sink;
  }

  release(): void {
    if (!this.sink) return;
    const error = invalidState("Writer has been released");
    this.ready = this.ready.rejectAnew(error);
    this.closed = this.closed.rejectAnew(error);
    this.sink = this.sink.writer = undefined;
  }
}

export class Sink {
  // It is `erroring` until what is in progress has ended.
  state: "writable" | "erroring" | "errored" | "closed" = "writable";
  error: unknown;
  writer?: Writer;
  readonly aborter = new AbortController();
  // Unlike a writer's `closed`, this needs no lock.
  readonly outcome = new Deferred(true);
  readonly #queue: SizedQueue<Write>;
  #methods: SinkMethods = {};
  #controller: unknown;
  // Starting, writing or closing.
  #isBusy = true;
  #closing?: Deferred;
  // `isLate` if the stream had failed by then, so that the sink is not told.
  #abort?: { done: Deferred; reason: unknown; isLate: boolean };

  constructor(queue: SizedQueue<Write>) {
    this.#queue = queue;
  }

  begin(methods: SinkMethods, controller: unknown): void {
    this.#methods = methods;
    this.#controller = controller;
    const started = methods.start?.(controller);
    new Promise(resolve => resolve(started)).then(() => this.#afterStep(), error => this.#afterFailure(error));
  }

  get isClosing(): boolean { return this.#closing !== undefined || this.state === "closed"; }
  get isFull(): boolean { return !this.isClosing && this.#queue.room <= 0; }

  get desiredSize(): number | null {
    return this.state === "writable" ? this.#queue.room : this.state === "closed" ? 0 : null;
  }

  #updateReady(): void {
    const { writer } = this;
    if (!writer || this.state !== "writable") return;
    if (!this.isFull) writer.ready.resolve();
    else if (!writer.ready.isPending) writer.ready = new Deferred(true);
  }

  write(chunk: unknown): Promise<void> {
    const done = new Deferred();
    try {
      const size = this.#queue.measure(chunk);
      if (this.state === "writable" && !this.isClosing) this.#queue.push({ chunk, done }, size);
    } catch (error) {
      this.fail(error);
    }
    if (this.state !== "errored" && this.isClosing) return Promise.reject(invalidState("WritableStream is closed"));
    if (this.state !== "writable") return Promise.reject(this.error);
    this.#updateReady();
    this.#advance();
    return done.promise;
  }

  close(): Promise<void> {
    if (this.state === "errored" || this.isClosing) return Promise.reject(invalidState("WritableStream is closed"));
    this.#closing = new Deferred();
    const { promise } = this.#closing;
    this.#updateReady();
    this.#advance();
    return promise;
  }

  #advance(): void {
    if (this.#isBusy) return;
    if (this.state === "erroring") return this.#finishFailing();
    if (this.state !== "writable") return;
    if (!this.#queue.isEmpty) this.#send(this.#queue.first);
    else if (this.#closing) this.#finish(this.#closing);
  }

  #afterStep(): void {
    this.#isBusy = false;
    this.#updateReady();
    this.#advance();
  }

  #afterFailure(error: unknown): void {
    this.fail(error);
    this.#afterStep();
  }

  #send({ chunk, done }: Write): void {
    this.#isBusy = true;
    promised(() => this.#methods.write?.(chunk, this.#controller)).then(() => {
      done.resolve();
      this.#queue.shift();
      this.#afterStep();
    }, error => {
      done.reject(error);
      this.#afterFailure(error);
    });
  }

  #finish(closing: Deferred): void {
    this.#isBusy = true;
    promised(() => this.#methods.close?.()).then(() => {
      closing.resolve();
      this.#abort?.done.resolve();
      this.state = "closed";
      this.#methods = {};
      this.writer?.closed.resolve();
      this.outcome.resolve();
    }, error => {
      closing.reject(error);
      this.#abort?.done.reject(error);
      this.#abort = undefined;
      this.#afterFailure(error);
    });
  }

  fail(error: unknown): void {
    if (this.state !== "writable") return;
    this.state = "erroring";
    this.error = error;
    if (this.writer) this.writer.ready = this.writer.ready.rejectAnew(error);
    this.#advance();
  }

  #finishFailing(): void {
    const { error } = this;
    const abort = this.#abort;
    const tell = this.#methods.abort;
    const conclude = (): void => {
      this.#closing?.reject(error);
      this.writer?.closed.reject(error);
      this.outcome.reject(error);
    };
    this.state = "errored";
    this.#methods = {};
    while (!this.#queue.isEmpty) this.#queue.shift().done.reject(error);
    if (!abort || abort.isLate) {
      abort?.done.reject(error);
      return conclude();
    }
    promised(() => tell?.(abort.reason))
      .then(() => (abort.done.resolve(), conclude()), other => (abort.done.reject(other), conclude()));
  }

  abort(reason: unknown): Promise<void> {
    const isOver = (): boolean => this.state === "closed" || this.state === "errored";
    if (!isOver()) this.aborter.abort(reason);
    // A listener of the signal may have ended it.
    if (isOver()) return Promise.resolve();
    const { done } = (this.#abort ??= { done: new Deferred(), reason, isLate: this.state === "erroring" });
    this.fail(reason);
    return done.promise;
  }
}
