// Property descriptors, bound functions, errors and proxies.
function attempt(f) { try { return f(); } catch (e) { return e.name; } }
const object = Object.defineProperties({ b: 1, 1: 1, a: 1 }, { hidden: { value: 2 }, lazy: { get() { return 3; }, enumerable: true } });
console.log(Object.entries(object), Reflect.ownKeys(object), Object.getOwnPropertyDescriptor(object, "hidden"), Object.isFrozen(Object.seal(object)));
function Pair(a, b) { this.both = [a, b]; }
const Bound = Pair.bind(null, 1);
console.log(new Bound(2), Bound.name, Bound.length, new Bound() instanceof Bound, Math.max.apply(null, { length: 2, 0: 4, 1: 9 }));
console.log([null, [], Pair, new Error(), /x/, Math, 1n].map(value => Object.prototype.toString.call(value)).join());
const error = new AggregateError(new Set([1]), "several", { cause: "why" });
console.log(String(error), error.errors, error.cause, Error.isError(error), Symbol.keyFor(Symbol.for("shared")));

const traps = [];
const proxy = new Proxy([1], new Proxy({}, { get: (_, trap) => (...args) => (traps.push(trap), Reflect[trap](...args)) }));
proxy.push(2);
console.log(Array.isArray(proxy), JSON.stringify(proxy), Object.keys(proxy), traps.join());
console.log(attempt(() => new Proxy(Object.freeze({ a: 1 }), { get: () => 2 }).a));
const revocable = Proxy.revocable(Pair, {});
revocable.revoke();
console.log(typeof revocable.proxy, attempt(() => revocable.proxy()));
