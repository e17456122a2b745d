// The global `performance`. `node:globals` adds the timeline to programs that name a part of it.
const { now } = (globalThis as unknown as { "jsmelt:node": { process: { now(this: void): number } } })["jsmelt:node"].process;

export const performance = { now: (): number => now(), timeOrigin: Date.now() - now() };
