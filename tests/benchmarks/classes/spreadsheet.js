// Cells that find what they depend on as they are computed, and are computed again when that changes.
class Source {
  constructor() { this.readers = new Set(); }
  read(reader) { if (reader) { this.readers.add(reader); reader.sources.push(this); } return this.current(); }
  spoil() { for (const reader of this.readers) reader.invalidate(); }
}
class Input extends Source {
  constructor(value) { super(); this.value = value; }
  current() { return this.value; }
  write(value) { if (value !== this.value) { this.value = value; this.spoil(); } }
}
class Formula extends Source {
  static computed = 0;
  constructor(operands) { super(); this.operands = operands; this.sources = []; this.isStale = true; this.value = 0; }
  invalidate() { if (!this.isStale) { this.isStale = true; this.spoil(); } }
  current() {
    if (this.isStale) {
      while (this.sources.length > 0) this.sources.pop().readers.delete(this);
      this.value = this.compute();
      this.isStale = false;
      Formula.computed++;
    }
    return this.value;
  }
}
class Sum extends Formula { compute() { return this.operands.reduce((sum, cell) => sum + cell.read(this), 0) % 1000; } }
class Greatest extends Formula { compute() { return Math.max(...this.operands.map(cell => cell.read(this))); } }
class Choice extends Formula {
  compute() { const [test, then, otherwise] = this.operands; return (test.read(this) % 2 ? then : otherwise).read(this); }
}
class Sheet {
  constructor(width, height) {
    this.rows = [Array.from({ length: width }, (_, column) => new Input(column))];
    for (let row = 1; row < height; row++) {
      const above = this.rows[row - 1];
      this.rows.push(above.map((_, column) => {
        const Kind = [Sum, Choice, Greatest, Sum][(row + column) % 4];
        return new Kind([0, 1, 2].map(shift => above[(column + shift) % width]));
      }));
    }
  }
  edit(column, value) { this.rows[0][column].write(value); }
  total() { let sum = 0; for (const cell of this.rows.at(-1)) sum += cell.read(null); return sum; }
}
const sheet = new Sheet(60, 16);
let checksum = 0;
for (let turn = 0; turn < 9000; turn++) {
  sheet.edit(turn * 7 % 60, turn % 997);
  checksum = (checksum + sheet.total()) % 1000003;
}
print(checksum, Formula.computed);
