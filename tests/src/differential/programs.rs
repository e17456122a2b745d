//! The programs to compare. All of them end, and none depends on what the standard leaves open.

use crate::grammar::{Grammar, Rule};

/// `work` meets likely arguments first, so that later ones break what was assumed of them. `see` is
/// bound so that it is not inlined, which would double rustc's time.
pub const PROGRAM: &str = "<D>
var see = (v => print(typeof v, v === 0 ? 1 / v : typeof v == 'string' ? v.slice(0, 40) : Object(v) === v || v)).bind();
function Point(x) { this.x = x; this.y = <L> }
Point.prototype.m = function (a) { return <O> };
class Heir extends Point { get z() { return this.x } set z(a) { <O> } m(a) { return super.m(a) } }
function make(a, b, c) { <M> }
var box = <B>, list = <A>;
function work(a, b, c) {
  try { <S> <S> } catch (e) { see(e && e.name || e) }
  see(a); see(b); see(c);
}
work(<N>, <N>, <N>); work(<N>, <N>, <L>); work(<L>, <L>, <L>);
see(box.x); see('' + list);
";

pub const DEPTH: usize = 4;

#[rustfmt::skip]
const NUMBERS: &[&str] = &[
    "0", "1", "2", "3", "7", "(-1)", "(-0)", "31", "32", "255", "0.5", "(-2.5)", "65536", "2147483647", "(-2147483648)",
    "2147483648", "4294967295", "9007199254740991", "1e21", "NaN", "Infinity",
];

#[rustfmt::skip]
const LITERALS: &[&str] = &[
    "0", "<N>", "<N>", "<N>", "''", "'1'", "' 2 '", "'x'", "'0x10'", "'\\u03bb'", "null", "undefined", "true", "false",
    "[]", "[3]", "({ valueOf() { print('valueOf'); return 2 } })", "({ x: 4, y: 0.5 })",
];

#[rustfmt::skip]
const EXPRESSIONS: &[&str] = &[
    "(<E> + <E>)", "(<E> + <E>)", "(<E> - <E>)", "(<E> * <E>)", "(<E> / <E>)", "(<E> % <E>)",
    "(<E> & <E>)", "(<E> | <E>)", "(<E> ^ <E>)", "(<E> << <E>)", "(<E> >> <E>)", "(<E> >>> <E>)",
    "(<E> < <E>)", "(<E> >= <E>)", "(<E> == <E>)", "(<E> !== <E>)", "(<E> && <E>)", "(<E> || <E>)", "(<E> ?? <E>)",
    "(<E> ? <E> : <E>)", "(- <E>)", "(+ <E>)", "(~<E>)", "(!<E>)", "(typeof <E>)", "`${<E>}.`",
    "(<R>++)", "(--<R>)", "(<R> = <E>)", "(<R> += <E>)", "(<R> *= <E>)", "(<R> >>>= <E>)", "(<R> ||= <E>)",
    "Math.floor(<E>)", "Math.abs(<E>)", "Math.round(<E>)", "Math.sqrt(<E>)", "Math.min(<E>, <E>)", "Math.imul(<E>, <E>)",
    "list[<E> & 7]", "list.length", "list.indexOf(<E>)", "'abc'.charCodeAt(<E>)", "('' + <E>).length", "/^\\d+|a$/.test(<E>)",
    "new Point(<E>).x", "new Point(<E>).m(<E>)", "box.m(<E>)", "(<E>)?.x", "({ x: <E>, y: <E> }).y", "[<E>, <E>][<E> & 1]",
    "(<E> instanceof Point)", "('x' in box)", "((a) => <E>)(<E>)", "(function (b) { return arguments.length + <E> }).call(null, <E>)",
    "(function (a = <L>, ...rest) { return rest.length ? rest[0] : <E> }).apply(null, [<E>, <E>])",
    "new Heir(<E>).z", "new Heir(<E>).m(<E>)", "({ ...box, y: <E> }).x", "[...list, <E>].join()",
    "make(<E>, <E>, <V>)?.x", "(make(<E>, <V>) || box).y", "[<E>, 2].map(b => <E>)[1]", "[1, <E>].reduce((a, c) => <E>)",
    "[<E>, , 2].reduceRight((a, c) => <E>, 1)", "('<' + <E> + <V> + '>' + <E>)", "`${<V>} ${<E>}${<E>}`", "((<E> < <V>) + <E>)",
    "isNaN(<E>)", "parseInt(<E>)", "Number(<E>)", "String(<E>)", "Boolean(<E>)", "Object.is(<E>, <V>)", "new Array().push(<E>)",
];

#[rustfmt::skip]
const STATEMENTS: &[&str] = &[
    "<R> = <E>;", "see(<E>);", "see(<E>); <S>", "<S> <S>", "if (<E>) { <S> } else { <S> }", "if (<E>) return see(<E>);",
    "for (let i = 0; i < 3; i++) { <V> += i; <S> }", "for (let i = 2; i--; ) { if (<E>) continue; <S> if (<E>) break; }",
    "for (let i = 0; i < 3 && i < list.length; i++) list[i] = <E>;", "for (const item of [<E>, <E>]) { <V> = item; <S> }",
    "for (const key in { x: 1, 0: 2 }) see(box[key]);",
    "if (list.length < 9) for (let i = 0; i < list.length; i++) list[i] += <V> * <N>;", "switch (<E>) { case 0: <S> case '1': <S> break; default: <S> }",
    "{ let c = <L>; <S> }", "{ const p = new Point(<E>); <S> p.y = <E>; if (<E>) box = p; see(p.x + p.y); }",
    "{ const later = []; for (let i = 0; i < 2; i++) later.push(() => i + <E>); <S> see(later[0]()); }",
    "{ let p = <P>; found: { if (<E> && <E>) { p = <P>; break found } see(<E>); } see(p && p.x); }",
    "{ const p = make(<V>, <V>, <E>); <S> see(p && p.y); }",
    "[<V>, <V> = <E>] = [<E>];", "({ x: <V>, y: <V> } = box);",
    "try { <S> if (<E>) throw <E>; } catch (e) { <V> = e && e.name || e; }", "try { <S> } finally { <S> }",
    "{ const it = (function* () { try { <V> = yield <E>; yield <E>; } finally { see(<E>); } })(); it.next(); <S> see(it.next(<E>).value); it.return(); }",
    "for (const item of (function* () { for (let i = 0; i < 2; i++) yield i + <E>; })()) { see(item); if (<E>) break; }",
    "Object.defineProperty(box, 'x', { get() { print('get'); return <V>++ }, set(v) { <V> = v }, configurable: true });",
    "Object.defineProperty(Point.prototype, 'x', { get() { return <V> }, set(v) { print('set') }, configurable: true });",
    "Object.setPrototypeOf(box, { x: <E>, m() { return <L> } });", "Point.prototype.m = function (a) { return <O> };",
    "Object.setPrototypeOf(Heir, function (x) { this.y = x });", "delete Heir.prototype.z;", "Object.prototype.y = <N>;",
    "delete box.x;", "Object.freeze(box);", "Array.prototype[5] = <N>;", "list.length = 2;", "Math.floor = Math.ceil;",
];

/// Bodies that are small enough to inline, and give new objects by several paths.
#[rustfmt::skip]
const MAKERS: &[&str] = &[
    "if (<V> && <V>) return <P>;", "if (<V> || <V>) return <P>; return <P>;", "var p = <P>; if (<V>) return p; c = p; return <P>;",
    "var p = <P>; if (<V> > 1) p = <P>; return p;", "return <V> ? <P> : <P>;", "switch (<V>) { case 1: return <P>; case 2: a = b }",
    "var p = <P>; for (var i = 0; i < 2; i++) { if (<V>) return p; p = <P> }", "return <V> && <P>;",
];

#[rustfmt::skip]
pub const GRAMMAR: Grammar = Grammar(&[
    Rule { letter: 'D', leaves: &["", "'use strict';"], branches: &[] },
    Rule { letter: 'N', leaves: NUMBERS, branches: &[] },
    Rule { letter: 'L', leaves: LITERALS, branches: &[] },
    Rule { letter: 'V', leaves: &["a", "b", "c"], branches: &[] },
    Rule { letter: 'R', leaves: &["a", "b", "c", "a", "b", "c", "box.x", "box.y", "box.z", "list[1]"], branches: &[] },
    Rule { letter: 'O', leaves: &["a", "this.x + a", "this.x * this.y", "this.y = a", "a | this.x"], branches: &[] },
    Rule { letter: 'B', leaves: &["new Point(1)", "new Point(<L>)", "new Heir(<N>)", "{ y: <N>, x: <N> }", "Object.create(new Point(<N>))"], branches: &[] },
    Rule { letter: 'P', leaves: &["{ x: <V>, y: <N> }", "{ y: <V> }", "new Point(<V>)", "new Heir(<V>)", "null"], branches: &[] },
    Rule { letter: 'M', leaves: MAKERS, branches: &[] },
    Rule { letter: 'A', leaves: &["[1, 2, 3]", "[0.5, , <L>]", "new Int32Array(4)", "new Float64Array(4)", "new Uint8ClampedArray(4)"], branches: &[] },
    Rule { letter: 'E', leaves: &["0", "<R>", "<R>", "<R>", "<V>", "<V>", "<N>", "<L>"], branches: EXPRESSIONS },
    Rule { letter: 'S', leaves: &[";", "see(<E>);", "<R> = <E>;"], branches: STATEMENTS },
]);
