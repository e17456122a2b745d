// Runs seeded random patterns, and prints a digest of the results for each hundred.
let seed = 7;
const random = limit => (seed = Math.imul(seed, 1103515245) + 12345 >>> 0, (seed >>> 8) % limit);
const pick = choices => choices[random(choices.length)];
const repeat = (count, make) => Array.from({ length: count }, make);

let extras = [];
function atom(depth) {
  if (depth > 2 || random(2)) return pick(["a", "a", "b", "c", "A", " ", ".", "\\w", "\\s", "[ab]", "[^a]", "\\1", "\\2", ...extras]);
  return pick(["(", "(?:"]) + choice(depth + 1) + ")";
}
function term(depth) {
  const kind = random(14);
  if (kind === 0) return pick(["^", "$", "\\b", "\\B"]);
  if (kind === 2 && depth < 3) return pick(["(?<=", "(?<!"]) + repeat(pick([1, 2]), () => repeat(random(3), () => term(3)).join("")).join("|") + ")";
  if (kind === 1 && depth < 3) return pick(["(?=", "(?!"]) + choice(depth + 1) + ")";
  return atom(depth) + (random(2) ? "" : pick(["*", "+", "?", "{2}", "{0,2}"]) + pick(["", "", "?"]));
}
function choice(depth) {
  return repeat(pick([1, 1, 2]), () => repeat(random(4), () => term(depth)).join("")).join("|");
}

for (let hundred = 0; hundred < 8; hundred++) {
  let digest = 0;
  for (let i = 0; i < 100; i++) {
    const unicode = hundred % 2;
    extras = unicode ? ["\\p{Lu}", "\\P{L}", "[^\\p{S}b]", "\\u{61}", "[b-\\u{1F600}]"] : [];
    const source = choice(0), flags = pick(["", "i", "m", "y", "g"]);
    const pattern = unicode ? new RegExp(`${source}()()`, `${flags.replace("i", "s")}u`) : new RegExp(source, flags);
    const text = repeat(random(8), () => pick(["a", "a", "b", "c", "A", " ", "\n", "\u2603", "\xC9"])).join("");
    const result = JSON.stringify([pattern.exec(text), text.split(pattern), text.replace(pattern, "<$1$&>")]);
    for (let at = 0; at < result.length; at++) digest = Math.imul(digest, 31) + result.charCodeAt(at) | 0;
  }
  console.log(digest);
}
