// The global `performance`. `node:globals` adds the timeline to programs that name a part of it.
import { now } from "node:internal/bindings/common";

export const performance = { now: (): number => now(), timeOrigin: Date.now() - now() };

/** The stages of Node's start-up. A compiled program has none of them, so all pass as the clock is set up. */
export const milestones: Record<string, number> = {};
for (const name of ["nodeStart", "v8Start", "environment", "bootstrapComplete"]) milestones[name] = now();
