console.log("before the imports");
import "./effect.cjs";
import made, { count, bump, rename, alias, Level, Shape, Space } from "./counter.cjs";
import * as counter from "./counter.cjs";
import plain, { extra } from "./plain.cjs";
import * as wrapped from "./plain.cjs";
import assigned = require("./assigned.cjs");
import writable = require("./counter.cjs");
import * as barrel from "./barrel.cjs";
import { readLate } from "./cycle.cjs";
import { Unused } from "./missing.cjs";
import inner = Space.inner;

export function early() { return "hoisted"; }
export const late = "late";

const shape: Shape | Unused = { sides: 3 };
console.log(count, bump(), count, made(), Level[1], inner, shape, readLate());
rename("b");
console.log(alias, barrel.again, barrel.imported, barrel.count, barrel.all === counter, barrel.first());
writable.count = 10;
bump();
console.log({ count }, Object.keys(counter).sort().join(), Object.keys(barrel).sort().join());
console.log(plain(), extra, wrapped.default === plain, wrapped.extra, barrel.plain === plain, assigned);
console.log(Object.getOwnPropertyDescriptor(exports, "__esModule"), Object.keys(module.exports));
console.log("__esModule" in assigned, (function () { return this; })());
