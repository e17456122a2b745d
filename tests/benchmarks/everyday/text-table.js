// Lays out invoices as text tables.
const SCALE = 1;
let state = 42;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
const pick = (choices) => choices[below(choices.length)];

const money = (cents) => (cents / 100).toFixed(2).replace(/\B(?=(\d{3})+\.)/g, ',');
function table(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => String(row[column]).length)));
  const rule = '+' + widths.map((width) => '-'.repeat(width + 2)).join('+') + '+';
  return [rule, ...rows.map((row) => `| ${row.map((cell, i) => (i ? String(cell).padStart(widths[i]) : cell.padEnd(widths[i]))).join(' | ')} |`), rule].join('\n');
}
let size = 0;
for (let invoice = 0; invoice < 6000 * SCALE; invoice++) {
  const rows = Array.from({ length: 20 }, () => { const count = below(30), cents = below(90000); return [pick(['Bolts', 'Washers, brass', 'Hinge']), count, money(cents), money(count * cents)]; });
  size += table([['Item', 'Count', 'Price', 'Sum'], ...rows]).length;
}
print(size);
