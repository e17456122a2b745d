// Makes `process` an emitter, of signals and of the ways in which a program ends.
import EventEmitter = require("node:events");
import base = require("node:process");
import { hooks, inspect } from "node:internal/bindings/common";
import { running } from "node:internal/bindings/process";
import { terminal } from "node:internal/bindings/terminal";
import { coded, warn } from "node:internal/errors";
import { failures } from "node:internal/microtask";
import { announceExit, ending } from "node:internal/process/exit";
import { emitSignals } from "node:internal/signal_events";
import { nextTick } from "node:internal/ticks";

/** Node's status for a listener of uncaught exceptions that throws. */
const HANDLER_FAILED = 7;

Object.setPrototypeOf(Object.getPrototypeOf(base), EventEmitter.prototype);
EventEmitter.call(base);

export const process = base as typeof base & EventEmitter;

let isRejection = false;

function exitWith(status: number, thrown: unknown): never {
  terminal.write(2, `${inspect(thrown)}\n`);
  return running.exit(status);
}

function asError(reason: unknown): unknown {
  if (typeof (reason as Error | undefined)?.stack === "string") return reason;
  const message = `A promise was rejected with the reason ${inspect(reason)}, and nothing handled it.`;
  return coded(Error, "ERR_UNHANDLED_REJECTION", message);
}

function offer(error: unknown, origin: string): boolean {
  try {
    process.emit("uncaughtExceptionMonitor", error, origin);
    const { capture } = hooks;
    capture?.(error);
    return capture !== undefined || process.emit("uncaughtException", error, origin);
  } catch (failure) {
    return exitWith(HANDLER_FAILED, failure);
  }
}

hooks.uncaught = thrown => {
  const wasRejection = isRejection;
  isRejection = false;
  if (ending.hasBegun) return false;
  if (wasRejection ? offer(asError(thrown), "unhandledRejection") : offer(thrown, "uncaughtException")) return true;
  try {
    announceExit((ending.code = 1));
  } catch { /* What a listener throws now would hide the first error. */ }
  return ending.code !== 1 && exitWith(ending.code ?? 1, thrown);
};

hooks.rejected = reason => {
  if (process.listenerCount("rejectionHandled") > 0) warn("jsmelt does not emit 'rejectionHandled'");
  isRejection = !process.emit("unhandledRejection", reason);
  return !isRejection;
};

hooks.beforeExit = () => void process.emit("beforeExit", ending.code ?? 0);

failures.report = error => nextTick(() => {
  throw error;
});

emitSignals(process);
