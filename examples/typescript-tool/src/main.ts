// bump VERSION < commit-subjects: prints the version that those commits call for.
import { readFileSync } from "node:fs";
import semver from "semver";

import { largestChange } from "./changes.ts";

const current: string | null = semver.valid(process.argv[2]);
if (current === null) {
    console.error("usage: git log --format=%s | bump VERSION");
    process.exit(2);
}
const change = largestChange(readFileSync(0, "utf8").split("\n"));
console.log(change === undefined ? current : semver.inc(current, change));
