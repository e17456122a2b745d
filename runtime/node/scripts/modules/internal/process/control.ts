// The rarer ways in which a process ends, or is kept from ending.
import { hooks } from "node:internal/bindings/common";
import { system } from "node:internal/bindings/system";
import { checkType, coded, invalidValue, wrongType } from "node:internal/errors";
import { checkObject } from "node:internal/option_checks";
import { process } from "node:internal/process/environment";
import "node:internal/process/events";

const isPlainText = (value: unknown): boolean => typeof value === "string" && !value.includes("\0");

function execve(path: string, args: string[] = [], env: object = process.env): never {
  checkType("execPath", "string", path);
  if (!Array.isArray(args)) throw wrongType("args", "an instance of Array", args);
  const wrong = args.findIndex(arg => !isPlainText(arg));
  if (wrong >= 0) throw invalidValue(`args[${wrong}]`, args[wrong], "must be a string without null bytes");
  checkObject("env", env);
  const variables = Object.entries(env).flat();
  if (!variables.every(isPlainText)) throw invalidValue("env", env, "must be an object with string keys and values without null bytes");
  return system.execute(path, args, variables);
}

function setUncaughtExceptionCaptureCallback(capture: ((error: unknown) => void) | null): void {
  if (capture !== null && typeof capture !== "function") throw wrongType("fn", "of type function or null", capture);
  if (capture && hooks.capture) {
    const message = "`process.setupUncaughtExceptionCapture()` was called while a capture callback was already active";
    throw coded(Error, "ERR_UNCAUGHT_EXCEPTION_CAPTURE_ALREADY_SET", message);
  }
  hooks.capture = capture ?? undefined;
}

function callByProtocol(target: Record<string | symbol, unknown> | undefined, name: string): void {
  const method = target?.[Symbol.for(`nodejs.${name}`)] ?? target?.[name];
  if (typeof method === "function") method.call(target);
}

Object.assign(process, {
  abort: (): never => system.abort(),
  execve,
  hasUncaughtExceptionCaptureCallback: (): boolean => hooks.capture !== undefined,
  setUncaughtExceptionCaptureCallback,
  ref: (target?: never): void => callByProtocol(target, "ref"),
  unref: (target?: never): void => callByProtocol(target, "unref"),
});
