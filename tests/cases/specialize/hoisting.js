// An invariant sum in a `try` is moved before the loop, and leaves the state of its `catch` behind.
function Base(a, b) { this.x = a; this.w = b; }
Base.prototype.m = function (a) { return a + this.w; };
function run(p) {
  for (let i = 0; i < 3; i++) {
    let log = "turn " + i;
    try { p = new Base(i, 0.5); log += " " + p.x + " " + p.m(1); } catch (e) { log += e.name; }
    print(log);
  }
  return p.x;
}
print(run(new Base(3, 4)), run(new Base(5, 6)));
