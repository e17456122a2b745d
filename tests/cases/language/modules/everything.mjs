export * from "./counter.mjs";
export * as counter from "./counter.mjs";
console.log("after the await in counter.mjs");
