// Guards that fail inside inlined calls, each of which must then go on where it was.
const odd = { valueOf() { log.push("valueOf"); return 10; } };
let log = [];
const each = (name, run) => {
  const seen = [];
  for (let turn = 0; turn < 40; turn++) {
    let result;
    try { result = run(turn % 13 === 12 ? odd : turn, turn); } catch (error) { result = `threw ${error}`; }
    if (turn % 13 > 10) seen.push(JSON.stringify(result), log.join("+"));
    log = [];
  }
  print(name, seen.join(" "));
};

const counter = { n: 0 };
function inner(x) { counter.n++; const y = x * 2; counter.n++; return y; }
function middle(x, keep) { counter.n++; return inner(x) + keep; }
each("nested", (x, turn) => [middle(x, turn) + turn, counter.n]);

function Point(x) { this.a = 1; this.b = x * 2; this.c = this.a + 1; }
function Replaced(x) { this.a = x * 2; if (this.a === 20) return { other: true }; return 5; }
each("constructor", (x) => new Point(x));
each("constructor with a result", (x) => new Replaced(x));
class Base { constructor(x) { this.kind = new.target.name; counter.n++; this.x = x * 2; this.again = new.target.name; } }
class Derived extends Base { field = 1; constructor(x) { counter.n++; super(x); this.y = this.x + 1; } }
each("super", (x) => new Derived(x));

function sloppy(a) { counter.n++; const b = a * 2; return [b, arguments.length, arguments[1], arguments.callee === sloppy]; }
function rest(a, ...more) { counter.n++; return [a * 2, more]; }
function forward() { counter.n++; return rest.apply(this, arguments); }
each("arguments", (x) => [sloppy(x, "second"), forward(x, 2, 3)]);

const box = { set value(x) { counter.n++; this.held = x * 2; }, get value() { counter.n++; return this.held - odd; } };
each("accessors", (x) => [(box.value = x) === x, box.value]);

function fail(x) { counter.n++; if (x * 2 === 20 && x !== 10) throw "inner"; return x; }
function guarded(x) { let step = 1; try { step = 2; fail(x); step = 3; } catch (error) { return [error, step]; } finally { counter.n++; } return step; }
each("caught in the callee", (x) => guarded(x));
each("caught in the caller", (x) => { let kept = "old"; try { kept = fail(x); } catch (error) { return [kept, error]; } return kept; });
each("not caught", (x) => middle(fail(x), 1));

each("one object, twice", (x) => { const p = { n: 1 }, both = [p, p]; p.n = 2; const y = x * 2; both[0].n++; return [both[1].n, both[0] === p, y]; });
each("an object in a scope", (x) => { const p = { n: 1 }; let q = p; const get = () => q; counter.n++; const y = x * 2; p.n++; q = { n: get().n + y }; return get(); });
each("escapes on one way", (x, turn) => { const p = new Point(1); if (turn & 1) counter.last = p; p.a += x * 2; return [p.a, counter.last === p]; });
each("changes in a loop", (x) => { const p = { sum: 0 }; for (let i = 0; i < 3; i++) p.sum += i === 2 ? x * 1 : i; return p; });
each("callback", (x) => { let sum = 0; const kept = [1, x, 3].map((it) => (sum += it * 2)); return [kept, sum]; });
each("zero", (x, turn) => { const z = (turn - 11) * -(turn & 0); return turn === 11 || x === odd ? 1 / z > 0 : z + 1; });
each("a loop that does not run", (x, turn) => { const p = x === odd ? null : counter; let sum = 0; for (let i = 0; p && i < 2; i++) sum += p.n * 0; return sum; });

function traced(x) { counter.n++; return x * 2; }
function caller(x) { return traced(x) + 1; }
const tracer = { valueOf: () => (log.push(new Error().stack.match(/traced|caller/g).join("<")), 1) };
each("trace", (x) => caller(x === odd ? tracer : x));

// The lookups from a constant object share one guard, which any change on the way must undo.
const space = { inner: { make: Point, SCALE: 2 } };
const changes = {
  11: () => (space.inner.SCALE = 3),
  12: () => (space.inner.make = Replaced),
  24: () => (space.inner = { __proto__: { make: Point }, SCALE: 4 }),
  25: () => Object.defineProperty(Point.prototype, "b", { set(b) { log.push("set"); }, configurable: true }),
  37: () => (Point.prototype = { tag: 1, toJSON() { return [this.tag, this.b]; } }),
  38: () => Object.defineProperty(space.inner, "make", { get: () => Base }),
};
each("paths", (x, turn) => { changes[turn]?.(); return new space.inner.make(space.inner.SCALE); });
