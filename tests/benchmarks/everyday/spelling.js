// Suggests words by their edit distance.
const SCALE = 1;
let state = 2;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;

function distance(a, b) {
  let row = Array.from({ length: b.length + 1 }, (_, i) => i);
  for (let i = 1; i <= a.length; i++) {
    const next = [i];
    for (let j = 1; j <= b.length; j++) next[j] = Math.min(row[j] + 1, next[j - 1] + 1, row[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    row = next;
  }
  return row[b.length];
}
const word = () => String.fromCharCode(...Array.from({ length: 5 + below(5) }, () => 97 + below(12)));
const dictionary = Array.from({ length: 3000 }, word);
let total = 0;
for (let i = 0; i < 120 * SCALE; i++) { const typed = word(); total += dictionary.map((entry) => distance(typed, entry)).filter((edits) => edits <= 4).length; }
print(total);
