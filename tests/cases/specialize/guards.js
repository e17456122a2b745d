// Each function is first run on what the hints expect, then on what they do not.
function show(value) { return Object.is(value, -0) ? '-0' : typeof value === 'bigint' ? value + 'n' : String(value); }
function attempt(work) { try { return show(work()); } catch (error) { return error.name; } }
var surprises = JSON.parse('[0, 1, -7, 2147483647, -2147483648, 4294967296, 0.5, "3", "x", null, true, [2], {}]');
surprises.push(-0, NaN, undefined, { valueOf: function () { return 4; } });

function sweep(name, work) {
  for (var i = 0; i < 3; i++) work(i, i + 1);
  var rows = surprises.map(function (a) {
    return surprises.map(function (b) { return attempt(function () { return Reflect.apply(work, null, [a, b]); }); }).join();
  });
  var sum = 0, text = rows.join(';');
  for (var at = 0; at < text.length; at++) sum = (Math.imul(sum, 31) + text.charCodeAt(at)) | 0;
  print(name, sum, rows[2].slice(0, 60));
}

sweep('sum', function (a, b) { var s = 0; for (var i = 0; i < 4; i++) s = s + a - b; return s; });
sweep('product', function (a, b) { return (a | 0) * (b | 0); });
sweep('product bits', function (a, b) { return ((a | 0) * (b | 0) + (a | 0)) | 0; });
sweep('product sum', function (a, b) { return (a | 0) * (b | 0) + (b | 0) * 0; });
sweep('remainder', function (a, b) { return (a | 0) % (b | 0); });
sweep('negate', function (a) { var n = a | 0; return -n; });
sweep('shifts', function (a, b) { return (a >>> b) + (a << b) - (a >> b) + (a >>> 0); });
sweep('count', function (a) { var n = a | 0; for (var i = 0; i < 3; i++) n++; return n; });
sweep('compare', function (a, b) { return (a * 1 < b) + 2 * (a | 0) >= b; });
sweep('equal', function (a, b) { return (a == b) + ' ' + ((a | 0) === b); });
sweep('rounding', function (a, b) { return show(Math.floor(a / b)) + show(Math.ceil(a / 3)) + show(Math.round(a / 2)); });
sweep('extremes', function (a, b) { return show(Math.min(a * 0.5, b)) + show(Math.max(a | 0, b | 0)) + show(Math.abs(a | 0)); });
var numbers = [1, 2, , 4], bytes = new Uint8ClampedArray(3), words = new Uint32Array(3), floats = new Float32Array(3);
sweep('elements', function (a, b) { return numbers[a | 0] + numbers[b | 0]; });
sweep('typed', function (a, b) { bytes[a | 0] = words[a | 0] = floats[a | 0] = b * 1; return bytes[a | 0] + words[a | 0] + floats[1]; });
sweep('characters', function (a, b) { return 'abc'.charCodeAt(a | 0) + 'abc'.charAt(b | 0) + 'abc'[a | 0]; });

// What a loop has loaded once must not outlive a change to it.
function Point(x, y) { this.x = x; this.y = y; }
Point.prototype.z = 100;
Point.prototype.size = function () { return this.x + this.y + this.z; };
function total(points, meddle) {
  var sum = 0;
  for (var i = 0; i < 6; i++) {
    sum += points[i & 1].size();
    if (i === 2) meddle(points[0]);
  }
  return sum;
}
[
  function () {},
  function (p) { p.z = 1; },
  function (p) { delete p.x; },
  function (p) { Object.defineProperty(p, 'y', { get: function () { return 50; } }); },
  function (p) { Object.setPrototypeOf(p, { size: function () { return -1; } }); },
  function (p) { p.size = function () { return 0.5; }; },
  function () { Point.prototype.z = 'z'; },
  function () { Point.prototype.size = function () { return 7; }; },
  function () { delete Point.prototype.size; },
].forEach(function (meddle) { print(attempt(function () { return total([new Point(1, 2), new Point(3, 4)], meddle); })); });

function alias(a, b) { var seen = 0; for (var i = 0; i < 3; i++) { b.n = b.n + 1; seen = seen * 10 + a.n; } return seen; }
var shared = { n: 1 };
print(alias({ n: 1 }, { n: 1 }), alias(shared, shared), alias(Object.create(shared), shared));

function floors(list) { var sum = 0; for (var i = 0; i < list.length; i++) sum += Math.floor(list[i]); return sum; }
print(floors([1.5, -1.5]));
var floor = Math.floor;
Math.floor = function () { return 10; };
print(floors([1.5, -1.5]));
Math.floor = floor;

function drain(view) { var sum = 0; for (var i = 0; i < 4; i++) { sum += view[i]; if (i === 1) view.buffer.resize(8); } return sum; }
print(drain(new Int32Array(new ArrayBuffer(16, { maxByteLength: 16 })).fill(2)));

// An inlined call keeps its place in a stack trace, its receiver and its arguments.
function fail(n) { if (n > 1) throw new Error('late'); return n; }
function relay(n) { return fail(n) + 1; }
function outer() { for (var i = 0; i < 3; i++) relay(i); }
try { outer(); } catch (error) { print(error.stack.split('\n').slice(1, 4).map(function (line) { return /at (\w+) .*?:(\d+)/.exec(line).slice(1); }).join(' ')); }
function kind() { return typeof this; }
function Maker(n) { this.n = n; if (n === 2) return [n]; return n; }
function Forwarder() { this.start.apply(this, arguments); }
Forwarder.prototype.start = function (a, b) { this.text = a + ' ' + b + ' ' + arguments.length; };
function pick() { arguments[0] = arguments[arguments.length - 1]; return arguments[0] + ' ' + arguments[7]; }
for (var i = 1; i < 4; i++) print(kind.call(i), JSON.stringify(new Maker(i)), new Forwarder(i).text, pick(0, i));

function recover(list) {
  var sum = 0;
  for (var i = 0; i < list.length; i++) {
    try { sum += list[i].n; } catch (error) { sum += 0.5; } finally { sum++; }
  }
  return sum;
}
function* running(list) { var sum = 0; for (var item of list) yield (sum += item); }
print(recover([{ n: 1 }, null, { n: 2 }]), [...running([1, 2, 0.5, 'x'])].join());

function bump(a, b) { for (var i = 0; i < 3; i++) { a.n += 1; b.n *= 2; a.m -= b.n; } return a.n + ' ' + a.m + ' ' + b.n; }
var counter = { n: 1, m: 0 };
print(bump({ n: 1, m: 0 }, { m: 5, n: 1 }), bump(counter, counter), bump(Object.create(counter), counter), bump(Object.freeze({ n: 1, m: 2 }), counter));
