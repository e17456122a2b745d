// Deep comparison, for `assert` and `util.isDeepStrictEqual`.
"use strict";
const tagOf = value => Object.prototype.toString.call(value).slice(8, -1);
const isObject = value => typeof value === "object" && value !== null;

function isDeepEqual(first, second, strict) {
  // The pairs being compared. Meeting one again closes a cycle, which is no difference.
  const open = [];
  const keysOf = object => Reflect.ownKeys(object).filter(key => (strict || typeof key === "string") && Object.prototype.propertyIsEnumerable.call(object, key));

  function sameMembers(a, b) {
    const isSettled = entry => !isObject(entry[0]) && b.has(entry[0]) && (!b.get || same(entry[1], b.get(entry[0])));
    const unsettled = [...a.entries()].filter(entry => !isSettled(entry));
    const unmatched = unsettled.length > 0 ? [...b.entries()].filter(([key]) => isObject(key) || !a.has(key)) : [];
    return a.size === b.size && unsettled.every(entry => {
      const index = unmatched.findIndex(other => same(entry, other));
      return index >= 0 && unmatched.splice(index, 1);
    });
  }

  function sameInternals(a, b, tag) {
    switch (tag) {
      case "Array": return a.length === b.length;
      case "Date": case "Number": case "String": case "Boolean": case "BigInt": case "Symbol": return Object.is(a.valueOf(), b.valueOf());
      case "RegExp": return String(a) === String(b) && a.lastIndex === b.lastIndex;
      case "Error": return ["name", "message", "cause", "errors"].every(key => same(a[key], b[key]));
      case "ArrayBuffer": return same(new Uint8Array(a), new Uint8Array(b));
      case "Map": case "Set": return sameMembers(a, b);
      case "WeakMap": case "WeakSet": case "Promise": return false;
      default: return true;
    }
  }

  function same(a, b) {
    if (Object.is(a, b)) return true;
    if (!isObject(a) || !isObject(b)) return !strict && !isObject(a) && !isObject(b) && a == b;
    if (tagOf(a) !== tagOf(b) || (strict && Object.getPrototypeOf(a) !== Object.getPrototypeOf(b))) return false;
    if (open.some(pair => pair[0] === a && pair[1] === b)) return true;
    open.push([a, b]);
    const keys = keysOf(a);
    const result = keys.length === keysOf(b).length && sameInternals(a, b, tagOf(a)) && keys.every(key => Object.hasOwn(b, key) && same(a[key], b[key]));
    open.pop();
    return result;
  }

  return same(first, second);
}

module.exports = { isDeepEqual, tagOf };
