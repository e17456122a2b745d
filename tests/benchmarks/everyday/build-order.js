// Sorts packages by their dependencies.
const SCALE = 1;
let state = 76;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;

function order(packages) {
  const waiting = {}, users = {}, ready = [], sorted = [];
  for (const [name, needs] of Object.entries(packages)) { waiting[name] = needs.length; if (!needs.length) ready.push(name); for (const need of needs) (users[need] ??= []).push(name); }
  while (ready.length) { const name = ready.shift(); sorted.push(name); for (const user of users[name] ?? []) if (--waiting[user] === 0) ready.push(user); }
  return sorted;
}
function closure(packages, name, found = new Set()) { for (const need of packages[name]) if (!found.has(need)) closure(packages, need, found.add(need)); return found; }
let size = 0;
for (let project = 0; project < 50 * SCALE; project++) {
  const packages = {};
  for (let i = 0; i < 3000; i++) packages[`pkg-${i}`] = [...new Set(Array.from({ length: i && below(5) }, () => `pkg-${below(i)}`))];
  for (const name of order(packages).slice(-100)) size += closure(packages, name).size;
}
print(size);
