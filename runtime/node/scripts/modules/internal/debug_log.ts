// `util.debuglog`.
import { format } from "node:internal/bindings/common";
import { process as withEnvironment } from "node:internal/process/environment";
import { process } from "node:internal/process/output";

type Logger = (...values: unknown[]) => void;

/** Whether `NODE_DEBUG`, a list in which `*` stands for any text, has the section. */
function isDebugged(section: string): boolean {
  const patterns = withEnvironment.env.NODE_DEBUG?.split(",") ?? [];
  const sourceOf = (pattern: string): string => pattern.split("*").map(RegExp.escape).join(".*");
  return patterns.some(pattern => new RegExp(`^${sourceOf(pattern)}$`, "i").test(section));
}

export function debuglog(section: string, onFirstUse?: (log: Logger) => void): Logger {
  const enabled = isDebugged(section);
  function write(...values: unknown[]): void {
    if (enabled) process.stderr.write(`${section.toUpperCase()} ${process.pid}: ${format(...values)}\n`);
  }
  function log(...values: unknown[]): void {
    const callback = onFirstUse;
    onFirstUse = undefined;
    if (typeof callback === "function") callback(Object.assign(write, { enabled }));
    write(...values);
  }
  return Object.assign(log, { enabled });
}

export const debug = debuglog;
