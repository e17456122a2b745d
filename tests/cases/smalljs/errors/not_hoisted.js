f()
function f() {}
