// Memoises calls in a cache that forgets.
const SCALE = 1;
let state = 44;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
const pick = (choices) => choices[below(choices.length)];

function memoize(compute, capacity) {
  const cache = new Map();
  return (...args) => {
    const key = JSON.stringify(args), isKnown = cache.has(key), value = isKnown ? cache.get(key) : compute(...args);
    cache.delete(key); cache.set(key, value);
    if (cache.size > capacity) cache.delete(cache.keys().next().value);
    return value;
  };
}
let misses = 0, total = 0;
const price = memoize((item, currency) => { misses++; return { amount: item * currency.length, currency }; }, 1000);
for (let i = 0; i < 600000 * SCALE; i++) total += price(below(below(3000) + 1), pick(['EUR', 'USD'])).amount;
print(misses, total);
