// How many listeners an event may have before a warning. Emitters and event targets share the default.

// What `node:events` reaches on an `EventTarget`, without linking the class.
export const MAX_LISTENERS = Symbol("maxListeners");
export const LISTENERS_OF = Symbol("listenersOf");

const { files } = (
  globalThis as unknown as { "jsmelt:node": { files: { write(descriptor: number, text: string): void } } }
)["jsmelt:node"];

export const limits = {
  maxListeners: 10,
  // A program that listens for warnings has this replaced by `process.emitWarning`.
  warn: (warning: Error): void => files.write(2, `(node) ${warning.name}: ${warning.message}\n`),
};

export function warnOfLeak(kind: string, owner: object, type: PropertyKey, count: number, limit: number): void {
  const message =
    `Possible ${kind} memory leak detected. ${count} ${String(type)} listeners added to ` +
    `[${owner.constructor?.name}]. MaxListeners is ${limit}. ` +
    `Use ${kind === "EventEmitter" ? "emitter" : "events"}.setMaxListeners() to increase limit`;
  const details = { [kind === "EventEmitter" ? "emitter" : "target"]: owner, type, count };
  limits.warn(Object.assign(new Error(message), { name: "MaxListenersExceededWarning" }, details));
}
