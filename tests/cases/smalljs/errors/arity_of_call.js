function f(a, b) {}
f.call(null, 1)
