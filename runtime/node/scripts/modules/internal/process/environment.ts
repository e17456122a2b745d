// `process.env`.
import base = require("node:process");

export type Environment = Record<string, string | undefined>;

const natives = (globalThis as unknown as Record<"jsmelt:environment", { variables(): Environment }>)["jsmelt:environment"];

/** A script may replace `env`, so other modules read it from here each time. */
export const process = Object.assign(base, { env: natives.variables() });
