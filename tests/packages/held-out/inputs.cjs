// Writes an input for each tool: `node inputs.cjs SHARE SEED`, in a folder with the packages installed.
// With a share of 1 each takes Node most of a second. Different seeds give different inputs.
const fs = require("node:fs");

const [share, seed] = process.argv.slice(2).map(Number);
let state = seed + 1;
const below = bound => (state = (state * 48271) % 2147483647) % bound;
const pick = items => items[below(items.length)];
const some = (count, make) => Array.from({ length: count }, make);
const many = (count, make) => some(Math.ceil(count * share), make);

const pages = [["papaparse", "mustache", "diff"], ["json5", "decimal.js", "immutable"]][seed % 2];
const prose = pages.map(name => fs.readFileSync(`node_modules/${name}/README.md`, "utf8")).join("\n");
const words = [...new Set(prose.match(/[a-z]{3,}/g))];
const phrase = length => some(length, () => pick(words)).join(" ");
const order = () => ({ customer: pick(words), city: words[below(30)], note: `${phrase(3)}, <"${pick(words)}">`, count: below(40), price: below(9000) / 100 });
const element = depth => {
    if (depth === 0) return `${phrase(4)} &amp; <br>`;
    const tag = pick(["div", "span", "section", "a", "em"]);
    return `<${tag} class="${phrase(2)}" data-id=${below(999)}>${some(1 + below(3), () => element(depth - 1)).join("\n")}</${tag}>`;
};
const declaration = () => pick([`margin: ${below(40)}px ${below(9)}em`, `color: #${100 + below(899)}`, `content: "${pick(words)}" !important`]);
const rule = () => `.${pick(words)} > ${pick(words)}:hover { ${some(4, declaration).join("; ")} } /* ${phrase(2)} */`;

const inputs = {
    decimal: many(2500, () => `${1000 + below(900_000)}.${below(99)} 0.0${1 + below(90)} ${12 + below(48)}`).join("\n"),
    diff: many(4000, () => phrase(8)).join("\n"),
    htmlparser2: many(3500, () => element(5)).join("\n"),
    immutable: JSON.stringify(many(150_000, order)),
    json5: `// orders\n${JSON.stringify(many(35_000, order), null, 1).replace(/"(\w+)":/g, "$1:")}`,
    "markdown-it": prose.repeat(Math.ceil((4e6 * share) / prose.length)),
    mustache: JSON.stringify(many(150_000, order)),
    pako: many(120_000, () => phrase(8)).join("\n"),
    papaparse: `customer,city,note,count,price\n${many(250_000, () => Object.values(order()).map(cell => (/[",]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join()).join("\n")}`,
    postcss: many(30_000, () => (below(8) ? rule() : `@media (min-width: ${below(999)}px) { ${rule()} }`)).join("\n"),
};
for (const [tool, text] of Object.entries(inputs)) fs.writeFileSync(`${tool}.${seed}.input`, text);
