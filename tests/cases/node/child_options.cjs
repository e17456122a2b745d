// test: quick
// The options of `child_process`.
const { spawn, spawnSync, exec, execFile, execSync, execFileSync } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const { promisify } = require("node:util");

const shell = (script, options) => spawnSync("sh", ["-c", script], { encoding: "utf8", ...options });
const text = async stream => (await stream.toArray()).join("");

function thrown(action) {
  try {
    return action();
  } catch (error) {
    return error.code ?? error.status;
  }
}

function synchronous() {
  fs.mkdirSync("a folder");
  const cwd = new URL(`file://${process.cwd()}/a%20folder`);
  const env = Object.assign(Object.create({ INHERITED: 1 }), { ABSENT: undefined, EQUALS: "a=b" });
  console.log(shell('echo $0 "${PWD##*/}" $INHERITED ${ABSENT-unset} $EQUALS', { argv0: "renamed", cwd, env }).stdout);

  const log = fs.openSync("log", "w");
  console.log(shell("echo one; echo two >&2; echo three >&4", { stdio: ["ignore", log, log, "ignore", "pipe"] }).output);
  console.log(fs.readFileSync("log", "utf8"), shell("echo swapped >&2", { stdio: [null, null, process.stdout] }).stderr);

  const flood = shell("exec yes", { maxBuffer: 10, killSignal: "SIGKILL" });
  console.log(flood.error.code, thrown(() => execSync("exec sleep 60", { timeout: 5, killSignal: 9 })));
  console.log(execFileSync("cat", { input: new Uint16Array([0x6261]), encoding: "hex" }), thrown(() => execSync("exit 3")));

  fs.writeFileSync("bare", "echo no first line", { mode: 0o755 });
  console.log(String(execFileSync("./bare")), spawnSync("./absent", { stdio: [0, 1, 2, "pipe", "pipe", "pipe"] }).error.code);
  const [uid, gid] = shell("id -u; id -g").stdout.split("\n").map(Number);
  console.log(shell("exit 4", { uid, gid }).status);

  const bad = [{ uid: "root" }, { stdio: "all" }, { timeout: -1 }, { killSignal: "SIGNONE" }, { env: { A: "\0" } }, { signal: 1 }];
  console.log(bad.map(options => thrown(() => spawn("true", options))).join(" "));
}

async function asynchronous() {
  const talker = spawn("sh", ["-c", "tr a-z A-Z <&3 >&3"], { stdio: ["ignore", "ignore", "inherit", "pipe"] });
  talker.stdio[3].end("both ways");
  console.log(await text(talker.stdio[3]), talker.stdout, talker.spawnargs[0]);

  const first = spawn("sh", ["-c", "read go; echo chained"]);
  const second = spawn("cat", { stdio: [first.stdout, "pipe", "inherit"] });
  first.stdin.end("\n");
  console.log(await text(second.stdout));

  // Nothing reads standard error, which gets more than a pipe holds.
  console.log(await text(spawn("sh", ["-c", "head -c 100000 /dev/zero >&2; echo not stuck"]).stdout));

  const leader = spawn("sleep", ["60"], { detached: true, stdio: "ignore" });
  process.kill(-leader.pid, "SIGVTALRM");
  console.log(await once(leader, "close"), leader.kill());

  const controller = new AbortController();
  const sleeper = spawn("sleep", ["60"], { signal: controller.signal, killSignal: "SIGINT" });
  sleeper.on("error", error => console.log(error.name, error.cause));
  controller.abort("enough");
  console.log(await once(sleeper, "exit"));

  const overflow = await promisify(exec)("echo 123456789", { maxBuffer: 4 }).catch(error => error);
  console.log(overflow.code, overflow.message, overflow.stdout);
  const running = promisify(execFile)("echo $0", { shell: "sh", encoding: "buffer" });
  console.log(typeof running.child.pid, await running);
  const missing = await promisify(execFile)("./absent", ["x"]).catch(error => error);
  console.log(missing.message, missing.cmd, missing.spawnargs);
}

synchronous();
asynchronous();
