// The members of `process` that say what it uses, and what keeps it running.
import { checkType, coded } from "node:internal/errors";
import { referencedKinds } from "node:internal/loop";
import { checkObject } from "node:internal/option_checks";
import { system } from "node:internal/process/binding";
import { process } from "node:internal/typed_process";

type Times = Record<"user" | "system", number>;

// In the order of `system.usage`.
const FIELDS = [
  "userCPUTime", "systemCPUTime", "maxRSS", "sharedMemorySize", "unsharedDataSize", "unsharedStackSize", "minorPageFault",
  "majorPageFault", "swappedOut", "fsRead", "fsWrite", "ipcSent", "ipcReceived", "signalsCount",
  "voluntaryContextSwitches", "involuntaryContextSwitches",
];

function cpuUsage(before?: Times): Times {
  if (before) checkObject("prevValue", before);
  const since = (name: keyof Times, now: number): number => {
    const then: number = before ? checkType(`prevValue.${name}`, "number", before[name]) : 0;
    if (then >= 0 && then <= Number.MAX_SAFE_INTEGER) return now - then;
    throw coded(RangeError, "ERR_INVALID_ARG_VALUE", `The property 'prevValue.${name}' is invalid. Received ${then}`);
  };
  const [user, kernel] = system.usage();
  return { user: since("user", user), system: since("system", kernel) };
}

Object.assign(process, {
  cpuUsage,
  getActiveResourcesInfo: referencedKinds,
  resourceUsage: (): object => Object.fromEntries(system.usage().map((count, index) => [FIELDS[index], count])),
});
