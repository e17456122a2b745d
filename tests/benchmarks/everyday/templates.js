// Fills in templates with loops and filters.
const SCALE = 1;
let state = 15;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
const pick = (choices) => choices[below(choices.length)];

const filters = { upper: (text) => text.toUpperCase(), title: (text) => text.replace(/\b\w/g, (c) => c.toUpperCase()), round: Math.round };
const look = (data, path) => path.split('.').reduce((value, key) => value?.[key], data);
const fill = (template, data) => template
  .replace(/{{#(\w+)}}([^]*?){{\/\1}}/g, (_, name, body) => data[name].map((item) => fill(body, { ...data, item })).join(''))
  .replace(/{{\s*([\w.]+)(?:\s*\|\s*(\w+))?\s*}}/g, (_, path, filter) => (filter ? filters[filter](look(data, path)) : look(data, path)));
const letter = 'Dear {{ user.name | title }},\nyour order {{id}} has:\n{{#items}} * {{item.name|upper}} at {{ item.price | round }}\n{{/items}}Yours, {{shop}}';
let size = 0;
for (let id = 0; id < 40000 * SCALE; id++) size += fill(letter, { id, shop: 'The Shop', user: { name: pick(['ann lee', 'bo van der berg']) }, items: Array.from({ length: 1 + below(5) }, () => ({ name: pick(['pen', 'ink']), price: below(900) / 7 })) }).length;
print(size);
