// How many listeners an event may have before a warning. Emitters and event targets share the default.
import { warn } from "node:internal/errors";

// What `node:events` reaches on an `EventTarget`, without linking the class.
export const MAX_LISTENERS = Symbol("maxListeners");
export const LISTENERS_OF = Symbol("listenersOf");

export const limits = { maxListeners: 10 };

export function warnOfLeak(kind: string, owner: object, type: PropertyKey, count: number, limit: number): void {
  const message =
    `Possible ${kind} memory leak detected. ${count} ${String(type)} listeners added to ` +
    `[${owner.constructor?.name}]. MaxListeners is ${limit}. ` +
    `Use ${kind === "EventEmitter" ? "emitter" : "events"}.setMaxListeners() to increase limit`;
  const details = { [kind === "EventEmitter" ? "emitter" : "target"]: owner, type, count };
  warn(Object.assign(new Error(message), { name: "MaxListenersExceededWarning" }, details));
}
