// Fields, `proto` chains, and the members of functions.
var base = { a: 1, name: 'base' }
var middle = { proto: base, b: 2 }
var leaf = { c: 3, proto: middle }
print(leaf.a, leaf.b, leaf.c, leaf.d, leaf.name, leaf.toString, leaf.proto == middle, base.proto)
leaf.a = undefined
print(leaf.a, base.a)
leaf.proto = { b: 'other' }
print(leaf.b)
leaf.proto = 7
print(leaf.b, leaf.proto)
leaf.proto = null
print(leaf, middle)
print({ a: 1, b: 2, a: 3 }, undefined.anything)

function f(a, b) { print(this, a, b) }
f.call('receiver', 1, 2)
f.apply(3, 4)
print(f.apply == f, f.name, f.length, f.proto, print.code, f.code == f.code, f.code > 'function f(a')
f.name = 'mine'
f.code = 5
print(f.name, f.code)

function noted(n) { print(n); return n }
var heir = { z: noted(1), proto: { sum: function () { return this.z + this.a } }, a: noted(2) }
print(heir.sum())
