// Adds orders up in persistent collections, and keeps some of the earlier states.
const { readFileSync } = require("node:fs");
const { List, Map, Record, Set } = require("immutable");

const Totals = Record({ count: 0, customers: Set() });
let cities = Map(), history = List();
JSON.parse(readFileSync(process.argv[2], "utf8")).forEach(({ city, customer, count }, index) => {
    cities = cities.update(city, Totals(), it => it.set("count", it.count + count).update("customers", all => all.add(customer)));
    if (index % 10 === 0) history = history.push(cities);
});
console.log(cities.map(it => [it.count, it.customers.size]).sortBy((_, city) => city).entrySeq().join("\n"));
console.log(history.map(state => state.reduce((sum, it) => sum + it.count, 0)).filter(sum => sum % 7 === 0).size);
