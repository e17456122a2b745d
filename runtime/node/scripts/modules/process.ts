// `node:process`. Most of its members are in `internal/process`, and are added for the programs that can reach them.
import { arch, hooks, now, platform } from "node:internal/bindings/common";
import { running } from "node:internal/bindings/process";

/** The release of Node whose behaviour these modules follow. */
const VERSION = "26.0.0";

const isConfined = running.isConfined();
const argv: string[] = isConfined ? ["", ""] : running.argv();
const argv0 = argv[0];
const execPath = isConfined ? "" : running.executable();
argv[0] = execPath;
now();

/** `internal/process/events` makes it an emitter. */
function process(): void {}

const instance = Object.assign(Object.create(process.prototype) as object, {
  title: argv0,
  version: `v${VERSION}`,
  versions: { node: VERSION },
  release: { name: "node" },
  platform,
  arch: arch === "x86_64" ? "x64" : arch === "aarch64" ? "arm64" : arch,
  pid: isConfined ? 0 : running.pid(),
  ppid: isConfined ? 0 : running.parentPid(),
  argv,
  argv0,
  execArgv: [] as string[],
  execPath,
  cwd: (): string => running.cwd(),
});
hooks.process = Object.defineProperty(instance, Symbol.toStringTag, { value: "process", writable: true });

export = instance;
