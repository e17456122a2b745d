// test: quick
const { Console } = require("node:console");
const fs = require("node:fs");
const os = require("node:os");
const util = require("node:util");
const { PerformanceObserver, createHistogram } = require("node:perf_hooks");

const own = new Console({ stdout: { write: text => process.stdout.write(`> ${text}`) }, ignoreErrors: false, groupIndentation: 4 });
own.group("group"); own.log("%d\n%o", 1, "a"); own.groupEnd(); own.count(); own.count(); own.table([{ a: 1 }]);

console.log(util.parseEnv("# note\nexport A=1 # one\nB='x # y'\nC=\"l1\\nl2\"\nD="));
console.log(util.getSystemErrorName(-2), util.getSystemErrorMessage(-2));
fs.writeFileSync(".env", "FROM_FILE=yes\nTZ=Mars");
process.loadEnvFile();
console.log(process.env.FROM_FILE, process.env.TZ);

process.umask(0o027);
fs.writeFileSync("masked", "");
console.log((fs.statSync("masked").mode & 0o777).toString(8), process.umask().toString(8), fs.statfsSync(".").bsize > 0);
console.log(os.userInfo().uid === process.geteuid(), process.getgroups().includes(process.getegid()), Object.keys(process.cpuUsage()));

const timer = setTimeout(() => {}, 1e6);
const timeouts = () => process.getActiveResourcesInfo().filter(kind => kind === "Timeout").length;
console.log(timeouts(), (process.unref(timer), timeouts()));

const histogram = createHistogram();
[1, 2, 3, 10].forEach(value => histogram.record(value));
console.log(histogram.count, histogram.min, histogram.max, histogram.mean, histogram.percentile(50));
new PerformanceObserver(list => console.log(list.getEntries())).observe({ type: "measure" });
performance.mark("a", { startTime: 2 });
performance.measure("span", { start: "a", end: 7, detail: { n: 1 } });

try { Buffer.alloc(8).writeUIntLE(2 ** 48, 0, 6); } catch (error) { console.log(String(error)); }
const url = new URL("http://a/?x=1");
url.searchParams.append("y", "2 3");
console.log(url.href, ((url.search = "z=1"), url.searchParams), url.searchParams.keys());
