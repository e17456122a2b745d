// The members of `util` that few programs name.
import { kinds } from "node:internal/bindings/kinds";
import { system } from "node:internal/bindings/system";
import { parseEnv as parseVariables } from "node:internal/dotenv";
import { checkType, invalidValue, outOfRange } from "node:internal/errors";
import { checkSignal, onAbort, type Signal } from "node:internal/events/abort";
import { checkInteger, checkObject } from "node:internal/option_checks";
import { signals } from "node:internal/signals";

type ErrorMap = Map<number, [name: string, meaning: string]>;

const MOST_CALL_SITES = 200;
let knownErrors: ErrorMap | undefined;

// Where an error has two names, the first is the usual one.
export function getSystemErrorMap(): ErrorMap {
  const entries = Object.entries(system.errorNumbers()).reverse();
  return new Map(entries.map(([name, number]) => [-number, [name, system.errorMeaning(number)]]));
}

function describeError(number: number, part: 0 | 1): string {
  if (!(checkType("err", "number", number) < 0 && Number.isSafeInteger(number))) {
    throw outOfRange("err", "a negative integer", number);
  }
  knownErrors ??= getSystemErrorMap();
  return knownErrors.get(number)?.[part] ?? `Unknown system error ${number}`;
}

export const getSystemErrorName = (number: number): string => describeError(number, 0);
export const getSystemErrorMessage = (number: number): string => describeError(number, 1);
export const parseEnv = (text: string): object => parseVariables(checkType("content", "string", text));

export function convertProcessSignalToExitCode(name: string): number {
  if (typeof name === "string" && Object.hasOwn(signals, name)) return 128 + signals[name];
  throw invalidValue("signalCode", name, "must be the name of a signal");
}

export async function aborted(signal: Signal, resource: object): Promise<void> {
  checkSignal("signal", signal);
  if (typeof resource !== "function" && !Array.isArray(resource)) checkObject("resource", resource);
  if (!signal.aborted) await new Promise<void>(resolve => onAbort(signal, () => resolve()));
}

export function getCallSites(first: unknown = 10, second: unknown = {}): object[] {
  const [count, options] = typeof first === "object" && arguments.length < 2 ? [10, first] : [first, second];
  checkObject("options", options);
  return kinds.callSites(checkInteger("frameCount", count, 1, MOST_CALL_SITES), getCallSites).map(site => ({
    __proto__: null,
    functionName: site.getFunctionName() ?? "",
    scriptName: site.getFileName() ?? "",
    lineNumber: site.getLineNumber(),
    column: site.getColumnNumber(),
    columnNumber: site.getColumnNumber(),
  }));
}
