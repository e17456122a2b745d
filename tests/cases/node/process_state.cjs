// test: quick
// The output streams, the environment, the exit code, warnings and signals.
// test: status 3
const attempt = action => { try { action(); } catch (error) { console.log(error.name, error.code); } };
const { stdout, env } = process;

stdout.write("68690a", "hex");
stdout.write("aGkK", "base64");
stdout.write(new DataView(Uint8Array.of(0, 104, 105, 10).buffer, 1));
stdout.setDefaultEncoding("hex").write("6f6b0a");
stdout.setDefaultEncoding("utf8");
attempt(() => stdout.write("x", "morse"));
attempt(() => stdout.write(null));

stdout.cork();
stdout.write("held, ");
console.log("and in order", stdout.writableCorked);
stdout.uncork();

const seen = [], { write } = stdout;
stdout.write = text => seen.push(text);
console.log("captured %d", 1);
stdout.write = write;
console.log(seen);

Object.assign(env, { NUMBER: 5, NOTHING: undefined });
for (let turn = 0; turn < 3; turn++) env.NUMBER = turn;
console.log([env.NUMBER, env.NOTHING, { ...env }.NUMBER], delete env.NUMBER, "NUMBER" in env);
attempt(() => (env.NAME = Symbol()));
attempt(() => Object.defineProperty(env, "NAME", { get() {} }));

for (const code of ["three", 1.5, {}]) attempt(() => (process.exitCode = code));
process.exitCode = "2";
console.log([process.exitCode]);
attempt(() => process.hrtime([1]));
attempt(() => process.kill("self"));
attempt(() => process.emitWarning(1));
attempt(() => process.on("SIGKILL", () => {}));
attempt(() => queueMicrotask(1));

process.removeAllListeners("warning");
process.on("warning", ({ name, message, code, detail }) => console.log(name, message, code, detail));
process.emitWarning("first", { type: "Custom", code: "C1", detail: "more" });
process.emitWarning("second", "Custom", "C2");
const old = require("node:util").deprecate(() => {}, "third", "D1");
old();
old();

process.on("uncaughtExceptionMonitor", (error, origin) => console.log("monitor", origin));
process.on("uncaughtException", (error, origin) => console.log(error.code ?? error.message, origin));
setImmediate(() => queueMicrotask(() => { throw new Error("from a microtask"); }));
setImmediate(() => Promise.reject(1));

const waiting = setInterval(() => {}, 1000);
process.once("SIGINT", (name, number) => {
  console.log(name, number);
  process.kill(process.pid, "SIGTERM");
});
process.on("SIGTERM", name => {
  console.log(name);
  clearInterval(waiting);
});
setImmediate(() => process.kill(process.pid, "SIGINT"));

process.on("exit", code => {
  console.log("exit", code);
  process.exitCode = 3;
});
