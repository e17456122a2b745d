// The rarer calls about the machine and the process.

interface User {
  uid: number;
  gid: number;
  username: string;
  homedir: string;
  shell: string;
}

interface System {
  errorNumbers(): Record<string, number>;
  errorMeaning(number: number): string;
  heapSize(): number;
  parallelism(): number;
  homeFolder(): string | undefined;
  interfaces(): object;
  uname(): [system: string, host: string, release: string, version: string, machine: string];
  chdir(path: string): void;
  ids(): [uid: number, euid: number, gid: number, egid: number];
  usage(ofThread: boolean): number[];
  umask(mask: number): number;
  groups(): number[];
  setId(call: string, id: number): void;
  setGroups(ids: number[]): void;
  initGroups(user: string, group: number): void;
  findUser(nameOrId: string | number): User | undefined;
  findGroup(name: string): number | undefined;
  priority(pid: number): number;
  setPriority(pid: number, priority: number): void;
  abort(): never;
  execute(path: string, args: string[], variables: string[]): never;
}

export const system = (globalThis as unknown as Record<"jsmelt:system", System>)["jsmelt:system"];
