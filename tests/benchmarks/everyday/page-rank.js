// Ranks pages by their links.
const SCALE = 1;
let state = 54;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;

const count = 30000 * SCALE, pages = Array.from({ length: count }, (_, id) => ({ id, rank: 1 / count, next: 0, links: [] }));
for (const page of pages) for (let i = below(9); i >= 0; i--) page.links.push(pages[below(below(count) + 1)]);
for (let round = 0; round < 80; round++) {
  for (const page of pages) { const share = page.rank / page.links.length; page.links.forEach((target) => { target.next += share; }); }
  for (const page of pages) { page.rank = 0.15 / count + 0.85 * page.next; page.next = 0; }
}
print(pages.sort((a, b) => b.rank - a.rank).slice(0, 3).map((page) => `${page.id} ${page.rank.toPrecision(4)}`).join(', '));
