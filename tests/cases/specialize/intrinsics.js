// Built-ins that optimised code does itself, on what it expects and then on what it does not.
const show = (...values) => print(values.map(value => (Object.is(value, -0) ? "-0" : String(value))).join(" "));
const attempt = work => { try { return work(); } catch (error) { return error.name; } };

function numbers(x, y) {
  return [Math.round(x), Math.ceil(x), Math.trunc(x), Math.min(x, y, 3), Math.max(x, y), Number.isInteger(x), Number.isSafeInteger(x), Number.isFinite(x), Number.isNaN(x)];
}
for (const x of [1, 2.5, -0.5, -2.5, 0.49999999999999994, -0, 2 ** 53, NaN, -Infinity, "7", null, undefined]) show(...numbers(x, 0));

function strings(text, at) {
  return [text.codePointAt(at), String.fromCharCode(at), text.substring(at, 3), text.trim().toUpperCase(), text.startsWith("b", at), text.endsWith("c")];
}
for (const [text, at] of [["abc", 1], [" 😀", 1], ["😀", 1], ["", 65601], ["abc", -1], ["abc", { valueOf: () => 1 }], [new String("abc"), 0], ["abc", Symbol()]]) {
  show(attempt(() => escape(strings(text, at))));
}

function lists(list) {
  const total = list.reduce((sum, item, index) => sum + item * index, 0.5);
  return [Array.isArray(list), list.at(-1), list.at(5), total, list.find(item => !(item < 2)), list.findIndex(item => item === undefined)];
}
for (const list of [[1, 2, 3], [], [1, , 3], new Proxy([4, 5], {}), Int8Array.of(1, 2)]) show(...lists(list));
const shrinking = [1, 2, 3, 4];
show(shrinking.reduce((sum, item) => sum + item + shrinking.pop(), 0), shrinking.find(item => (shrinking.length = 0, item === undefined)));

function fields(view, at, value, little) {
  view.setInt16(at, value, little);
  view.setFloat32(at + 2, value);
  return [view.getUint16(at), view.getInt8(at), view.getInt32(at, little), view.getUint32(at, true), view.getFloat32(at + 2), view.getFloat64(at, little)];
}
const buffer = new ArrayBuffer(12, { maxByteLength: 16 }), view = new DataView(buffer, 2);
for (const [at, value, little] of [[0, -2, true], [1, 70000.5, false], [2, NaN, 1], [3, 1, true], [-1, 1, true], [0.5, "3", undefined]]) {
  show(attempt(() => fields(view, at, value, little)));
}
buffer.resize(1);
show(attempt(() => fields(view, 0, 1, true)));
