// Describes series of measurements.
const SCALE = 1;
let state = 30;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;

const sum = (values) => values.reduce((a, b) => a + b, 0), mean = (values) => sum(values) / values.length;
function describe(values) {
  const sorted = [...values].sort((a, b) => a - b), average = mean(values), bins = {};
  for (const value of values) { const bin = Math.floor(value / 10) * 10; bins[bin] = (bins[bin] ?? 0) + 1; }
  const smooth = values.map((_, i) => mean(values.slice(Math.max(0, i - 4), i + 1)));
  return { median: sorted[sorted.length >> 1], deviation: Math.sqrt(mean(values.map((value) => (value - average) ** 2))), peak: Math.max(...smooth), bins: Object.keys(bins).length };
}
let total = 0;
for (let series = 0; series < 400 * SCALE; series++) total += sum(Object.values(describe(Array.from({ length: 1200 }, () => (below(5000) + below(5000)) / 100))));
print(total.toFixed(3));
