// Walks a grid whose cells have text for keys.
const SCALE = 1;
let state = 70;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;

const SIZE = 160, STEPS = [[0, 1], [1, 0], [0, -1], [-1, 0]];
let total = 0;
for (let round = 0; round < 14 * SCALE; round++) {
  const grid = Array.from({ length: SIZE }, () => Array.from({ length: SIZE }, () => (below(5) ? '.' : '#')).join(''));
  const seen = new Set(['80,80']), queue = [{ x: 80, y: 80, steps: 0 }];
  while (queue.length > 0) {
    const { x, y, steps } = queue.shift();
    total += steps;
    for (const [dx, dy] of STEPS) {
      const key = `${x + dx},${y + dy}`;
      if (grid[y + dy]?.[x + dx] === '.' && !seen.has(key)) { seen.add(key); queue.push({ x: x + dx, y: y + dy, steps: steps + 1 }); }
    }
  }
}
print(total);
