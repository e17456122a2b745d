// `node:perf_hooks`, with the clock alone.
"use strict";
const { now } = globalThis["jsmelt:node"].process;

module.exports = { performance: { now: () => now(), timeOrigin: Date.now() - now() } };
