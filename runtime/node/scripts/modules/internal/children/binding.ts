// The Rust functions under pipes and child processes.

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

interface Binding {
  children: {
    send(descriptor: number, bytes: Uint8Array): number;
    shutdown(descriptor: number): void;
  };
  files: {
    close(descriptor: number): void;
    read(descriptor: number, space: Uint8Array): number;
  };
  process: {
    os: string;
    kill(pid: number, signal: number): boolean;
    start(launch: Launch): [pid: number, descriptors: [end: number, ...pipes: (number | null)[]]];
    wait(milliseconds: number, descriptors: number[]): boolean[];
  };
}

const binding = (globalThis as unknown as { "jsmelt:node": Binding })["jsmelt:node"];

export const { children, files, process: system } = binding;
