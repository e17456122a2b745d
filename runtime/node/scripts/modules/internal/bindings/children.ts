// Starting other programs, and writing to their pipes.

export interface Launch {
  file: string;
  // The first is the name that the child sees as its own.
  args: string[];
  // Each is `name=value`.
  envPairs: string[];
  stdio: ("pipe" | "ignore" | number)[];
  cwd?: string;
  uid?: number;
  gid?: number;
  detached: boolean;
}

interface Children {
  start(launch: Launch): [pid: number, descriptors: [end: number, ...pipes: (number | null)[]]];
  send(descriptor: number, bytes: Uint8Array): number;
  shutdown(descriptor: number): void;
}

export const children = (globalThis as unknown as Record<"jsmelt:children", Children>)["jsmelt:children"];
