// Compresses text, and reads it back.
const SCALE = 1;
let state = 48;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
const pick = (choices) => choices[below(choices.length)];

function codes(text) {
  const counts = {};
  for (const letter of text) counts[letter] = (counts[letter] || 0) + 1;
  const trees = Object.keys(counts).map((letter) => ({ letter, weight: counts[letter] }));
  while (trees.length > 1) { trees.sort((a, b) => b.weight - a.weight); const zero = trees.pop(), one = trees.pop(); trees.push({ zero, one, weight: zero.weight + one.weight }); }
  const table = {}, walk = (tree, bits) => { if (tree.letter) table[tree.letter] = bits; else { walk(tree.zero, bits + '0'); walk(tree.one, bits + '1'); } };
  walk(trees[0], '');
  return [trees[0], table];
}
let size = 0;
for (let round = 0; round < 25 * SCALE; round++) {
  const text = Array.from({ length: 8000 }, () => pick(['the', 'quick', 'zebra', 'jumps', 'over', 'walls'])).join(' '), [root, table] = codes(text);
  const bytes = text.split('').map((letter) => table[letter]).join('').match(/.{1,8}/g).map((bits) => parseInt(bits.padEnd(8, '0'), 2));
  let read = '', tree = root;
  for (const byte of bytes) for (let bit = 7; bit >= 0; bit--) if ((tree = (byte >> bit) & 1 ? tree.one : tree.zero).letter) { read += tree.letter; tree = root; }
  size += read.startsWith(text) ? bytes.length : NaN;
}
print(size);
