// `Error.prepareStackTrace` gets the calls in progress, and `Error.stackTraceLimit` bounds them.
const { basename } = require("node:path");
const { getCallSites } = require("node:util");

function sitesFrom(skipped) {
  const saved = Error.prepareStackTrace;
  Error.prepareStackTrace = (_error, sites) => sites;
  const holder = {};
  Error.captureStackTrace(holder, skipped);
  const { stack } = holder;
  Error.prepareStackTrace = saved;
  return stack;
}

function inner() {
  return [sitesFrom(sitesFrom)[0], sitesFrom(inner)[0]];
}

function outer() {
  const sites = inner();
  return sites.map(site => `${site.getFunctionName()} ${basename(site.getFileName())}:${site.getLineNumber()}`);
}
console.log(outer());

Error.prepareStackTrace = error => `${error.message}, and inside: ${new Error("plain").stack.split("\n")[0]}`;
console.log(new RangeError("prepared").stack);
Error.prepareStackTrace = undefined;

function nest(depth) {
  const lines = depth === 0 ? new Error().stack.split("\n").length - 1 : nest(depth - 1);
  return lines;
}
for (const limit of [10, 0, 2, 25]) {
  Error.stackTraceLimit = limit;
  console.log(limit, nest(30));
}

(function asking() {
  const [{ functionName, lineNumber }] = getCallSites(1);
  console.log(functionName, lineNumber);
})();
