// Sorts versions and matches them against ranges.
const { readFileSync } = require("node:fs");
const semver = require("semver");

const versions = ["1.2.3", "v1.10.0", "1.2.3-beta.10", "1.2.3-beta.2", "2.0.0+build", "0.0.9"];
console.log(semver.sort([...versions]), semver.inc("1.2.3-beta.2", "prerelease"), semver.coerce("release 4.5").version);
for (const range of ["^1.2.3", "~1.2 || >=2", "1.2.3-beta.1 - 1.x", "<0.1", "nonsense"]) {
    console.log(range, semver.validRange(range), semver.maxSatisfying(versions, range));
}
console.log(semver.subset("^1.5", "1.x"), semver.intersects("^1", "^2"), semver.diff("1.2.3", "1.3.0-a"));

const pairs = readFileSync(process.argv[2], "utf8").split("\n").map(line => line.split(" "));
console.log(pairs.filter(([version, range]) => semver.satisfies(version, range)).length, semver.sort(pairs.slice(0, pairs.length / 4).map(([version]) => version)).join());
