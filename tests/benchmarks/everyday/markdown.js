// Turns a little Markdown into HTML.
const SCALE = 1;
let state = 7;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
const pick = (choices) => choices[below(choices.length)];

const escape = (text) => text.replace(/[&<>]/g, (c) => ({ '&': '&amp;', '<': '&lt;', '>': '&gt;' })[c]);
const inline = (text) => escape(text).replace(/`([^`]+)`/g, '<code>$1</code>').replace(/\*\*(.+?)\*\*/g, '<b>$1</b>').replace(/\[([^\]]*)\]\(([^)]*)\)/g, '<a href="$2">$1</a>');
function render(source) {
  return source.split(/\n{2,}/).map((block) => {
    const heading = block.match(/^(#{1,6})\s+(.*)/);
    if (heading) return `<h${heading[1].length}>${inline(heading[2])}</h${heading[1].length}>`;
    if (block.startsWith('- ')) return `<ul>${block.split('\n').map((item) => `<li>${inline(item.slice(2))}</li>`).join('')}</ul>`;
    return `<p>${inline(block.trim())}</p>`;
  }).join('\n');
}
const sentence = () => Array.from({ length: 4 + below(14) }, () => pick(['plain', 'words', 'and', '**strong**', '`a < b`', '[link](/to)', 'R&D', 'here'])).join(' ');
let size = 0;
for (let page = 0; page < 1500 * SCALE; page++) size += render(Array.from({ length: 30 }, () => pick(['## ', '', '', `- ${sentence()}\n- `]) + sentence()).join('\n\n')).length;
print(size);
