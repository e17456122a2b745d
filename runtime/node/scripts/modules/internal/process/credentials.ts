// The members of `process` that say or change who it acts as.
import { coded, wrongType } from "node:internal/errors";
import { toMode, UINT32_MAX } from "node:internal/fs/checks";
import { checkInteger } from "node:internal/option_checks";
import { system } from "node:internal/process/binding";
import { process } from "node:internal/typed_process";

function toId(kind: "User" | "Group", name: string, given: unknown): number {
  if (typeof given === "number") return checkInteger(name, given, 0, UINT32_MAX);
  if (typeof given !== "string") throw wrongType(name, "one of type number or string", given);
  const id = kind === "User" ? system.findUser(given)?.uid : system.findGroup(given);
  if (id === undefined) throw coded(Error, "ERR_UNKNOWN_CREDENTIAL", `${kind} identifier does not exist: ${given}`);
  return id;
}

function setgroups(groups: unknown): void {
  if (!Array.isArray(groups)) throw wrongType("groups", "an instance of Array", groups);
  system.setGroups(groups.map((group, index) => toId("Group", `groups[${index}]`, group)));
}

// The system has no way to read the mask without setting it.
function umask(mask?: unknown): number {
  const before = system.umask(mask === undefined ? 0o077 : toMode(mask) & 0o777);
  if (mask === undefined) system.umask(before);
  return before;
}

Object.assign(process, {
  getgroups: (): number[] => system.groups(),
  setegid: (id: unknown): void => system.setId("setegid", toId("Group", "id", id)),
  seteuid: (id: unknown): void => system.setId("seteuid", toId("User", "id", id)),
  setgid: (id: unknown): void => system.setId("setgid", toId("Group", "id", id)),
  setuid: (id: unknown): void => system.setId("setuid", toId("User", "id", id)),
  setgroups,
  umask,
});
