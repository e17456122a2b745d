// `node:perf_hooks`. `node:globals` adds the rest to programs that name a part of it.
import { performance } from "node:internal/performance/clock";

export = { performance };
