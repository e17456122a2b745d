// Finds the differences between versions of a file.
const SCALE = 1;
let state = 62;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;

function diff(before, after) {
  const table = Array.from({ length: before.length + 1 }, () => new Array(after.length + 1).fill(0));
  for (let i = before.length - 1; i >= 0; i--) for (let j = after.length - 1; j >= 0; j--) table[i][j] = before[i] === after[j] ? table[i + 1][j + 1] + 1 : Math.max(table[i + 1][j], table[i][j + 1]);
  const changes = [];
  for (let i = 0, j = 0; i < before.length || j < after.length; ) {
    if (before[i] === after[j]) { i++; j++; }
    else if (j < after.length && (i === before.length || table[i][j + 1] >= table[i + 1][j])) changes.push('+ ' + after[j++]);
    else changes.push('- ' + before[i++]);
  }
  return changes;
}
let lines = Array.from({ length: 400 }, (_, i) => `const value${i} = compute(${below(1000)});`), count = 0;
for (let version = 0; version < 90 * SCALE; version++) {
  const next = lines.flatMap((line) => (below(20) ? [line] : below(2) ? [] : [line, `// note ${below(1000)}`])).join('\n').split('\n');
  count += diff(lines, next).length; lines = next;
}
print(count);
