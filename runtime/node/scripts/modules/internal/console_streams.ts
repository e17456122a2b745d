// `console._stdout` and `console._stderr`, through which a script can send the global console elsewhere.
import { consoleStreams } from "node:internal/process/output";

const { console } = globalThis as unknown as { console: object };

for (const name of ["stdout", "stderr"] as const) {
  Object.defineProperty(console, `_${name}`, {
    get: () => consoleStreams[name],
    set(stream: typeof consoleStreams.stdout) {
      consoleStreams[name] = stream;
    },
    configurable: true,
  });
}
