// The members of `process` that say what it uses, and what keeps it running.
import process = require("node:process");
import { system } from "node:internal/bindings/system";
import { checkType, invalidAmount } from "node:internal/errors";
import { pendingTasks, type Task } from "node:internal/loop";
import { allWatchers, keepsAlive, requestCount } from "node:internal/loop/sources";
import { checkObject } from "node:internal/option_checks";
import { linesOf, memory, valuesOf } from "node:internal/system_files";

type Times = Record<"user" | "system", number>;

// In the order of `system.usage`.
const FIELDS = [
  "userCPUTime", "systemCPUTime", "maxRSS", "sharedMemorySize", "unsharedDataSize", "unsharedStackSize",
  "minorPageFault", "majorPageFault", "swappedOut", "fsRead", "fsWrite", "ipcSent", "ipcReceived", "signalsCount",
  "voluntaryContextSwitches", "involuntaryContextSwitches",
];

function timesSince(before: Times | undefined, ofThread: boolean): Times {
  if (before) checkObject("prevValue", before);
  const since = (name: keyof Times, now: number): number => {
    const then = before ? checkType(`prevValue.${name}`, "number", before[name]) : 0;
    if (then >= 0 && then <= Number.MAX_SAFE_INTEGER) return now - then;
    throw invalidAmount(`prevValue.${name}`, then);
  };
  const [user, kernel] = system.usage(ofThread);
  return { user: since("user", user), system: since("system", kernel) };
}

const requestKinds = (): string[] => Array.from({ length: requestCount() }, () => "FSReqCallback");

function getActiveResourcesInfo(): string[] {
  const { timers, completions, immediates } = pendingTasks();
  const named = (tasks: Task[], kind: string): string[] => tasks.filter(keepsAlive).map(() => kind);
  const others = [named(allWatchers(), "PipeWrap"), named(timers, "Timeout"), named(immediates, "Immediate")];
  return [requestKinds(), named(completions, "FSReqCallback"), ...others].flat();
}

/** A figure of the process's control group, in either version of those. It is NaN if there is none. */
function groupMemory(name: string, olderName: string): number {
  const lines = linesOf("/proc/self/cgroup");
  const older = lines.find(line => line.includes(":memory:"))?.split(":")[2];
  const path = older ? `memory${older}/${olderName}` : `${valuesOf(lines, "0:")[0]?.slice(1)}/${name}`;
  return Number(linesOf(`/sys/fs/cgroup/${path}`)[0]);
}

function constrainedMemory(): number {
  const limit = groupMemory("memory.max", "memory.limit_in_bytes");
  return limit <= Number.MAX_SAFE_INTEGER ? limit : 0;
}

function availableMemory(): number {
  const limit = constrainedMemory();
  const room = limit > 0 ? limit - (groupMemory("memory.current", "memory.usage_in_bytes") || 0) : Infinity;
  return Math.max(Math.min(room, memory("MemAvailable")), 0);
}

Object.assign(process, {
  _getActiveRequests: (): object[] => requestKinds().map(type => ({ type })),
  availableMemory,
  constrainedMemory,
  cpuUsage: (before?: Times): Times => timesSince(before, false),
  getActiveResourcesInfo,
  resourceUsage: (): object => Object.fromEntries(system.usage(false).map((count, index) => [FIELDS[index], count])),
  threadCpuUsage: (before?: Times): Times => timesSince(before, true),
});
