// Expands repeating events, and buckets them by week.
const SCALE = 1;
let state = 5;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
const pick = (choices) => choices[below(choices.length)];

const addDays = (date, days) => { const next = new Date(date); next.setDate(next.getDate() + days); return next; };
const key = (date) => `${date.getFullYear()}-${String(date.getMonth() + 1).padStart(2, '0')}-${String(date.getDate()).padStart(2, '0')}`;
const weeks = new Map();
for (let event = 0; event < 5000 * SCALE; event++) {
  const every = pick([1, 7, 14]);
  for (let date = new Date(2025, below(12), 1 + below(28), 9), n = 0; n < 40; date = addDays(date, every), n++) {
    if (date.getDay() % 6 === 0) continue;
    const week = key(addDays(date, 1 - date.getDay()));
    weeks.set(week, (weeks.get(week) ?? 0) + 1);
  }
}
print(weeks.size, [...weeks].sort()[20].join());
