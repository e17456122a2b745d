// The errors that `fs` makes itself, in the place of one of the system's.
import { system } from "node:internal/bindings/system";
import { coded } from "node:internal/errors";

type Cause = Record<"code" | "message" | "path" | "syscall", string>;

export function systemError(code: string, summary: string, cause: Cause): Error {
  const { message, path, syscall } = cause;
  const errno = system.errorNumbers()[cause.code];
  const error = coded(Error, code, `${summary}: ${syscall} returned ${cause.code} (${message}) ${path}`);
  Object.defineProperty(error, "name", { value: "SystemError", writable: true, configurable: true });
  return Object.assign(error, { info: { ...cause, errno }, errno, syscall, path });
}
