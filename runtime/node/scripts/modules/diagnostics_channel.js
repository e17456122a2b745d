// `node:diagnostics_channel`, through which libraries report what they do to whoever listens.
"use strict";
const { checkType, wrongType } = require("node:internal/errors");
const { queueMicrotask } = require("node:internal/microtask");

const channels = new Map();

class Channel {
  #subscribers = [];
  constructor(name) { this.name = name; }
  get hasSubscribers() { return this.#subscribers.length > 0; }
  subscribe(subscriber) { this.#subscribers = [...this.#subscribers, checkType("subscription", "function", subscriber)]; }

  // A subscriber's fault must not reach the publisher.
  publish(message) {
    for (const subscriber of this.#subscribers) {
      try { subscriber(message, this.name); } catch (error) { queueMicrotask(() => { throw error; }); }
    }
  }

  unsubscribe(subscriber) {
    const index = this.#subscribers.indexOf(subscriber);
    if (index >= 0) this.#subscribers = this.#subscribers.toSpliced(index, 1);
    return index >= 0;
  }
}

function channel(name) {
  if (typeof name !== "string" && typeof name !== "symbol") throw wrongType("channel", "one of type string or symbol", name);
  if (!channels.has(name)) channels.set(name, new Channel(name));
  return channels.get(name);
}

const STAGES = ["start", "end", "asyncStart", "asyncEnd", "error"];

class TracingChannel {
  constructor(name) { for (const stage of STAGES) this[stage] = name[stage] ?? channel(`tracing:${name}:${stage}`); }
  get hasSubscribers() { return STAGES.some(stage => this[stage].hasSubscribers); }
  subscribe(handlers) { for (const stage of STAGES) if (handlers[stage]) this[stage].subscribe(handlers[stage]); }
  unsubscribe(handlers) { return STAGES.filter(stage => handlers[stage] && !this[stage].unsubscribe(handlers[stage])).length === 0; }

  #fail(context, error) {
    context.error = error;
    this.error.publish(context);
    throw error;
  }

  #trace(context, work) {
    this.start.publish(context);
    try {
      return work();
    } catch (error) {
      return this.#fail(context, error);
    } finally {
      this.end.publish(context);
    }
  }

  traceSync(work, context = {}, receiver, ...args) {
    if (!this.hasSubscribers) return work.apply(receiver, args);
    return this.#trace(context, () => (context.result = work.apply(receiver, args)));
  }

  tracePromise(work, context = {}, receiver, ...args) {
    if (!this.hasSubscribers) return work.apply(receiver, args);
    return this.#trace(context, () => Promise.resolve(work.apply(receiver, args)))
      .then(result => (context.result = result), error => this.#fail(context, error))
      .finally(() => { this.asyncStart.publish(context); this.asyncEnd.publish(context); });
  }
}

module.exports = {
  Channel, channel,
  tracingChannel: name => new TracingChannel(name),
  hasSubscribers: name => channels.get(name)?.hasSubscribers ?? false,
  subscribe: (name, subscriber) => channel(name).subscribe(subscriber),
  unsubscribe: (name, subscriber) => channel(name).unsubscribe(subscriber),
};
