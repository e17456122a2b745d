//! What each dialect refuses: the message, and the place that it points at, marked here with `¦`.

use jsmelt_front::{Dialect, Options, lower};
use jsmelt_ir::Source;

fn assert_refusals(dialect: Dialect, cases: &[(&str, &str)]) {
    for (marked, message) in cases {
        let source = Source::new("case.js", &marked.replace('¦', ""));
        let errors = lower(&source, &Options { dialect, ..Options::default() }).expect_err(marked);
        let expected =
            if message.starts_with("no ") { format!("{dialect} has {message}") } else { message.to_string() };
        assert_eq!(
            (&errors[0].message, marked.find('¦')),
            (&expected, Some(errors[0].span.start as usize)),
            "{marked}"
        );
    }
}

#[test]
#[rustfmt::skip]
fn sjs() {
    assert_refusals(Dialect::Sjs, &[
        ("¦var x;", "no `var`: it has only `let`"),
        ("¦const x = 1;", "no `const`: it has only `let`"),
        ("¦function f() {}", "no function declarations: write `let name = function () { … };`"),
        ("f = ¦function g() {};", "no named function expressions: leave the name out"),
        ("f = ¦function* () {};", "no async or generator functions: use callbacks"),
        ("f = ¦x => x;", "no arrow functions: write `function (…) { return …; }`"),
        ("¦class A {}", "no classes: use a function and its `prototype`"),
        ("f = function (¦a = 1) {};", "no default parameters: test for `undefined` in the body"),
        ("f = function (¦...a) {};", "no rest parameters: pass an array"),
        ("f = function () { ¦new.target; };", "no `new.target`: examine `this`"),
        ("let ¦[a] = b;", "no destructuring: read each member by itself"),
        ("(¦{ a: a } = b);", "no destructuring: read each member by itself"),
        ("f(¦...a);", "no spread: call `concat`, `apply` or `Object.assign`"),
        ("a = [¦, 1];", "no array holes: write `undefined`"),
        ("a = { ¦get b() {} };", "no getters or setters: call `Object.defineProperty`"),
        ("a = { ¦b() {} };", "no method shorthand: write `name: function () { … }`"),
        ("a = { ¦b };", "no property shorthand: write `name: name`"),
        ("a = { ¦[b]: 1 };", "no computed keys: assign `object[key]` afterwards"),
        ("¦i++;", "no postfix `++`: write `++x`"),
        ("¦a % b;", "no `%` operator: write `a - b * Math.trunc(a / b)`"),
        ("¦a === b;", "no `===` operator: write `==`"),
        ("¦a !== b;", "no `!==` operator: write `!=`"),
        ("¦+a;", "no `+` operator: call `Number(x)`"),
        ("¦void 0;", "no `void` operator: write `undefined`"),
        ("¦delete a.b;", "no `delete` operator: assign `undefined`, or call `Reflect.deleteProperty`"),
        ("¦a instanceof b;", "no `instanceof` operator: call `Type.prototype.isPrototypeOf(x)`"),
        ("¦a ?? b;", "no `??` operator: test `x == null` with `if`"),
        ("¦a << b;", "no `<<` operator: use arithmetic"),
        ("¦a *= b;", "no `*=` operator: only `=`, `+=` and `-=` assign; write the operation out"),
        ("¦a ? b : c;", "no `?:` operator: use `if` and `else`"),
        ("¦a, b;", "no comma operator: write separate statements"),
        ("¦a?.b;", "no `?.` operator: test for `null` with `if` or `&&`"),
        ("¦/a/;", "no regular expression literals: write `new RegExp(\"…\")`"),
        ("¦`a`;", "no template literals: join strings with `+`"),
        ("¦1n;", "no BigInt literals: call `BigInt(\"…\")`"),
        ("¦0x10;", "no numbers but decimal ones: write it in plain decimal digits"),
        ("¦import('a');", "no modules: pass other files with --preload"),
        ("¦switch (a) {}", "no `switch`: use `if` and `else if`"),
        ("¦a: while (b) {}", "no labels: use a flag, or `return` from a function"),
        ("¦for (let a of b) {}", "no `for of`: count with `for (let i = 0; i < a.length; ++i)`"),
        ("for (¦a in b) {}", "no `for in` without a declaration: write `for (let k in o)`"),
        ("try {} catch (e) {} finally ¦{}", "no `finally`: repeat the code after `try` and in `catch`"),
        ("try {} ¦catch {}", "no `catch` without a name: write `catch (e)`"),
        ("¦with (a) {}", "no `with`: name the object each time"),
        ("¦debugger;", "no `debugger`: remove it"),
        ("{}¦;", "no empty statements: remove this `;`"),
        ("if (a) ¦b();", "no bodies without braces: put `{` and `}` around this"),
        ("if (a) {} else ¦b();", "no bodies without braces: put `{` and `}` around this"),
        ("while (a) ¦b();", "no bodies without braces: put `{` and `}` around this"),
        ("let a = ¦1\nb();", "no automatic semicolons: end this statement with `;`"),
        ("f = function () { return ¦1 };", "no automatic semicolons: end this statement with `;`"),
        ("let ¦package;", "The keyword 'package' is reserved"),
    ]);
}

#[test]
#[rustfmt::skip]
fn smalljs() {
    assert_refusals(Dialect::SmallJs, &[
        ("¦let x", "no `let`: it has only `var`"),
        ("¦while (1) {}", "no loops: write a function that calls itself"),
        ("¦a: {}", "no labels or jumps: `return` from a function"),
        ("¦switch (a) {}", "no `switch`: use `if` and `else`"),
        ("¦throw 1", "no exceptions: return a value that stands for the error"),
        ("¦class A {}", "no classes: share methods through an object's `proto`"),
        ("¦debugger", "no such statement: it has `var`, `if`, `function`, `return` and expressions"),
        ("¦1.5", "no such number: write a decimal int from 0 to 2147483647"),
        ("¦2147483648", "no such number: write a decimal int from 0 to 2147483647"),
        ("f(¦'\\ud800')", "no lone surrogates: write whole characters"),
        ("¦true", "no booleans: write 1 or 0"),
        ("¦[1]", "no arrays: link objects into a list"),
        ("¦a[1]", "no `[…]` access: write `object.field`"),
        ("¦a[1] = 2", "no `[…]` access: write `object.field`"),
        ("¦-1", "no unary operators: write `0 - x` to negate, or `x == 0` for not"),
        ("¦a++", "no `++` or `--`: write `x = x + 1`"),
        ("¦a && b", "no `&&`, `||` or `?:`: use `if` and `else`"),
        ("¦a === b", "no `===` operator: its operators are + - * / % == != < <= > >="),
        ("¦a += 1", "no `+=` operator: write the operation out after `=`"),
        ("¦x => x", "no arrow functions: write `function (…) { return … }`"),
        ("¦new A", "no `new` or classes: write an object literal with a `proto`"),
        ("¦`a`", "no template literals: pass the pieces to `print`"),
        ("¦/a/", "no such expression: it has ints, strings, objects, functions, calls and binary operators"),
        ("a = { ¦b }", "no such field: write `name: value`"),
        ("var ¦{ a } = b", "no destructuring: read each field by itself"),
        ("f(¦...a)", "no spread: pass each argument"),
        ("function f(¦a = 1) {}", "no default parameters: pass every argument"),
        ("function f(¦...a) {}", "no rest parameters: name every parameter"),
        ("¦async function f() {}", "no async or generator functions: use callbacks"),
    ]);
}

#[test]
#[rustfmt::skip]
fn banana() {
    assert_refusals(Dialect::Banana, &[
        ("¦var x = 1;", "no `var`: it has only `let`"),
        ("x = ¦new A();", "no `new`: write a function that returns an object"),
        ("x = a ¦=== b;", "no `===` operator: `==` is already strict"),
        ("x = a ¦!== b;", "no `!==` operator: `!=` is already strict"),
        ("x = a ¦=> b;", "no arrow functions: write `function (…) { return …; }`"),
        ("x = a ¦?? b;", "no `??` operator: write `x == null ? y : x`"),
        ("x = a ¦<< b;", "no shifts: multiply by a power of two"),
        ("x = a ¦& b;", "no bitwise operators: use arithmetic"),
        ("x = ¦'a';", "no single-quoted strings: use double quotes"),
        ("x = ¦`a`;", "no template literals: call `format`"),
        ("x = ¦0x10;", "no such number: write it as JSON does"),
        ("x = \"a¦\\q\";", "no such escape: it has JSON's: \\\" \\\\ \\/ \\b \\f \\n \\r \\t and \\uXXXX"),
        ("x = a < b ¦< c;", "no chained comparisons: join them with `&&`, or use parentheses"),
        ("x = a ? b : c ¦? d : e;", "no chained `?:`: put the inner one in parentheses"),
        ("x = !¦!a;", "no repeated prefix operators: put the inner one in parentheses"),
        ("¦++x;", "no prefix `++`: write the statement `x++;`"),
        ("if (a ¦= b) ;", "no assignment inside an expression: make it a statement, or write `==`"),
        ("f¦() = 1;", "no assignment to this: assign to a variable or a member"),
        ("¦delete a.b;", "no `delete` of a member: store `null` in it"),
        ("try {} ¦finally {}", "no `finally`: put the code after the `try`"),
        ("while (a) { f(function () { ¦break; }); }", "this is not inside a loop"),
        ("x = 1¦", "banana expects `;` here, not the end of the script"),
        ("a ¦+ b;", "banana expects `;` here, not `+`"),
        ("x = [1 ¦2];", "banana expects `,` or `]` here, not a number"),
        ("x = {¦1: 2};", "banana expects a name or a string here, not a number"),
        ("function f(...a¦, b) {}", "banana expects `)` here, not `,`"),
        ("x = ¦\"a\n", "this string does not end on its line"),
        ("¦/* a", "this comment never ends"),
        ("¦@", "unexpected character '@'"),
    ]);
}
