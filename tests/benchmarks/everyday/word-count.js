// Counts words and pairs of words.
const SCALE = 1;
let state = 90;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
const pick = (choices) => choices[below(choices.length)];

const syllables = ['ta', 'ri', 'Mo', 'ken', 'su', 'la', 'po', 'vi', 'an', 'Or'];
const vocabulary = Array.from({ length: 4000 }, () => pick(syllables) + pick(syllables) + pick(syllables) + pick(['', '', 's', 'ed']));
const text = Array.from({ length: 400000 * SCALE }, () => vocabulary[below(below(4000) + 1)] + pick([' ', ' ', ' ', ', ', '. '])).join('');
const words = text.toLowerCase().match(/[a-z]+/g), counts = new Map(), pairs = new Map();
words.forEach((word, i) => {
  counts.set(word, (counts.get(word) ?? 0) + 1);
  if (i > 0) pairs.set(words[i - 1] + ' ' + word, (pairs.get(words[i - 1] + ' ' + word) ?? 0) + 1);
});
const top = (map) => [...map].sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1)).slice(0, 3).join(' ');
print(top(counts), top(pairs));
