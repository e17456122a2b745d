// The diagnostics channels that hear what the global console is given.
import channels = require("node:diagnostics_channel");

const { console } = globalThis as unknown as { console: Record<string, (...values: unknown[]) => void> };

for (const name of ["debug", "error", "info", "log", "warn"]) {
  const channel = channels.channel(`console.${name}`);
  const show = console[name];
  const publishing = (...values: unknown[]): void => {
    channel.publish(values);
    show(...values);
  };
  console[name] = Object.defineProperty(publishing, "name", { value: name });
}
