// `util.promisify` and `util.callbackify`.
import { checkType, coded } from "node:internal/errors";
import { nextTick } from "node:internal/ticks";

export type Callable = (this: unknown, ...args: unknown[]) => unknown;

const CUSTOM: unique symbol = Symbol.for("nodejs.util.promisify.custom");

/** Makes `promisify` give back `promised` itself. */
function markPromised(promised: Callable): Callable {
  return Object.defineProperty(promised, CUSTOM, { value: promised, configurable: true });
}

export function promisify(original: Callable & { [CUSTOM]?: Callable }): Callable {
  checkType("original", "function", original);
  const custom = original[CUSTOM];
  if (custom) return markPromised(checkType("util.promisify.custom", "function", custom));
  function promised(this: unknown, ...args: unknown[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      original.call(this, ...args, (error: unknown, value: unknown) => (error ? reject(error) : resolve(value)));
    });
  }
  Object.setPrototypeOf(promised, Object.getPrototypeOf(original));
  return Object.defineProperties(markPromised(promised), Object.getOwnPropertyDescriptors(original));
}
promisify.custom = CUSTOM;

/** A callback takes a falsy first argument for success. */
function asFailure(reason: unknown): unknown {
  if (reason) return reason;
  return Object.assign(coded(Error, "ERR_FALSY_VALUE_REJECTION", "Promise was rejected with falsy value"), { reason });
}

export function callbackify(original: (this: unknown, ...args: unknown[]) => Promise<unknown>): Callable {
  checkType("original", "function", original);
  function callbackified(this: unknown, ...args: unknown[]): void {
    const callback: Callable = checkType("last argument", "function", args.pop()).bind(this);
    original.apply(this, args).then(
      value => nextTick(() => callback(null, value)),
      reason => nextTick(() => callback(asFailure(reason))),
    );
  }
  return Object.defineProperties(callbackified, {
    ...Object.getOwnPropertyDescriptors(original),
    length: { value: original.length + 1, configurable: true },
    name: { value: `${original.name}Callbackified`, configurable: true },
  });
}
