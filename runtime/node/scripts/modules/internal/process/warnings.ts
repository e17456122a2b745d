// `process.emitWarning`, and the listener that prints warnings.
import { hooks } from "node:internal/bindings/common";
import { checkType, wrongType } from "node:internal/errors";
import { process as withEnvironment } from "node:internal/process/environment";
import { process as emitter } from "node:internal/process/events";
import { process as withOutput } from "node:internal/process/output";
import { nextTick } from "node:internal/ticks";

type Warning = Error & { code?: unknown; detail?: unknown };

interface Details {
  type?: unknown;
  code?: unknown;
  detail?: unknown;
  ctor?: unknown;
}

type Switches = Partial<Record<"noDeprecation" | "throwDeprecation" | "traceDeprecation" | "traceProcessWarnings", boolean>>;

const { captureStackTrace } = Error as unknown as { captureStackTrace(this: void, error: Error, start: unknown): void };

function detailsOf(type: unknown, code: unknown, ctor: unknown): Details {
  if (typeof type === "function") return { ctor: type };
  if (typeof type === "object" && type !== null && !Array.isArray(type)) return type;
  return typeof code === "function" ? { type, ctor: code } : { type, code, ctor };
}

function toWarning(given: unknown, { type, code, detail, ctor }: Details): Warning {
  if (type !== undefined) checkType("type", "string", type);
  if (code !== undefined) checkType("code", "string", code);
  if (given instanceof Error) return given;
  if (typeof given !== "string") throw wrongType("warning", "of type string or an instance of Error", given);
  const warning: Warning = Object.assign(new Error(given), { name: type || "Warning" });
  if (code !== undefined) warning.code = code;
  if (typeof detail === "string") warning.detail = detail;
  captureStackTrace(warning, ctor ?? emitWarning);
  return warning;
}

function emitWarning(given: unknown, type?: unknown, code?: unknown, ctor?: unknown): void {
  const warning = toWarning(given, detailsOf(type, code, ctor));
  const isDeprecation = warning.name === "DeprecationWarning";
  if (isDeprecation && process.noDeprecation) return;
  const isFatal = isDeprecation && process.throwDeprecation;
  nextTick(() => {
    if (isFatal) throw warning;
    process.emit("warning", warning);
  });
}

function print(warning: Warning): void {
  if (!(warning instanceof Error)) return;
  const isTraced = process.traceProcessWarnings || (warning.name === "DeprecationWarning" && process.traceDeprecation);
  const plain = typeof warning.toString === "function" ? `${warning}` : `${warning.name}: ${warning.message}`;
  const code = warning.code ? `[${warning.code}] ` : "";
  const detail = typeof warning.detail === "string" ? `\n${warning.detail}` : "";
  withOutput.stderr.write(`(node:${process.pid}) ${code}${isTraced ? warning.stack : plain}${detail}\n`);
}

export const process = Object.assign(emitter as typeof emitter & Switches, { emitWarning });

if (withEnvironment.env.NODE_NO_WARNINGS !== "1") process.on("warning", print);

hooks.warning = (warning, type, code) => {
  process.emitWarning(warning, type, code);
  return true;
};
