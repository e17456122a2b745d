// `node:util`.
"use strict";
const process = require("node:process");
const { checkType, coded } = require("node:internal/errors");
const { isDeepEqual, tagOf } = require("node:internal/equality");
const native = globalThis["jsmelt:node"];

function inspect(value, options, depth, colors) {
  return native.inspect(value, { ...inspect.defaultOptions, ...(typeof options === "object" && options !== null ? options : { depth, colors }) });
}
inspect.defaultOptions = {};
inspect.custom = Symbol.for("nodejs.util.inspect.custom");

// Each style's escape codes, to turn it on and off.
inspect.colors = { __proto__: null, reset: [0, 0], bold: [1, 22], dim: [2, 22], italic: [3, 23], underline: [4, 24], inverse: [7, 27], hidden: [8, 28], strikethrough: [9, 29], gray: [90, 39], grey: [90, 39] };
["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"].forEach((name, index) => {
  const background = `bg${name[0].toUpperCase()}${name.slice(1)}`;
  Object.assign(inspect.colors, { [name]: [30 + index, 39], [`${name}Bright`]: [90 + index, 39], [background]: [40 + index, 49], [`${background}Bright`]: [100 + index, 49] });
});

function styleText(format, text, { validateStream = true, stream = process.stdout } = {}) {
  const codes = [format].flat().map(name => {
    if (!inspect.colors[name]) throw coded(TypeError, "ERR_INVALID_ARG_VALUE", `The argument 'format' is not a style. Received '${name}'`);
    return inspect.colors[name];
  });
  if (validateStream && !stream.hasColors?.() && !process.env.FORCE_COLOR) return text;
  return codes.reduceRight((inner, [on, off]) => `\x1b[${on}m${inner}\x1b[${off}m`, text);
}

function promisify(original) {
  return checkType("original", "function", original)[promisify.custom] ?? function (...args) {
    return new Promise((resolve, reject) => original.call(this, ...args, (error, value) => (error ? reject(error) : resolve(value))));
  };
}
promisify.custom = Symbol.for("nodejs.util.promisify.custom");

const callbackify = original => function (...args) {
  const callback = checkType("last argument", "function", args.pop());
  original.apply(this, args).then(value => process.nextTick(callback, null, value), error => process.nextTick(callback, error));
};

function inherits(constructor, parent) {
  Object.defineProperty(constructor, "super_", { value: parent, writable: true, configurable: true });
  Object.setPrototypeOf(constructor.prototype, parent.prototype);
}

const toUSVString = text => `${text}`.toWellFormed();

function deprecate(original, message) {
  let hasWarned = false;
  return function (...args) {
    if (!hasWarned) process.emitWarning(message, "DeprecationWarning");
    hasWarned = true;
    return new.target ? new original(...args) : original.apply(this, args);
  };
}

function debuglog(section) {
  const enabled = (process.env.NODE_DEBUG ?? "").toLowerCase().split(",").includes(section.toLowerCase());
  const log = (...args) => enabled && process.stderr.write(`${section.toUpperCase()} ${process.pid}: ${native.format(...args)}\n`);
  return Object.assign(log, { enabled });
}

const types = {
  isNativeError: Error.isError,
  isArrayBufferView: ArrayBuffer.isView,
  isTypedArray: value => ArrayBuffer.isView(value) && tagOf(value) !== "DataView",
  isAnyArrayBuffer: value => tagOf(value).endsWith("ArrayBuffer"),
  isGeneratorObject: value => tagOf(value).endsWith("Generator"),
};
for (const tag of "Date RegExp Map Set WeakMap WeakSet Promise ArrayBuffer SharedArrayBuffer DataView Uint8Array AsyncFunction GeneratorFunction".split(" ")) {
  types[`is${tag}`] = value => tagOf(value) === tag;
}

module.exports = {
  format: native.format, inspect, styleText, promisify, callbackify, inherits, deprecate, debuglog, types, toUSVString,
  formatWithOptions: (options, ...args) => native.format(...args),
  isArray: Array.isArray,
  isDeepStrictEqual: (a, b) => isDeepEqual(a, b, true),
  stripVTControlCharacters: text => text.replace(/\x1b\[[0-?]*[ -/]*[@-~]|\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)/g, ""),
  ...require("node:internal/parse_args"),
  ...require("node:internal/encoding"),
};
