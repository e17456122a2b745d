// Checks records against a schema.
const SCALE = 1;
let state = 91;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
const pick = (choices) => choices[below(choices.length)];

const rules = {
  string: (value, { pattern, most = 99 }) => typeof value === 'string' && value.length <= most && (!pattern || pattern.test(value)),
  integer: (value, { least = 0 }) => Number.isInteger(value) && value >= least,
  choice: (value, { of }) => of.includes(value),
};
function check(value, schema, path, errors) {
  if (Array.isArray(schema)) value.forEach((item, i) => check(item, schema[0], `${path}[${i}]`, errors));
  else if (schema.rule) { if (!rules[schema.rule](value, schema)) errors.push({ path, message: `expected ${schema.rule}, got ${String(value)}` }); }
  else for (const key of Object.keys(schema)) check(value[key], schema[key], `${path}.${key}`, errors);
  return errors;
}
const schema = { mail: { rule: 'string', pattern: /^[\w.+-]+@[\w-]+\.\w{2,}$/ }, age: { rule: 'integer', least: 18 }, roles: [{ rule: 'choice', of: ['admin', 'editor'] }], address: { zip: { rule: 'string', pattern: /^\d{5}$/ } } };
let size = 0;
for (let i = 0; i < 250000 * SCALE; i++) size += check({ mail: `user${i}@${pick(['example.org', 'nowhere'])}`, age: below(90), roles: ['editor', pick(['admin', 'guest'])], address: { zip: String(below(100000)) } }, schema, '$', []).map((error) => error.path + error.message).join().length;
print(size);
