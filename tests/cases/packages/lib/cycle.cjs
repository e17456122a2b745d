console.log("the main module so far:", require("../require.cjs"), this === exports);
exports.runs = (globalThis.runs = (globalThis.runs ?? 0) + 1);
