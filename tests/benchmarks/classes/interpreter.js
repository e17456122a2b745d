// A tree-walking interpreter, with a class for each kind of node.
class Scope {
  constructor(parent, size) { this.parent = parent; this.slots = new Array(size).fill(0); }
  at(depth) { let scope = this; while (depth-- > 0) scope = scope.parent; return scope; }
}
class Node { constructor() { this.visits = 0; } run(scope) { this.visits++; return this.evaluate(scope); } }
class Literal extends Node { constructor(value) { super(); this.value = value; } evaluate() { return this.value; } }
class Variable extends Node {
  constructor(depth, slot) { super(); this.depth = depth; this.slot = slot; }
  evaluate(scope) { return scope.at(this.depth).slots[this.slot]; }
}
class Assign extends Node {
  constructor(target, value) { super(); this.target = target; this.value = value; }
  evaluate(scope) { return scope.at(this.target.depth).slots[this.target.slot] = this.value.run(scope); }
}
class Binary extends Node {
  constructor(left, right) { super(); this.left = left; this.right = right; }
  evaluate(scope) { return this.combine(this.left.run(scope), this.right.run(scope)); }
}
class Plus extends Binary { combine(a, b) { return a + b; } }
class Minus extends Binary { combine(a, b) { return a - b; } }
class Modulo extends Binary { combine(a, b) { return a % b; } }
class Less extends Binary { combine(a, b) { return a < b; } }
class If extends Node {
  constructor(test, then, otherwise) { super(); this.test = test; this.then = then; this.otherwise = otherwise; }
  evaluate(scope) { return (this.test.run(scope) ? this.then : this.otherwise).run(scope); }
}
class While extends Node {
  constructor(test, body) { super(); this.test = test; this.body = body; }
  evaluate(scope) { while (this.test.run(scope)) for (const statement of this.body) statement.run(scope); return null; }
}
class Closure { constructor(code, scope) { this.code = code; this.scope = scope; } }
class Lambda extends Node {
  constructor(arity, body) { super(); this.arity = arity; this.body = body; }
  evaluate(scope) { return new Closure(this, scope); }
}
class Call extends Node {
  constructor(callee, ...operands) { super(); this.callee = callee; this.operands = operands; }
  evaluate(scope) {
    const { code, scope: outer } = this.callee.run(scope), inner = new Scope(outer, code.arity);
    this.operands.forEach((operand, index) => { inner.slots[index] = operand.run(scope); });
    return code.body.run(inner);
  }
}
const number = value => new Literal(value), n = new Variable(0, 0), self = new Variable(1, 0);
const [fib, i, sum] = [0, 1, 2].map(slot => new Variable(0, slot)), globals = new Scope(null, 3);
const recurse = by => new Call(self, new Minus(n, number(by)));
new Assign(fib, new Lambda(1, new If(new Less(n, number(2)), n, new Plus(recurse(1), recurse(2))))).run(globals);
const step = new Assign(sum, new Modulo(new Plus(sum, new Call(fib, new Modulo(i, number(16)))), number(1000003)));
new While(new Less(i, number(8000)), [step, new Assign(i, new Plus(i, number(1)))]).run(globals);
print(sum.run(globals), n.visits);
