// Waiting for descriptors and for other threads. A descriptor that is to be written is given as `~descriptor`.

export type Native = (...args: never[]) => unknown;

interface Events {
  /** Blocks apart from the event loop, and says which descriptors are ready. */
  wait(milliseconds: number, descriptors: number[]): boolean[];
  arm(descriptor: number, reads: boolean, writes: boolean): void;
  poll(milliseconds: number): number[];
  start(number: number, native: Native, args: unknown[]): void;
  /** Each of these calls needs one `finish`, in this order. */
  finished(): number[];
  finish(args: unknown[]): unknown;
  /** What promise jobs carry from the code that queued them. */
  context(): unknown;
  /** Gives the one before. */
  enter(context: unknown): unknown;
}

export const events = (globalThis as unknown as Record<"jsmelt:events", Events>)["jsmelt:events"];
