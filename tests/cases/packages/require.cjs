// require: packages, conditions, JSON, cycles, the cache, failures and ES modules.
exports.early = true;
const cycle = require("./lib/cycle.cjs");
exports.late = true;
console.log(require("dual"), require("dual/parts/flavour"), require("legacy"), require.main === module);
console.log(cycle === require("./lib/../lib/cycle.cjs"), __filename.slice(__dirname.length), module.loaded);

delete require.cache[require.resolve("./lib/cycle.cjs")];
console.log(require("./lib/cycle.cjs").runs, require(["legacy", "locale"].join("/")).greeting);
for (const load of [() => require("./lib/broken.cjs"), () => require("./lib/broken.cjs"), () => require("absent")]) {
    try { load() } catch (error) { console.log(error.code ?? error.message) }
}
const esm = require("./lib/esm.mjs");
console.log(esm.default, esm.__esModule);
