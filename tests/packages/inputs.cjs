// Writes an input for each tool: `node inputs.cjs SHARE SEED`, in a folder with the packages installed.
// With a share of 1 each takes Node about a second. Different seeds give different inputs.
const fs = require("node:fs");

const [share, seed] = process.argv.slice(2).map(Number);
let state = seed + 1;
const below = bound => (state = (state * 48271) % 2147483647) % bound;
const pick = items => items[below(items.length)];
const many = (count, make) => Array.from({ length: Math.ceil(count * share) }, (_, index) => make(index));
const read = path => fs.readFileSync(`node_modules/${path}`, "utf8");
const repeated = (bytes, paths) => {
    const text = paths.map(read).join("\n");
    return text.repeat(Math.ceil((bytes * share) / text.length));
};

const pages = [["semver/README.md", "commander/Readme.md", "acorn/CHANGELOG.md"], ["chalk/readme.md", "zod/README.md", "dayjs/README.md", "js-yaml/README.md", "marked/README.md"]][seed % 2];
const scripts = [["lodash/lodash.js", "commander/lib/command.js"], ["acorn/dist/acorn.js", "semver/classes/range.js"]][seed % 2];
const words = [...new Set(read(pages[0]).match(/[a-z]{3,}/g))];
const version = () => `${below(9)}.${below(20)}.${below(20)}${below(5) ? "" : `-${pick(words)}.${below(9)}`}`;
const person = index => ({
    name: `${pick(words)} ${pick(words)}`,
    email: below(20) ? `${pick(words)}${index}@example.com` : "nobody",
    team: pick(words.slice(0, 40)),
    age: String(below(90)),
    score: below(1000) / 8,
    tags: Array.from({ length: below(4) }, () => pick(words)),
    contact: below(2) ? { kind: "none" } : { kind: "phone", number: String(below(1e9)) },
});
const asYaml = ({ name, email, score, tags, contact }) =>
    `- name: ${name}\n  email: "${email}"\n  score: ${score} # out of 125\n  tags: [${tags.join(", ")}]\n  contact:\n    kind: ${contact.kind}\n  note: |\n    ${name}\n    ${pick(words)}`;

const inputs = {
    acorn: many(14, () => scripts.map(path => `(function () {${read(path)}\n});`).join("\n")).join("\n").repeat(seed % 2 + 1),
    chalk: many(500_000, () => `${pick(words)} ${pick(words)} ${below(256)}`).join("\n"),
    commander: many(40_000, () => `copy --depth ${below(9)} -v ${pick(words)} ${pick(words)} --tag ${pick(words)}`).join("\n"),
    dayjs: many(30_000, () => `${10 + below(18)}.${10 + below(3)}.${1990 + below(40)} ${10 + below(14)}:${10 + below(50)}`).join("\n"),
    "js-yaml": many(25_000, index => asYaml(person(index))).join("\n"),
    lodash: JSON.stringify(many(60_000, person)),
    marked: repeated(3e6, pages),
    semver: many(60_000, () => `${version()} ${pick(["^", "~", ">=", "<"])}${version()}`).join("\n"),
    zod: JSON.stringify(many(250_000, person)),
};
for (const [tool, text] of Object.entries(inputs)) fs.writeFileSync(`${tool}.${seed}.input`, text);
