//! Programs whose objects have a layout and methods that can be predicted, until some turn of a loop breaks
//! the prediction.
//!
//! None may recurse, since engines overflow at different depths. So `m` may call `n` but not the reverse, a
//! break calls neither them nor a constructor nor the accessor `z`, and no prototype chain can close through a
//! proxy, which hides the cycle from `setPrototypeOf`.

use crate::grammar::{Grammar, Rule};

/// `B` inherits from `A`, and `Twin` resembles one of them. `model` is an instance that only ever serves as a
/// prototype. Each use has its own `try`, so that one which keeps throwing does not hide the others.
pub const PROGRAM: &str = "<D>
var turn = -1, trace = '', leaked, spare = { y: 9 };
var spy = {
  get(t, k, r) { if (k.length == 1) trace += 'g' + k; return Reflect.get(t, k, r) },
  set(t, k, v, r) { trace += 's' + k; return Reflect.set(t, k, v, r) },
  defineProperty(t, k, d) { trace += 'd' + k; return Reflect.defineProperty(t, k, d) },
};
var show = (o => {
  try { print(Object.keys(o).join(), Reflect.ownKeys(o).length, o instanceof A, JSON.stringify(o)) } catch (e) { print(e.name) }
}).bind();
<W>
function Other() {}
Other.prototype = <Z>;
var base = A.prototype, heir = B.prototype, model = new A(5, 6), Maker = A;
leaked = undefined;
function run(o, p) {
  const box = { item: p }, list = [o, p];
  for (let i = 0; i < 12; i++) {
    let log = '';
    turn = i;
    try { <U> } catch (e) { log += e.name }
    try { log += <E> + ' '; if (i == <T>) <X>; <U> } catch (e) { log += e.name }
    try { <U> if (i == <T>) <X>; log += o.x + ' ' + o.m(i) } catch (e) { log += e.name }
    try { p = <C>; log += ' ' + p.x + ' ' + p.y + ' ' + p.m(1) } catch (e) { log += e.name }
    print(log, trace);
    trace = '';
  }
  turn = -1;
  show(o); show(p); show(leaked || model);
}
try { run(new A(1, 2), new B(3, 4)); run(new B(<V>, 2), new Twin(3, <V>)) } catch (e) { print(e.name) }
";

pub const DEPTH: usize = 3;

/// Where the family is declared, and how often it is evaluated.
#[rustfmt::skip]
const SETTINGS: &[&str] = &[
    "<F>\nvar Twin = A;",
    "<F>\nclass Twin extends B { w = <V>; n(a) { <N> } }",
    "<F>\nconst mix = Base => class extends Base { #q = 1; m(a) { return super.m(a) + this.#q++ } };\n\
     const Twin = mix(A), Mixed = mix(B); try { spare = new Mixed(7, 8) } catch (e) { print(e.name) }",
    "const { A, B } = (function () {\n<F>\nreturn { A, B } })(), Twin = B;",
    "function family() {\n<F>\nreturn [A, B] }\nvar [A, B] = family(), Twin = family()[0];",
    "function family() {\n<F>\nreturn { A, B } }\nconst Twin = family().B, { A, B } = family();",
];

/// The usual spellings of a type and its heir.
#[rustfmt::skip]
const FAMILIES: &[&str] = &[
    "class A { constructor(a, b) { <I> } m(a) { <M> } n(a) { <N> } }\nclass B extends A {}",
    "class A { <A> constructor(a, b) { <I> <J> } m(a) { <M> } n(a) { <N> } <G> <L> }\n\
     class B extends A { <A> constructor(a, b) { super(a, b); <B> } m(a) { <S> } }",
    "class A { #p = 1; <A> #q; constructor(a, b) { this.#q = b; <I> <J> } #k(a) { return this.#p += 2 }\n  \
     get #g() { return this.#q } set #g(v) { this.#q = v } m(a) { <M> } n(a) { <Q> } <G> <L> }\n\
     class B extends A { #p = 3; constructor(...all) { super(...all) } m(a) { this.#p++; <S> } }",
    "function A(a, b) { <I> <J> }\nA.prototype.m = function (a) { <M> };\nA.prototype.n = function (a) { <N> };\n\
     class B extends A { #p = 2; <A> constructor(a, b) { super(b, a); <B> } m(a) { <S> } n(a) { return this.#p++ } <G> <L> }",
    "function A(a, b) { <I> <J> }\nA.prototype.m = function (a) { <M> };\nA.prototype.n = function (a) { <N> };\n\
     function B(a, b) { A.call(this, a, b); <B> }\nB.prototype = Object.create(A.prototype);\nB.prototype.constructor = B;\n\
     B.prototype.m = function (a) { <K> return A.prototype.m.call(this, a) + this.w };",
    "function A(a, b) { <I> }\nA.prototype = { y: 0, m: function (a) { <M> }, n(a) { <N> }, <G>, <L> };\n\
     function B(a, b) { A.apply(this, arguments); <B> <J> }\nB.prototype = new A(0, 0);\nB.prototype.n = function (a) { <N> };",
    "function inherit(C, P) { Object.setPrototypeOf(C, P); function F() { this.constructor = C } F.prototype = P.prototype; C.prototype = new F() }\n\
     var A = (function () { function A(a, b) { <I> <J> } var proto = A.prototype;\n  \
     proto.m = function (a) { <M> }; Object.assign(proto, { n(a) { <N> } }); return A })();\n\
     var B = (function (parent) { inherit(B, parent);\n  \
     function B(a, b) { var self = parent.call(this, a, b) || this; self.w = b; return self }\n  \
     B.prototype.m = function (a) { return parent.prototype.m.call(this, a) }; return B })(A);",
    "function create() { return function () { this.initialize.apply(this, arguments) } }\nvar A = create(), B = create();\n\
     A.prototype = { initialize: function (a, b) { <I> }, m: function (a) { <M> }, n: function (a) { <N> }, <G>, <L> };\n\
     B.prototype = Object.create(A.prototype);\n\
     B.prototype.initialize = function (a, b) { <B> A.prototype.initialize.call(this, a, b) };",
    "function A(a, b) { return { x: a, y: b, m(a) { <M> }, n(a) { <N> }, <G>, <L> } }\n\
     function B(a, b) { const made = A(a, b); made.w = <V>; return made }",
    "function A(a, b) { return { __proto__: A.prototype, x: a, y: b } }\n\
     A.prototype.m = function (a) { <M> };\nA.prototype.n = function (a) { <N> };\n\
     function B(a, b) { const made = Object.create(A.prototype); made.y = b; made.x = a; return made }",
];

/// Bodies of a base constructor.
#[rustfmt::skip]
const INITIALISERS: &[&str] = &[
    "this.x = a; this.y = b;", "this.x = a; this.y = b;", "this.x = a; <K> this.y = b;", "<K> this.x = this.y = a; <K>",
    "if (turn & 1) { this.y = b; this.x = a } else { this.x = a; this.y = b }",
    "if (turn == <T>) this.y = 0; this.x = a; this.y = b;", "this.x = a; if (turn != <T>) this.y = b; this.w = 1;",
    "this.x = a; trace += this.y; this.y = b;", "this.x = a; trace += this.n(1); this.y = b;",
    "this.x = a; if (turn == <T>) show(this); this.y = b;", "this.x = a; leaked = this; if (turn == <T>) throw new RangeError(); this.y = b;",
    "if (leaked) trace += leaked.y; leaked = this; this.x = a; <K> this.y = b;", "Object.assign(this, { x: a }); this.y = b;",
    "this.x = a; this.y = (turn == <T> && Object.preventExtensions(this), b);", "this.x = a; this.y = b; this.n = a => <O>;",
    "this.x = a; this.y = new.target === A ? b : -1;", "this.z = a; this.y = b; this.x ??= 0;",
];

/// Expressions that make a prediction wrong. `o` is the loop's object, or `this` in a method or constructor.
#[rustfmt::skip]
const BREAKS: &[&str] = &[
    "0",
    // Fields and methods that go, come back or are shadowed.
    "delete o.<P>", "delete <H>.<P>", "(delete o.x, o.x = <V>)", "(delete o.x, delete o.y, o.y = 1, o.x = 2)", "<H>.<P> = <V>",
    "delete <H>.m", "delete <H>.n", "delete <H>.z", "(delete base.m, base.m = function (a) { return <O> })",
    "o.m = function (a) { return <O> }", "<H>.m = function (a) { return <O> }", "<H>.n = function (a) { return <O> }",
    "A.prototype.m = function (a) { return <O> }", "B.prototype['n'] = a => a", "<H>.m = A.prototype.n", "o.m = heir.m", "<H>.n = <V>",
    "Object.assign(<H>, { y: <V>, n(a) { return <O> } })", "Reflect.set(<H>, '<P>', <V>, o)",
    "<H>.initialize = function (a) { this.y = a; this.w = 0 }",
    // Attributes.
    "Object.freeze(o)", "Object.freeze(<H>)", "Object.seal(<H>)", "Object.preventExtensions(o)", "Object.preventExtensions(<H>)",
    "Object.defineProperty(o, '<P>', <Y>)", "Object.defineProperty(<H>, '<P>', <Y>)", "Object.defineProperty(A.prototype, '<P>', <Y>)",
    "Object.defineProperty(<H>, 'z', <Y>)", "Object.defineProperty(Object.prototype, '<P>', <Y>)",
    "Object.defineProperty(base, '<P>', { set(v) { trace += 'set'; this._ = v }, get() { return this._ }, configurable: true })",
    "Object.defineProperty(<H>, 'm', { get() { trace += 'get'; return function (a) { return <O> } }, configurable: true })",
    "Object.defineProperty(<H>, 'n', { value(a) { return <O> }, writable: false })", "<H>.__defineGetter__('<P>', () => turn)",
    // Prototypes and parents.
    "Object.setPrototypeOf(o, <Z>)", "Object.setPrototypeOf(<H>, <Z>)", "Object.setPrototypeOf(<H>, null)", "o.__proto__ = heir",
    "Object.setPrototypeOf(o, base)", "Object.setPrototypeOf(o, model)", "Object.setPrototypeOf(B.prototype, <Z>)",
    "A.prototype = <Z>", "A.prototype = model", "B.prototype = o", "B.prototype = <V>", "o = Object.create(o)",
    "Object.setPrototypeOf(B, function (a) { this.y = a; this.v = 1 })", "Object.setPrototypeOf(B, Other)", "Maker = Twin", "Maker = B",
    // Proxies.
    "o = new Proxy(o, {})", "o = new Proxy(o, spy)", "Object.setPrototypeOf(o, new Proxy(base, spy))",
    "Object.setPrototypeOf(base, new Proxy({}, spy))", "Object.setPrototypeOf(heir, new Proxy(base, spy))",
    "A.prototype = new Proxy(base, spy)", "Maker = new Proxy(B, {})", "Object.setPrototypeOf(B, new Proxy(A, {}))",
    "Maker = new Proxy(A, { construct(t, all, target) { trace += 'new'; return Reflect.construct(t, all, target) } })",
    // More than a layout has room for.
    "[...'abcdef'].forEach(k => o[k + k] = 1)", "Array.from({ length: 140 }, (_, k) => o['k' + k] = k)", "(o[1] = 1, o[0] = <V>)",
    "<H>[100000] = 1", "o[Symbol.iterator] = 1", "(o.v = 1, o.u = 2, delete o.v)",
    // Other objects at the same sites.
    "o = leaked || spare", "o = { y: 1, x: 2, m: base.m, n: base.n }", "o = Object.create(heir)",
    "o = Object.setPrototypeOf([1, 2], base)", "o = Object.setPrototypeOf(() => {}, heir)",
];

#[rustfmt::skip]
const DESCRIPTORS: &[&str] = &[
    "{ writable: false }", "{ value: <V>, writable: false, configurable: true }", "{ enumerable: false }",
    "{ value: <V>, writable: true, enumerable: true, configurable: false }", "{ get() { return turn }, configurable: true }",
    "{ get() { trace += 'get'; return this._ }, set(v) { this._ = v }, enumerable: true, configurable: true }",
    "{ set(v) { trace += 'set' }, configurable: true }",
];

#[rustfmt::skip]
const CONSTRUCTIONS: &[&str] = &[
    "new A(i, 1)", "new A(i, <V>)", "new B(i, <V>)", "new B(<V>)", "new Twin(i, 2)", "new Maker(i, 2)", "new Maker(...[i, 2, 3])",
    "new (i & 1 ? A : B)(i, 3)", "new A(i, (i == <T> && (<X>), 4))", "new (A.bind(null, i))(5)",
    "Reflect.construct(A, [i, 6], i < <T> ? A : Other)", "Reflect.construct(B, [i, 7], i < <T> ? B : A)",
    "Reflect.construct(A, [i, 8], i == <T> ? B : Maker)",
];

/// Expressions that give a primitive, so that logging one runs no script.
#[rustfmt::skip]
const READS: &[&str] = &[
    "o.x", "<R>.<P>", "<R>.<P>", "<R>.z", "o.m(i)", "<R>.m(i)", "<R>.m(<V>, 1)", "<R>.n(i)", "<R>.n()", "<R>.m?.(i)",
    "base.m.call(<R>, i)", "A.prototype.n.apply(<R>, [i])", "o.m((i == <T> && (<X>), i))", "o.x + (i == <T> && (<X>), o.x)",
    "o.x + o.n(i) + o.x", "<R>[i & 1 ? 'x' : 'y']", "('<P>' in <R>)", "Object.hasOwn(<R>, '<P>')", "(<R> instanceof B)",
    "(<C>).<P>", "(<C>).m(i)", "Object.keys(<R>)", "JSON.stringify({ ...<R> })",
];

#[rustfmt::skip]
const USES: &[&str] = &[
    "<U> <U>", "<U> <U>", "log += <E> + ' '; <U>", "if (i == <T>) <X>; <U>", "if (i & 1) { <U> } else { <U> }",
    "for (let j = 0; j < 3; j++) { log += o.<P>; if (i == <T> && j == 1) <X>; <U> }", "{ let o = p; <U> if (i == <T>) <X>; <U> p = o; }",
    "{ const made = <C>; { let o = made; o.y = i; if (i == <T>) <X>; log += o.x + ' ' + o.y; <U> } }", "if (i == <T>) o = <C>; <U>",
    "{ const { x, y } = <R>; log += x + ' ' + y; }", "o.<P> = (i == <T> && (<X>), i); <U>", "[o, p] = [p, o]; <U>",
    "box.item = list[i & 1] = <R>; <U>", "if (i == <T>) show(<R>); <U>",
];

#[rustfmt::skip]
pub const GRAMMAR: Grammar = Grammar(&[
    Rule { letter: 'D', leaves: &["", "'use strict';"], branches: &[] },
    Rule { letter: 'W', leaves: SETTINGS, branches: &[] },
    Rule { letter: 'F', leaves: FAMILIES, branches: &[] },
    Rule { letter: 'I', leaves: INITIALISERS, branches: &[] },
    Rule { letter: 'X', leaves: BREAKS, branches: &[] },
    Rule { letter: 'Y', leaves: DESCRIPTORS, branches: &[] },
    Rule { letter: 'C', leaves: CONSTRUCTIONS, branches: &[] },
    Rule { letter: 'E', leaves: READS, branches: &[] },
    Rule { letter: 'U', leaves: &[";", "log += <E> + ' ';", "log += <E> + ' ';", "<R>.<P> = i;", "<R>.<P> = <V>;", "<R>.<P>++;", "o.x += i;", "<R>.z = i;"], branches: USES },
    // A turn, a value, a field's name, a receiver, and an object that holds properties.
    Rule { letter: 'T', leaves: &["2", "0", "1", "3", "5", "6", "8", "10"], branches: &[] },
    Rule { letter: 'V', leaves: &["0", "1", "7", "0.5", "2147483647", "'s'", "null", "undefined"], branches: &[] },
    Rule { letter: 'P', leaves: &["x", "x", "y", "y", "w"], branches: &[] },
    Rule { letter: 'R', leaves: &["o", "o", "o", "p", "p", "box.item", "list[i & 1]", "(leaked || o)"], branches: &[] },
    Rule { letter: 'H', leaves: &["o", "o", "A.prototype", "B.prototype", "base", "heir", "model"], branches: &[] },
    // A new prototype.
    Rule { letter: 'Z', leaves: &["{ m(a) { return <O> }, n(a) { return <O> } }", "{ x: <V>, w: <V>, m: a => a, n: a => -a }", "{ set y(v) { trace += 'set' }, m(a) { return <O> }, n() {} }"], branches: &[] },
    // A break inside a method or constructor.
    Rule { letter: 'K', leaves: &["", "if (turn == <T>) { let o = this; <X> }"], branches: &[] },
    // Class fields, the rest of an heir's constructor, and the end of a constructor.
    Rule { letter: 'A', leaves: &["", "x = 0;", "y; x;", "w = this.x;", "w = (leaked = this, 1); y = 2;", "n = a => <O>;"], branches: &[] },
    Rule { letter: 'B', leaves: &["", "this.w = b;", "this.w = a; this.x = b;", "<K> this.w = b;", "if (turn > <T>) this.v = a; this.w = b;"], branches: &[] },
    Rule { letter: 'J', leaves: &["", "", "", "if (turn == <T>) return spare;", "if (turn > <T>) return { y: a, x: b, m: base.m, n: base.n };", "if (turn == <T>) return new Proxy(this, spy);", "if (turn == <T>) return Object.create(this);", "return turn & 1 ? this : 1;"], branches: &[] },
    // The bodies of `m`, of an heir's `m`, of `n` and of an `n` with private names; `z`'s getter and setter; a result.
    Rule { letter: 'M', leaves: &["return <O>;", "return this.n(a) + this.x;", "this.x += a; <K> return this.n(this.y);", "const x = this.x; <K> return x + this.x;", "this.z = a; return this.z;"], branches: &[] },
    Rule { letter: 'S', leaves: &["return super.m(a);", "<K> return super.m(a) + this.w;", "return super.n(a) + super.z;", "super.x = a; return super.m(this.x);"], branches: &[] },
    Rule { letter: 'N', leaves: &["return <O>;", "<K> return <O>;", "this.y = a; <K> return this.y;", "this.w = a; return this.z;"], branches: &[] },
    Rule { letter: 'Q', leaves: &["return this.#p++;", "<K> return this.#k(a) + this.x;", "this.#g = a; <K> return this.#g + this.#p;", "return #p in this ? this.#q : this.y;", "return #q in spare && spare.#p++;"], branches: &[] },
    Rule { letter: 'G', leaves: &["get z() { return this.x }", "get z() { <K> return this.y }"], branches: &[] },
    Rule { letter: 'L', leaves: &["set z(v) { this.x = v }", "set z(v) { <K> this.w = v }"], branches: &[] },
    Rule { letter: 'O', leaves: &["a", "this.x", "this.x + a", "this.x * this.y", "this.y = a", "this.w"], branches: &[] },
]);
