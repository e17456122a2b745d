// Reshapes records with chains, paths and a template.
const { readFileSync } = require("node:fs");
const _ = require("lodash");

const people = _.times(30, i => ({ name: _.startCase(`person_number${i}`), team: "abc"[i % 3], score: (i * 37) % 23, tags: _.range(i % 4) }));
console.log(_(people).groupBy("team").mapValues(team => _.round(_.meanBy(team, "score"), 2)).value());
console.log(_.orderBy(people, ["score", "name"], ["desc", "asc"]).slice(0, 3).map(_.partialRight(_.pick, "name", "tags")));
const nested = _.set({}, "a[1].b", new Map([[1, { c: /x/g }]]));
console.log(_.isEqual(nested, _.cloneDeep(nested)), _.merge({ a: [1] }, nested), _.deburr("déjà vu"), _.words("fooBar 2nd ÉTÉ"));
console.log(_.template("<% people.forEach(p => { %><%- p.name + '<' %> <% }) %>")({ people: _.take(people, 2) }));

const records = JSON.parse(readFileSync(process.argv[2], "utf8")), copies = _.cloneDeep(records);
console.log(_.isEqual(records, copies), _.countBy(records, "contact.kind"), _.uniq(_.flatMap(records, "tags")).length);
console.log(_.orderBy(copies, ["team", "score"], ["asc", "desc"]).map(record => _.camelCase(record.name)).join());
