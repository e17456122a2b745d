// Makes unique slugs and other spellings of titles.
const SCALE = 1;
let state = 1;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
const pick = (choices) => choices[below(choices.length)];

const slug = (title) => title.normalize('NFD').replace(/[\u0300-\u036f]/g, '').toLowerCase().replace(/[^a-z0-9]+/g, '-').replace(/^-|-$/g, '');
const camel = (text) => text.split('-').map((part, i) => (i ? part.charAt(0).toUpperCase() + part.slice(1) : part)).join('');
const seen = Object.create(null); let size = 0;
for (let i = 0; i < 110000 * SCALE; i++) {
  let name = slug(Array.from({ length: 4 }, () => pick(['Café', 'Guide', 'to', 'the', 'Über', 'Best', '10', 'Tips!', 'Q&A', 'Year', 'new'])).join(' '));
  if (name in seen) name += '-' + ++seen[name]; else seen[name] = 1;
  size += camel(name).length + encodeURIComponent(`/post?title=${name}`).length;
}
print(size);
