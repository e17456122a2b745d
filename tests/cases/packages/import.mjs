// import of packages, and of CommonJS by default, by name and through `export *`.
import dual from "dual";
import legacy, { version } from "legacy";
import * as namespace from "legacy";
import scoped, { greeting } from "@scope/esm";

console.log(dual, legacy, version, scoped, greeting);
console.log(Object.keys(namespace), (await import("dual/parts/flavour")).default);
