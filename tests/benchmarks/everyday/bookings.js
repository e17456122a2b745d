// Merges intervals, and finds free rooms.
const SCALE = 1;
let state = 39;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;

const minutes = (text) => { const [hour, minute] = text.split(':').map(Number); return hour * 60 + minute; };
const clock = (total) => [Math.floor(total / 60), total % 60].map((part) => `0${part}`.slice(-2)).join(':');
let free = 0;
for (let day = 0; day < 5000 * SCALE; day++) {
  const booked = Array.from({ length: 30 }, () => { const from = 480 + below(560); return `${clock(from)}-${clock(from + 10 + below(20))}`; });
  const merged = booked.map((range) => range.split('-').map(minutes)).sort(([a], [b]) => a - b).reduce((list, [from, to]) => {
    const last = list[list.length - 1];
    if (last && from <= last.to) last.to = Math.max(last.to, to); else list.push({ from, to });
    return list;
  }, []);
  free += merged.slice(1).filter(({ from }, i) => from - merged[i].to >= 15).length;
}
print(free);
