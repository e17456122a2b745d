// Signals, and the raw mode of terminals, which has to end when one ends the process.

interface Signals {
  kill(pid: number, signal: number): boolean;
  /** Gives a descriptor that is ready once the signal has come. */
  catch(signal: number): number;
  release(signal: number): void;
  /** How many times it has come since the last call. */
  take(signal: number): number;
  setRawMode(descriptor: number, isRaw: boolean): void;
}

export const signalling = (globalThis as unknown as Record<"jsmelt:signals", Signals>)["jsmelt:signals"];
