// Reads configuration files, and merges them deeply.
const SCALE = 1;
let state = 47;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
const pick = (choices) => choices[below(choices.length)];

function parse(text) {
  const root = {}; let section = root;
  for (const raw of text.split(/\r?\n/)) {
    const line = raw.replace(/;.*$/, '').trim();
    if (!line) continue;
    if (line[0] === '[') { section = line.slice(1, -1).split('.').reduce((parent, name) => (parent[name] ||= {}), root); continue; }
    const equals = line.indexOf('='), value = line.substring(equals + 1).trim();
    section[line.substring(0, equals).trim()] = value === 'true' || (isNaN(value) ? value : Number(value));
  }
  return root;
}
const isObject = (value) => value !== null && typeof value === 'object';
function merge(target, source) { for (const key in source) target[key] = isObject(source[key]) ? merge(isObject(target[key]) ? target[key] : {}, source[key]) : source[key]; return target; }
const names = ['server', 'cache', 'log', 'mail', 'db'], merged = {};
for (let file = 0; file < 6000 * SCALE; file++) {
  const lines = Array.from({ length: 60 }, (_, i) => (i % 10 ? `${pick(['port', 'host', 'size', 'debug', 'name'])}_${below(4)} = ${pick(['true', '8080', 'example.org', '1.5'])} ; note` : `[${pick(names)}.${pick(names)}]`));
  merge(merged, parse(lines.join('\n')));
}
print(JSON.stringify(merged).length);
