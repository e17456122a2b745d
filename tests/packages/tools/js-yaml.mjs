// Reads YAML, writes it back, and reports a mistake.
import { readFileSync } from "node:fs";
import { dump, load } from "js-yaml";

const document = load(`
defaults: &defaults { retries: 0x10, ratio: .5, enabled: true, nothing: ~ }
jobs:
  - name: "build \\u00e9"
    settings: *defaults
    script: |
      make all
      make test
  - name: folded
    note: >-
      one long
      line
`);
console.log(JSON.stringify(document, null, 1));
console.log(dump(document));
try {
    load("a: [1,\nb: }");
} catch (error) {
    console.log(error.message);
}

console.log(dump(load(readFileSync(process.argv[2], "utf8"))));
