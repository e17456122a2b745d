// Each of these would overflow the stack if it were not a loop.
function swap(n, a, b) { if (n == 0) { return a } return swap(n - 1, b, a) }
print(swap(3000001, 'a', 'b'))

function down(n) { if (n == 0) { return 'dropped' } else { down(n - 1) } }
print(down(3000000), down(0))

var walker = { label: 'me', walk: function (n) { if (n == 0) { return this.label } return this.walk(n - 1) } }
print(walker.walk(3000000))

// Every round has variables of its own.
function fresh(n, earlier) {
  var seen
  if (n == 0) { print(seen, earlier()); return 0 }
  seen = n
  return fresh(n - 1, function () { return seen + earlier() })
}
fresh(3, function () { return 100 })

// A call by name is to whatever the name holds by then.
function moved(n) { function moved(n) { return 'replaced' } return moved(n) }
print(moved(1))
