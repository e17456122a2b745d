// Keeps the history of an immutable to-do list.
const SCALE = 1;
let state = 39;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
const pick = (choices) => choices[below(choices.length)];

function reduce(list, action) {
  switch (action.type) {
    case 'add': return { ...list, nextId: list.nextId + 1, items: [...list.items, { id: list.nextId, text: action.text, done: false }] };
    case 'toggle': return { ...list, items: list.items.map((item) => (item.id % 11 === action.id ? { ...item, done: !item.done } : item)) };
    case 'clear': return { ...list, items: list.items.filter(({ done }) => !done).slice(-60) };
    default: return list;
  }
}
const history = [{ nextId: 0, items: [], filter: 'all' }]; let shown = 0;
for (let i = 0; i < 400000 * SCALE; i++) {
  if (below(9) === 0 && history.length > 1) history.pop();
  else history.push(reduce(history.at(-1), { type: pick(['add', 'add', 'add', 'toggle', 'clear']), id: below(11), text: 'task ' + i }));
  if (history.length > 100) history.splice(0, 50);
  shown += history.at(-1).items.some((item) => item.done) ? 1 : 0;
}
print(shown);
