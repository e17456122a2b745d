// Counts the ways to place queens on a board so that none attacks another.
//   jsmelt run --dialect smalljs examples/scripts/queens.smalljs.js
var empty = { attacks: function (column, distance) { return 0 } }

var queen = {
  attacks: function (column, distance) {
    if (this.column == column) { return 1 }
    if (this.column - column == distance) { return 1 }
    if (column - this.column == distance) { return 1 }
    return this.below.attacks(column, distance + 1)
  }
}

function count(size, row, column, placed, found) {
  if (row == size) { return 1 }
  if (column == size) { return found }
  if (placed.attacks(column, 1) == 0) {
    found = found + count(size, row + 1, 0, { proto: queen, column: column, below: placed }, 0)
  }
  return count(size, row, column + 1, placed, found)
}

function table(size) {
  if (size <= 8) {
    print(size, 'queens:', count(size, 0, 0, empty, 0))
    table(size + 1)
  }
}
table(4)
