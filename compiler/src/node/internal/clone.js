// `structuredClone`.
"use strict";
const tagOf = value => Object.prototype.toString.call(value).slice(8, -1);
const ERRORS = { __proto__: null, EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError };

function refuse(value) {
  const shown = typeof value === "object" ? `#<${tagOf(value)}>` : String(value);
  return Object.assign(new Error(`${shown} could not be cloned.`), { name: "DataCloneError", code: 25 });
}

function structuredClone(root, { transfer = [] } = {}) {
  const copies = new Map();

  // The copy, still without the members that could lead back to it.
  function shell(value, tag) {
    if (ArrayBuffer.isView(value)) return new (viewClass(value))(clone(value.buffer), value.byteOffset, value.length ?? value.byteLength);
    switch (tag) {
      case "Array": return new Array(value.length);
      case "Date": return new Date(value);
      case "RegExp": return new RegExp(value);
      case "Map": return new Map();
      case "Set": return new Set();
      case "ArrayBuffer": return value.slice();
      case "Boolean": case "Number": case "String": return Object(value.valueOf());
      case "Error": return new (ERRORS[value.name] ?? Error)(value.message);
      case "WeakMap": case "WeakSet": case "WeakRef": case "Promise": case "Symbol": throw refuse(value);
      default: return {};
    }
  }

  function clone(value) {
    if (typeof value === "function" || typeof value === "symbol") throw refuse(value);
    if (typeof value !== "object" || value === null) return value;
    if (copies.has(value)) return copies.get(value);
    const tag = tagOf(value), copy = shell(value, tag);
    copies.set(value, copy);
    const define = (key, enumerable) => Object.defineProperty(copy, key, { value: clone(value[key]), enumerable, writable: true, configurable: true });
    if (tag === "Map") value.forEach((member, key) => copy.set(clone(key), clone(member)));
    else if (tag === "Set") value.forEach(member => copy.add(clone(member)));
    else if (tag === "Error") ["stack", "cause"].filter(key => key in value).forEach(key => define(key, false));
    else if (tag === "Array" || tagOf(copy) === "Object") Object.keys(value).forEach(key => define(key, true));
    return copy;
  }

  const result = clone(root);
  for (const buffer of transfer) buffer.transfer();
  return result;
}

// The built-in class of a view, which for a subclass such as `Buffer` is further up the chain.
function viewClass(view) {
  let type = view.constructor;
  while (type.name !== tagOf(view)) type = Object.getPrototypeOf(type);
  return type;
}

module.exports = { structuredClone };
