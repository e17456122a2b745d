// An invariant sum in a `try` is moved before the loop, and leaves the state of its `catch` behind.
var turn = -1;
function A(a, b) { this.x = a; this.y = b;  }
A.prototype.m = function (a) { return a; };
function B(a, b) { A.call(this, a, b); if (turn > 2) this.v = a; this.w = b; }
B.prototype = Object.create(A.prototype);
B.prototype.constructor = B;
B.prototype.m = function (a) {  return A.prototype.m.call(this, a) + this.w };
var Twin = A;
function run(o, p) {
  for (let i = 0; i < 12; i++) {
    let log = '';
    turn = i;
    try { if (i == 2) o = new B(i, 's'); log += o.x + ' ' + o.m(i) } catch (e) { log += e.name }
    try { p = new B(i, 0.5); log += ' ' + p.x + ' ' + p.y + ' ' + p.m(1) } catch (e) { log += e.name }
    print(log);
  }
}
try { run(new A(1, 2), new B(3, 4)); run(new B(0, 2), new Twin(3, 0)) } catch (e) { print(e.name) }
