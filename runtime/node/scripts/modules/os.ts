// `node:os`.
import { platform } from "node:internal/bindings/common";
import { system } from "node:internal/bindings/system";
import { coded } from "node:internal/errors";
import { encodeName } from "node:internal/fs/names";
import { checkInteger } from "node:internal/option_checks";
import { process } from "node:internal/process/environment";
import { signals } from "node:internal/signals";
import { linesOf, memory, valuesOf } from "node:internal/system_files";

interface Processor {
  model: string;
  speed: number;
  times: Record<"user" | "nice" | "sys" | "idle" | "irq", number>;
}

function cpus(): Processor[] {
  if (platform !== "linux") {
    const times = { user: 0, nice: 0, sys: 0, idle: 0, irq: 0 };
    return Array.from({ length: system.parallelism() }, () => ({ model: "unknown", speed: 0, times: { ...times } }));
  }
  const details = linesOf("/proc/cpuinfo");
  const models = valuesOf(details, "model name");
  const speeds = valuesOf(details, "cpu MHz");
  // The first line for processors is their total, and all count in hundredths of a second.
  return linesOf("/proc/stat").filter(line => line.startsWith("cpu")).slice(1).map((line, index) => {
    const [, user, nice, sys, idle, , irq] = line.split(" ").map(count => Number(count) * 10);
    const speed = Math.trunc(Number(speeds[index] ?? 0));
    return { model: models[index] ?? "unknown", speed, times: { user, nice, sys, idle, irq } };
  });
}

function homedir(): string {
  const folder = process.env.HOME ?? system.homeFolder();
  if (folder === undefined) throw coded(Error, "ERR_SYSTEM_ERROR", "The user has no home folder");
  return folder;
}

function tmpdir(): string {
  const folder = process.env.TMPDIR || process.env.TMP || process.env.TEMP || "/tmp";
  return folder.length > 1 && folder.endsWith("/") ? folder.slice(0, -1) : folder;
}

// Node words these failures in a way of its own.
function bySystem<Result>(syscall: string, call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    const { code, errno, message } = error as { code: string; errno?: number; message: string };
    if (errno === undefined) throw error;
    const info = { errno, code, message: message.slice(code.length + 2, message.lastIndexOf(",")), syscall };
    const failure = coded(Error, "ERR_SYSTEM_ERROR", `A system error occurred: ${syscall} returned ${code} (${info.message})`);
    throw Object.assign(failure, { name: "SystemError", info, errno, syscall });
  }
}

const checkPid = (pid: unknown): number => checkInteger("pid", pid, -(2 ** 31), 2 ** 31 - 1);

function getPriority(pid: unknown = 0): number {
  const id = checkPid(pid);
  return bySystem("uv_os_getpriority", () => system.priority(id));
}

function setPriority(pid: unknown, level?: unknown): void {
  if (level === undefined) [pid, level] = [0, pid];
  const [id, niceness] = [checkPid(pid), checkInteger("priority", level, -20, 19)];
  bySystem("uv_os_setpriority", () => system.setPriority(id, niceness));
}

function userInfo(options?: { encoding?: string }): object {
  const encoding = options?.encoding;
  const user = system.findUser(system.ids()[1]);
  if (!user) throw coded(Error, "ERR_SYSTEM_ERROR", "The user has no entry in the system's list");
  const [username, homedir, shell] = [user.username, user.homedir, user.shell].map(text => encodeName(text, encoding));
  return { __proto__: null, uid: user.uid, gid: user.gid, username, homedir, shell };
}

const queries = {
  arch: () => process.arch,
  availableParallelism: () => system.parallelism(),
  endianness: () => (new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? "LE" : "BE"),
  freemem: () => memory("MemAvailable"),
  homedir,
  hostname: () => system.uname()[1],
  machine: () => system.uname()[4],
  platform: () => process.platform,
  release: () => system.uname()[2],
  tmpdir,
  totalmem: () => memory("MemTotal"),
  type: () => system.uname()[0],
  uptime: () => parseFloat(linesOf("/proc/uptime")[0]),
  version: () => system.uname()[3],
};

// In Node, `${os.tmpdir}` is the folder, and scripts that forget the call work by that.
for (const query of Object.values(queries)) Object.assign(query, { [Symbol.toPrimitive]: () => query() });

const priority = {
  __proto__: null,
  PRIORITY_LOW: 19,
  PRIORITY_BELOW_NORMAL: 10,
  PRIORITY_NORMAL: 0,
  PRIORITY_ABOVE_NORMAL: -7,
  PRIORITY_HIGH: -14,
  PRIORITY_HIGHEST: -20,
};

const os = {
  ...queries,
  cpus,
  getPriority,
  networkInterfaces: (): object => system.interfaces(),
  setPriority,
  userInfo,
  loadavg: () => linesOf("/proc/loadavg")[0].split(" ", 3).map(Number),
  constants: { __proto__: null, errno: system.errorNumbers(), signals: Object.freeze({ __proto__: null, ...signals }), priority },
  EOL: "\n",
  devNull: "/dev/null",
};

export = Object.defineProperties(os, { EOL: { writable: false }, devNull: { writable: false } });
