// The standard streams.

interface Terminal {
  write(descriptor: number, data: string | Uint8Array): number;
  isTerminal(descriptor: number): boolean;
  size(descriptor: number): [columns?: number, rows?: number];
}

export const terminal = (globalThis as unknown as Record<"jsmelt:terminal", Terminal>)["jsmelt:terminal"];
