// Groups orders that arrive as JSON lines.
const SCALE = 1;
let state = 19;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
const pick = (choices) => choices[below(choices.length)];

const order = (id) => JSON.stringify({ id, customer: { name: 'customer ' + below(3000), country: pick(['DE', 'FR', 'JP', 'BR']) }, lines: Array.from({ length: 1 + below(4) }, () => ({ sku: 'S' + below(500), count: 1 + below(5), cents: below(9000) })) });
const orders = Array.from({ length: 70000 * SCALE }, (_, id) => order(id)).map((line) => JSON.parse(line));
const totals = orders.map(({ customer, lines }) => ({ ...customer, total: lines.reduce((sum, line) => sum + line.count * line.cents, 0) }));
const report = Object.entries(Object.groupBy(totals, (row) => row.country)).map(([country, rows]) => ({ country, orders: rows.length, best: rows.toSorted((a, b) => b.total - a.total)[0].name, customers: new Set(rows.map((row) => row.name)).size }));
print(JSON.stringify(report, null, 1));
