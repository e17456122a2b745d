// Function-scoped variables, closures, and the global environment.
function early() { print(late); if (1) { var late = 2 } return late }
print(early())

var top = 'local'
print(global.top, global.later, global == globalThis, global.Math, global.NaN)
function later() { return 1 }
var first = later
function later() { return 2 }
print(first(), later())
function outer() { function inner() { return 'global once reached' } }
outer()
print(inner())

global.count = 1
count = count + 1
print(global.count)

function counter(n) { return function () { return function () { n = n + 1; return n } } }
var next = counter(10)()
next()
print(next(), counter(0)()())

var x = 1
print(x + (x = 10) + x)
var fact = function self(n) { if (n == 0) { return 1 } return n * self(n - 1) }
print(fact(5))
