// Errors that carry one of Node's codes.
"use strict";
const { inspect } = globalThis["jsmelt:node"];

function toString() {
  return `${this.name} [${this.code}]: ${this.message}`;
}

function coded(Type, code, message) {
  const error = new Type(message);
  error.code = code;
  return Object.defineProperty(error, "toString", { value: toString, writable: true, configurable: true });
}

function describe(value) {
  if (value == null) return String(value);
  if (typeof value === "function") return `function ${value.name}`;
  if (typeof value === "object") return value.constructor?.name ? `an instance of ${value.constructor.name}` : inspect(value, { depth: -1 });
  const shown = inspect(value);
  return `type ${typeof value} (${typeof value === "string" && value.length > 28 ? inspect(`${value.slice(0, 25)}...`) : shown})`;
}

function wrongType(name, expected, value) {
  const subject = name.endsWith(" argument") ? name : `"${name}" ${name.includes(".") ? "property" : "argument"}`;
  return coded(TypeError, "ERR_INVALID_ARG_TYPE", `The ${subject} must be ${expected}. Received ${describe(value)}`);
}

function checkType(name, type, value) {
  if (typeof value !== type) throw wrongType(name, `of type ${type}`, value);
  return value;
}

function outOfRange(name, range, value) {
  const isLarge = (typeof value === "bigint" || Number.isInteger(value)) && (value > 2 ** 32 || value < -(2 ** 32));
  const shown = isLarge ? inspect(value, { numericSeparator: true }) : typeof value === "bigint" ? `${value}n` : value;
  return coded(RangeError, "ERR_OUT_OF_RANGE", `The value of "${name}" is out of range. It must be ${range}. Received ${shown}`);
}

// For an option or a use that Node documents and that is not here, so that it is never ignored.
function unsupported(what) {
  return coded(Error, "ERR_FEATURE_UNAVAILABLE_ON_PLATFORM", `jsmelt does not support ${what}`);
}

function abortError(signal) {
  const error = new Error("The operation was aborted", { cause: signal?.reason });
  return Object.assign(error, { code: "ABORT_ERR", name: "AbortError" });
}

module.exports = { abortError, unsupported, coded, wrongType, checkType, outOfRange };
