// Parses quoted CSV by hand, and pivots it.
const SCALE = 1;
let state = 11;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
const pick = (choices) => choices[below(choices.length)];

function parse(text) {
  const rows = []; let row = [], field = '', quoted = false;
  for (let i = 0; i < text.length; i++) {
    const c = text[i];
    if (quoted) { if (c !== '"') field += c; else if (text[i + 1] === '"') { field += c; i++; } else quoted = false; }
    else if (c === '"') quoted = true;
    else if (c === ',') { row.push(field); field = ''; }
    else if (c === '\n') { row.push(field); rows.push(row); row = []; field = ''; }
    else field += c;
  }
  return rows;
}
let csv = 'region,product,units,price\n';
for (let i = 0; i < 150000 * SCALE; i++) csv += `${pick(['north', 'south', 'east', 'west'])},"${pick(['tea, green', 'cups', 'a ""large"" pot'])}",${below(40)},${below(2000) / 100}\n`;
const [header, ...rows] = parse(csv), pivot = new Map();
for (const { region, product, units, price } of rows.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])))) {
  if (!pivot.has(region)) pivot.set(region, {});
  const cells = pivot.get(region);
  cells[product] = (cells[product] || 0) + parseInt(units, 10) * parseFloat(price);
}
print([...pivot].map(([region, cells]) => region + Object.values(cells).map(Math.round)).join(' '));
