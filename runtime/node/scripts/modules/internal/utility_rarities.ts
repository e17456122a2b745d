// The members of `util` that few programs name.
import util = require("node:util");
import { checkType, outOfRange } from "node:internal/errors";
import { checkSignal, onAbort, type Signal } from "node:internal/events/abort";
import { parseEnv } from "node:internal/dotenv";
import { checkObject, invalidValue } from "node:internal/option_checks";
import { signals } from "node:internal/signals";
import { binding } from "node:internal/utility_binding";

const { files } = binding;

// Where an error has two names, the first is the usual one.
function getSystemErrorMap(): Map<number, [name: string, meaning: string]> {
  const entries = Object.entries(files.errorNumbers()).reverse();
  return new Map(entries.map(([name, number]) => [-number, [name, files.errorMeaning(number)]]));
}

function describeError(number: number, part: 0 | 1): string {
  if (!(checkType("err", "number", number) < 0 && Number.isSafeInteger(number))) throw outOfRange("err", "a negative integer", number);
  return getSystemErrorMap().get(number)?.[part] ?? `Unknown system error ${number}`;
}

function convertProcessSignalToExitCode(name: string): number {
  if (typeof name !== "string" || !Object.hasOwn(signals, name)) throw invalidValue("signalCode", name, "must be the name of a signal");
  return 128 + signals[name];
}

async function aborted(signal: Signal, resource: object): Promise<void> {
  checkSignal("signal", signal);
  if (typeof resource !== "function" && !Array.isArray(resource)) checkObject("resource", resource);
  if (!signal.aborted) await new Promise<void>(resolve => onAbort(signal, () => resolve()));
}

Object.assign(util, {
  aborted,
  convertProcessSignalToExitCode,
  getSystemErrorMap,
  getSystemErrorMessage: (number: number): string => describeError(number, 1),
  getSystemErrorName: (number: number): string => describeError(number, 0),
  parseEnv: (text: string): object => parseEnv(checkType("content", "string", text)),
});
