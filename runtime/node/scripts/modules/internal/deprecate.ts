// `util.deprecate`.
import { checkType } from "node:internal/errors";
import type { Callable } from "node:internal/function_wrappers";
import { process } from "node:internal/process/warnings";

const warnedCodes = new Set<string>();

export function deprecate(
  original: Callable,
  message: string,
  code?: string,
  { modifyPrototype = true } = {},
): Callable {
  if (code !== undefined) checkType("code", "string", code);
  let hasWarned = false;
  function deprecated(this: unknown, ...args: unknown[]): unknown {
    if (!hasWarned && !process.noDeprecation) {
      hasWarned = true;
      const isNews = code === undefined || !warnedCodes.has(code);
      if (code !== undefined) warnedCodes.add(code);
      if (isNews) process.emitWarning(message, "DeprecationWarning", code, deprecated);
    }
    return new.target ? Reflect.construct(original, args, new.target) : original.apply(this, args);
  }
  if (!modifyPrototype) return deprecated;
  Object.setPrototypeOf(deprecated, original);
  if (original.prototype) deprecated.prototype = original.prototype;
  return Object.defineProperty(deprecated, "length", { value: original.length });
}
