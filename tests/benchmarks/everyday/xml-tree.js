// Parses XML with a stack, queries it and writes it again.
const SCALE = 1;
let state = 50;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;

function parse(text) {
  const stack = [{ children: [] }], token = /<(\/?)([\w-]+)((?:\s+[\w-]+="[^"]*")*)\s*(\/?)>|([^<]+)/y;
  for (let match; (match = token.exec(text)); ) {
    if (match[5]) { stack[stack.length - 1].children.push(match[5]); continue; }
    if (match[1]) { stack.pop(); continue; }
    const element = { name: match[2], attributes: {}, children: [] };
    for (const [, key, value] of match[3].matchAll(/([\w-]+)="([^"]*)"/g)) element.attributes[key] = value;
    stack[stack.length - 1].children.push(element);
    if (!match[4]) stack.push(element);
  }
  return stack[0].children[0];
}
const write = (node) => (typeof node === 'string' ? node : `<${node.name}${Object.entries(node.attributes).map(([key, value]) => ` ${key}="${value}"`).join('')}>${node.children.map(write).join('')}</${node.name}>`);
const select = (node, name) => (typeof node === 'string' ? [] : (node.name === name ? [node] : []).concat(...node.children.map((child) => select(child, name))));
let size = 0;
for (let feed = 0; feed < 500 * SCALE; feed++) {
  const tree = parse(`<feed>${Array.from({ length: 60 }, (_, i) => `<entry id="${i}" lang="en"><title>Entry ${below(999)}</title><link href="/e/${i}"/></entry>`).join('\n')}</feed>`);
  size += write(tree).length + select(tree, 'link').length;
}
print(size);
