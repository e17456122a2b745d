// The running process.

interface Process {
  pid(): number;
  parentPid(): number;
  argv(): [name: string, entry: string, ...args: string[]];
  executable(): string;
  cwd(): string;
  /** Whether a host has given it variables, and allows it nothing else. */
  isConfined(): boolean;
  isModuleWaiting(): boolean;
  exit(status: number): never;
}

export const running = (globalThis as unknown as Record<"jsmelt:process", Process>)["jsmelt:process"];
