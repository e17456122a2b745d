// The members of `process` that say or change who it acts as.
import process = require("node:process");
import { system } from "node:internal/bindings/system";
import { coded, wrongType } from "node:internal/errors";
import { toMode, UINT32_MAX } from "node:internal/fs/checks";
import { checkInteger } from "node:internal/option_checks";

type Kind = "User" | "Group";

function checkName(name: string, given: unknown): string | number {
  if (typeof given === "number") return checkInteger(name, given, 0, UINT32_MAX);
  if (typeof given !== "string") throw wrongType(name, "one of type number or string", given);
  return given;
}

function unknownName(kind: Kind, name: string | number): never {
  throw coded(Error, "ERR_UNKNOWN_CREDENTIAL", `${kind} identifier does not exist: ${name}`);
}

function toId(kind: Kind, name: string, given: unknown): number {
  const id = checkName(name, given);
  if (typeof id === "number") return id;
  return (kind === "User" ? system.findUser(id)?.uid : system.findGroup(id)) ?? unknownName(kind, id);
}

// Node words these failures in a way of its own.
function change(call: () => void): void {
  try {
    call();
  } catch (error) {
    const failure = error as Error & { errno?: number; code: string };
    if (failure.errno !== undefined) failure.message = `${failure.code}, ${system.errorMeaning(-failure.errno)}`;
    throw failure;
  }
}

const setter = (call: string, kind: Kind) => (id: unknown): void => change(() => system.setId(call, toId(kind, "id", id)));

function setgroups(groups: unknown): void {
  if (!Array.isArray(groups)) throw wrongType("groups", "an instance of Array", groups);
  change(() => system.setGroups(groups.map((group, index) => toId("Group", `groups[${index}]`, group))));
}

function initgroups(user: unknown, extraGroup: unknown): void {
  const id = checkName("user", user);
  const group = toId("Group", "extraGroup", extraGroup);
  const name = typeof id === "string" ? id : (system.findUser(id)?.username ?? unknownName("User", id));
  change(() => system.initGroups(name, group));
}

// The system has no way to read the mask without setting it.
function umask(mask?: unknown): number {
  const before = system.umask(mask === undefined ? 0o077 : toMode(mask) & 0o777);
  if (mask === undefined) system.umask(before);
  return before;
}

Object.assign(process, {
  getgroups: (): number[] => system.groups(),
  initgroups,
  setegid: setter("setegid", "Group"),
  seteuid: setter("seteuid", "User"),
  setgid: setter("setgid", "Group"),
  setuid: setter("setuid", "User"),
  setgroups,
  umask,
});
