// The global functions and operators that are done in line must still convert, and notice when they are replaced.
function convert(value) {
    return [isNaN(value), isFinite(value), parseInt(value), parseInt(value, 10), parseInt(value, 16), Number(value),
        String(value), Boolean(value), Object.is(value, 0), Object.is(value, NaN), Object.is(value, 'a' + 'bc'.slice(0, 1))].join();
}
for (const value of [0, -0, 17, 1.5, 1e21, NaN, '12', '012', '1e3', ' 7 ', '0x1f', '', 'ab', null, undefined, true, [5], new Date(3)]) {
    print(convert(value).replace(/Thu.*\)/, 'date'));
}
function count(a, b) { return [(a < b) + (a > b), (a < b) * 2.5, 1 - (a == b), (a < b) | 2, -(a > b), Math.max(a < b, -1)].map(n => 1 / n).join(); }
print(count(1, 2), count(2, 2));
function bits(hash) { return [hash * 65599 | 0, hash >>> 1, hash & 255].join(); }
for (const hash of [3, 2 ** 31, 2 ** 32 + 5, -2.5, 1e30, NaN, null, '7']) print(bits(hash));
function backwards(list) { return list.reduceRight((text, item, index) => text + item + index, '>'); }
print(backwards(['a', 'b']), backwards([]), backwards(['a', , 'c']));
function same(a, b) { return a == b; }
const one = {};
print(same(one, one), same(one, {}), same(one, null), same(null, null), same(null, undefined), same([], ''));

function Base() {}
function isBase(value) { return value instanceof Base; }
const heir = Object.create(new Base), outcome = value => { try { return isBase(value); } catch (error) { return error.name; } };
const report = () => print([heir, one, 1, new Proxy(heir, {}), Object.create(new Proxy(heir, {}))].map(outcome).join());
report();
Base.prototype = Object.prototype;
report();
Base.prototype = 1;
report();
Object.defineProperty(Base, Symbol.hasInstance, { value: value => value === 1 });
report();

function make() { return new Array(); }
print(make().length, make() === make());
Array = function () { this.length = 'mine'; };
isNaN = parseInt = Boolean = () => 'mine';
print(make().length, convert(1));
