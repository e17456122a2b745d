// Tokenises, parses and evaluates formulas.
const SCALE = 1;
let state = 93;
const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
const pick = (choices) => choices[below(choices.length)];

const tokens = (text) => [...text.matchAll(/\s*(?:(\d+\.?\d*)|([a-z]+)|(\S))/g)].map(([, number, name, symbol]) => (number ? { number: +number } : name ? { name } : { symbol }));
const POWER = { '+': 1, '-': 1, '*': 2, '/': 2 };
function parse(list) {
  let at = 0;
  function expression(least) {
    let left = list[at++];
    if (left.symbol === '(') { left = expression(0); at++; }
    while (at < list.length && POWER[list[at].symbol] > least) { const { symbol } = list[at++]; left = { symbol, left, right: expression(POWER[symbol]) }; }
    return left;
  }
  return expression(0);
}
function evaluate(node, scope) {
  if ('number' in node) return node.number;
  if (node.name) return scope[node.name];
  const [a, b] = [evaluate(node.left, scope), evaluate(node.right, scope)];
  switch (node.symbol) { case '+': return a + b; case '-': return a - b; case '*': return a * b; default: return b ? a / b : 0; }
}
const formula = (depth) => (depth ? `(${formula(depth - 1)} ${pick('+-*/')} ${formula(below(depth))})` : pick(['x', 'rate', '2', '0.5', '17']));
let total = 0;
for (let i = 0; i < 12000 * SCALE; i++) { const tree = parse(tokens(formula(6))); for (let x = 0; x < 8; x++) total += Math.sign(evaluate(tree, { x, rate: 1.5 })); }
print(total);
