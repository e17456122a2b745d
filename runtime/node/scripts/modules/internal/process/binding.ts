// Types for the Rust functions under the rarer members of `process` and `os`.

export interface User {
  uid: number;
  gid: number;
  username: string;
  homedir: string;
  shell: string;
}

interface System {
  usage(): number[];
  umask(mask: number): number;
  groups(): number[];
  setId(call: string, id: number): void;
  setGroups(ids: number[]): void;
  findUser(nameOrId: string | number): User | undefined;
  findGroup(name: string): number | undefined;
  priority(pid: number): number;
  setPriority(pid: number, priority: number): void;
  abort(): never;
  execute(path: string, args: string[], variables: string[]): never;
}

export const system = (globalThis as unknown as { "jsmelt:node": { system: System } })["jsmelt:node"].system;
