// `node:events`. The constructor is a plain function, as old subclasses call it without `new`.
"use strict";
const { checkType, coded } = require("node:internal/errors");
const { inspect } = globalThis["jsmelt:node"];

function EventEmitter() {
  if (!Object.hasOwn(this, "_events")) this._events = Object.create(null);
}

// Lists are replaced, never changed, so that an `emit` in progress sees none of the changes.
const listenersOf = (emitter, name) => emitter._events?.[name] ?? [];

function add(emitter, name, listener, first) {
  checkType("listener", "function", listener);
  if (emitter._events?.newListener) emitter.emit("newListener", name, listener.listener ?? listener);
  const others = listenersOf(emitter, name);
  EventEmitter.call(emitter);
  emitter._events[name] = first ? [listener, ...others] : [...others, listener];
  return emitter;
}

function onlyOnce(emitter, name, listener) {
  let fired = false;
  function wrapper(...args) {
    if (fired) return undefined;
    fired = true;
    emitter.removeListener(name, wrapper);
    return listener.apply(emitter, args);
  }
  wrapper.listener = checkType("listener", "function", listener);
  return wrapper;
}

const prototype = Object.assign(EventEmitter.prototype, {
  on(name, listener) { return add(this, name, listener, false); },
  prependListener(name, listener) { return add(this, name, listener, true); },
  once(name, listener) { return this.on(name, onlyOnce(this, name, listener)); },
  prependOnceListener(name, listener) { return this.prependListener(name, onlyOnce(this, name, listener)); },

  removeListener(name, listener) {
    const listeners = listenersOf(this, name);
    const index = listeners.findLastIndex(other => other === listener || other.listener === listener);
    if (index < 0) return this;
    if (listeners.length === 1) delete this._events[name];
    else this._events[name] = listeners.toSpliced(index, 1);
    if (this._events.removeListener) this.emit("removeListener", name, listener.listener ?? listener);
    return this;
  },

  removeAllListeners(...names) {
    for (const name of names.length > 0 ? [names[0]] : this.eventNames()) {
      for (const listener of listenersOf(this, name).toReversed()) this.removeListener(name, listener);
    }
    return this;
  },

  emit(name, ...args) {
    const listeners = listenersOf(this, name);
    if (name === "error" && listeners.length === 0) {
      throw args[0] instanceof Error ? args[0] : coded(Error, "ERR_UNHANDLED_ERROR", `Unhandled error. (${inspect(args[0])})`);
    }
    for (const listener of listeners) listener.apply(this, args);
    return listeners.length > 0;
  },

  listeners(name) { return listenersOf(this, name).map(listener => listener.listener ?? listener); },
  rawListeners(name) { return listenersOf(this, name).slice(); },
  listenerCount(name) { return listenersOf(this, name).length; },
  eventNames() {
    const events = this._events ?? {};
    return [...Object.keys(events), ...Object.getOwnPropertySymbols(events)];
  },
  setMaxListeners(count) { this._maxListeners = count; return this; },
  getMaxListeners() { return this._maxListeners ?? EventEmitter.defaultMaxListeners; },
});
prototype.addListener = prototype.on;
prototype.off = prototype.removeListener;

async function once(emitter, name) {
  return new Promise((resolve, reject) => {
    const succeed = (...args) => { emitter.off("error", fail); resolve(args); };
    const fail = error => { emitter.off(name, succeed); reject(error); };
    emitter.once(name, succeed);
    if (name !== "error") emitter.once("error", fail);
  });
}

// The arguments of each `name` event, until one of the `close` events.
function on(emitter, name, { close = [] } = {}) {
  const queue = [];
  let wake = () => {}, closed = false;
  const handlers = [
    [name, (...args) => queue.push({ args })],
    ["error", error => queue.push({ error })],
    ...close.map(other => [other, () => { closed = true; }]),
  ].map(([event, handle]) => [event, (...args) => { handle(...args); wake(); }]);
  for (const [event, handler] of handlers) emitter.on(event, handler);
  return (async function* () {
    try {
      while (queue.length > 0 || !closed) {
        const next = queue.shift();
        if (!next) await new Promise(resolve => { wake = resolve; });
        else if (next.args) yield next.args;
        else throw next.error;
      }
    } finally {
      for (const [event, handler] of handlers) emitter.off(event, handler);
    }
  })();
}

module.exports = Object.assign(EventEmitter, {
  EventEmitter, once, on, defaultMaxListeners: 10, getEventListeners: (emitter, name) => emitter.listeners(name),
});
