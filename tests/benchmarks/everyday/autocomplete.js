// Completes words from a trie.
const SCALE = 1;
let state = 11;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
const pick = (choices) => choices[below(choices.length)];

class Trie {
  children = new Map(); count = 0;
  add(word) { let node = this; for (const letter of word) { if (!node.children.has(letter)) node.children.set(letter, new Trie()); node = node.children.get(letter); } node.count++; }
  *words(prefix) { if (this.count) yield prefix; for (const [letter, child] of this.children) yield* child.words(prefix + letter); }
  complete(prefix, most) { let node = this; for (const letter of prefix) node = node?.children.get(letter); const found = []; for (const word of node?.words(prefix) ?? []) if (found.push(word) === most) break; return found; }
}
const word = (length) => Array.from({ length }, () => pick('etaoinshrdlu')).join(''), trie = new Trie();
for (let i = 0; i < 60000 * SCALE; i++) trie.add(word(3 + below(6)));
let size = 0;
for (let i = 0; i < 20000 * SCALE; i++) size += trie.complete(word(3), 8).join().length;
print(size);
