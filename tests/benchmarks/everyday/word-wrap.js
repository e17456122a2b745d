// Wraps and justifies paragraphs.
const SCALE = 1;
let state = 8;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
const pick = (choices) => choices[below(choices.length)];

function justify(text, width) {
  const lines = [[]]; let used = 0;
  for (const word of text.split(' ')) {
    if (used + word.length + lines.at(-1).length > width) { lines.push([]); used = 0; }
    lines.at(-1).push(word); used += word.length;
  }
  return lines.map((words, index) => {
    if (index === lines.length - 1 || words.length === 1) return words.join(' ');
    let room = width - words.reduce((sum, word) => sum + word.length, 0);
    return words.map((word, i) => { const gap = i === words.length - 1 ? 0 : Math.ceil(room / (words.length - 1 - i)); room -= gap; return word + ' '.repeat(gap); }).join('');
  }).join('\n');
}
let size = 0;
for (let i = 0; i < 9000 * SCALE; i++) size += justify(Array.from({ length: 120 }, () => pick(['a', 'line', 'of', 'ordinary', 'text', 'with', '“quotes”', 'breaks', 'somewhere'])).join(' '), 60 + (i % 20)).length;
print(size);
