// Suggests friends of friends, and finds communities.
const SCALE = 1;
let state = 37;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;

const people = 20000 * SCALE, friends = Array.from({ length: people }, () => new Set());
for (let i = 0; i < people * 4; i++) { const a = below(people), b = (a + 1 + below(300)) % people; friends[a].add(b); friends[b].add(a); }
let score = 0;
friends.forEach((own, person) => {
  const mutual = new Map();
  for (const friend of own) for (const other of friends[friend]) if (other !== person && !own.has(other)) mutual.set(other, (mutual.get(other) || 0) + 1);
  score += Math.max(0, ...mutual.values());
});
const parent = friends.map((_, i) => i), find = (i) => (parent[i] === i ? i : (parent[i] = find(parent[i])));
friends.forEach((own, person) => own.forEach((friend) => { if ((person + friend) % 7 === 0) parent[find(person)] = find(friend); }));
print(score, new Set(parent.map((_, i) => find(i))).size);
