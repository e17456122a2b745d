// A second name for `arguments` is the same object, whether or not the object is ever made.
function reads() { var a = arguments, sum = 0; for (var i = a.length - 1; i >= -1; i--) sum += a[i] ?? 100; return sum; }
function writes() { var a = arguments, b = a; b[0] = 7; a.length = 1; return [arguments[0], arguments.length, a === arguments, b === a].join(); }
function early() { var before = typeof a; var a = arguments; return before + a.length; }
function replaced(flag) { 'use strict'; var a = arguments; if (flag) a = ['x']; return a[0]; }
function caught() { var a = arguments; try { throw [5]; } catch (error) { a = error; } return a[0] + arguments[0]; }
function mapped(x) { var a = arguments; x = 3; return a[0]; }
function captured() { var a = arguments; return () => a[1]; }
function forwards() { const a = arguments; return reads.apply(null, a); }
function* resumes() { var a = arguments; yield a[0]; yield a.length; }
let last;
for (let turn = 0; turn < 50; turn++) {
  last = [reads(1, 2), reads(), writes(1, 2), early(1), replaced(0), replaced(1), caught(1), mapped(1), captured(1, 2)(), forwards(4), ...resumes(8, 9)];
}
print(last.join(' '));
