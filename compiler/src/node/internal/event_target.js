// The web's events: `EventTarget`, `Event`, `AbortController`, `AbortSignal` and `DOMException`.
"use strict";
const { setTimeout } = require("node:timers");
const loop = require("node:internal/loop");

const CODES = { __proto__: null, InvalidCharacterError: 5, NotSupportedError: 9, InvalidStateError: 11, AbortError: 20, TimeoutError: 23, DataCloneError: 25 };

class DOMException extends Error {
  #name;
  constructor(message = "", name = "Error") {
    super(message);
    this.#name = String(name?.name ?? name);
  }
  get name() { return this.#name ?? "Error"; }
  get code() { return CODES[this.#name] ?? 0; }
}

const stopped = new WeakSet();

class Event {
  constructor(type, { bubbles = false, cancelable = false } = {}) {
    Object.assign(this, { type: String(type), bubbles, cancelable, defaultPrevented: false, target: null, currentTarget: null, timeStamp: loop.now() });
  }
  preventDefault() { this.defaultPrevented ||= this.cancelable; }
  // Outside a document an event has nowhere to propagate to.
  stopPropagation() {}
  stopImmediatePropagation() { stopped.add(this); }
}

class CustomEvent extends Event {
  constructor(type, options) {
    super(type, options);
    this.detail = options?.detail ?? null;
  }
}

class EventTarget {
  #entries = [];

  addEventListener(type, listener, options) {
    const { once, signal } = options ?? {};
    if (!listener || signal?.aborted || this.#entries.some(entry => entry.type === type && entry.listener === listener)) return;
    this.#entries.push({ type, listener, once });
    signal?.addEventListener("abort", () => this.removeEventListener(type, listener));
  }

  removeEventListener(type, listener) {
    this.#entries = this.#entries.filter(entry => entry.type !== type || entry.listener !== listener);
  }

  dispatchEvent(event) {
    event.target = event.currentTarget = this;
    for (const entry of this.#entries.filter(({ type }) => type === event.type)) {
      if (stopped.has(event) || !this.#entries.includes(entry)) continue;
      if (entry.once) this.removeEventListener(entry.type, entry.listener);
      try {
        if (typeof entry.listener === "function") entry.listener.call(this, event);
        else entry.listener.handleEvent(event);
      } catch (error) {
        loop.nextTick(() => { throw error; });
      }
    }
    stopped.delete(event);
    event.currentTarget = null;
    return !event.defaultPrevented;
  }
}

let abort;

class AbortSignal extends EventTarget {
  #outcome;
  onabort = null;

  static {
    abort = (signal, reason = new DOMException("This operation was aborted", "AbortError")) => {
      if (signal.#outcome) return signal;
      signal.#outcome = { reason };
      if (signal.onabort) signal.addEventListener("abort", signal.onabort);
      signal.dispatchEvent(new Event("abort"));
      return signal;
    };
  }

  static abort(reason) { return abort(new AbortSignal(), reason); }

  static timeout(delay) {
    const signal = new AbortSignal();
    setTimeout(() => abort(signal, new DOMException("The operation was aborted due to timeout", "TimeoutError")), delay).unref();
    return signal;
  }

  static any(sources) {
    const signal = new AbortSignal();
    for (const source of sources) {
      if (source.aborted) return abort(signal, source.reason);
      source.addEventListener("abort", () => abort(signal, source.reason));
    }
    return signal;
  }

  get aborted() { return this.#outcome !== undefined; }
  get reason() { return this.#outcome?.reason; }
  throwIfAborted() { if (this.aborted) throw this.reason; }
}

class AbortController {
  #signal = new AbortSignal();
  get signal() { return this.#signal; }
  abort(reason) { abort(this.#signal, reason); }
}

module.exports = { AbortController, AbortSignal, CustomEvent, DOMException, Event, EventTarget };
